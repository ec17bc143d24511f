"""Searches over designs: to a target Ms, for the best PID, and across all methods."""
