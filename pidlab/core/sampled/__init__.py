"""The loop as a computer runs it, one sample at a time."""
