"""The web page that this Python process serves, if any. The server says how to find it."""

import sys
from collections.abc import Callable
from typing import NamedTuple

IN_BROWSER = sys.platform == "emscripten"  # on a static site, the Python is the reader's own


class Page(NamedTuple):
    address: str = ""  # without its query
    query: str = ""
    is_shared: bool = False  # whether its reader may be someone other than the computer's user
    is_styled: bool = False  # whether it has the kit's stylesheet

    @property
    def is_served(self) -> bool:
        """Whether the code is hidden from the reader, as it is not in a notebook."""
        return bool(self.address)


_find: Callable[[], Page] = Page


def find_page_with(finder: Callable[[], Page]) -> None:
    global _find
    _find = finder


def current_page() -> Page:
    return _find()


def site_name(file: str) -> str:
    """What a static site calls the page of a notebook or an assignment."""
    return f"{file.rpartition('.')[0]}.html"
