"""The `pidlab` command."""

from pidlab.cli.commands import main

__all__ = ["main"]
