"""What a record cannot show, found before any settings are given."""
