"""From the bytes of a file to its text, or straight to its numbers."""
