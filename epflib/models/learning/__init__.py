"""What only `boosted` and `blend` use: their price scale, their features and their learners."""
