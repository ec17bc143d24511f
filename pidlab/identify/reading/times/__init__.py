"""From a column of times, in any unit or from any clock, to seconds."""
