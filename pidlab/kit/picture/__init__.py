"""Charts as a picture file. They are laid out once, and painted in one of three ways."""
