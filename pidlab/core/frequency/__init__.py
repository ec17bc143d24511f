"""The loop along the frequency axis: stability, margins and peaks."""
