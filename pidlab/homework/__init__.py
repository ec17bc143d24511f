"""An assignment as its students see it, and its reports as the lecturer reads them."""
