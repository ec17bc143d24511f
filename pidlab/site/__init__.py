"""`pidlab site`: a course as plain files, whose Python runs in the reader's browser."""
