"""The panels under “Going further”: the paper's own examples, and every knob at once."""
