"""Charts as plain data. `kit.views` draws them."""
