"""A rig in a panel: its run, and its moving picture."""
