"""From a record to a model, and the doubts about it."""
