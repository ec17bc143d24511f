"""The kit's CSS, which the server needs too without importing a widget."""

from functools import cache
from importlib.resources import files


@cache
def stylesheet() -> str:
    """As a style element."""
    sheets = ("panel", "charts", "guide", "tables", "cards", "rig", "screens")
    folder = files("pidlab") / "kit" / "views" / "styles"
    rules = "".join((folder / f"{name}.css").read_text(encoding="utf-8") for name in sheets)
    return f"<style>{rules}</style>"
