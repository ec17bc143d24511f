"""What the rules are made from, where one is too long for a file or two share it."""
