"""The parts of `pidlab mark`."""
