"""What only `boosted` and `blend` use: their features and their networks."""
