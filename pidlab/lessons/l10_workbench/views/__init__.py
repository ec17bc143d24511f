"""The workbench's charts, one module for each kind of view."""
