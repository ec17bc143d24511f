"""What is done to a loop, to draw its answer in time."""
