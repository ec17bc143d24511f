"""A process that runs in time, simulated or on a board. The kit's `Rig` shows one."""
