"""The figures by which a loop is judged, and limits on them."""
