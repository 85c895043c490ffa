"""For each paper: its `experiment`, the `figures` that take more than a line, and its `claims`."""
