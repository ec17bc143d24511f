"""Step responses with the exact dead time, and what is measured on them."""
