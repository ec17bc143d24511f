"""A stand-in for IPython's shell. What is displayed, and how, is still IPython's own code."""

import re
from functools import cache, cached_property
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from pidlab.insides import import_widgets_lightly
from pidlab.support.errors import PidlabError


class InteractiveShell:
    """As much of it as `display` and `server.cells` use."""

    def __init__(self) -> None:
        self.user_ns: dict[str, Any] = {"__name__": "__main__", "display": _display}
        self.display_pub = SimpleNamespace(publish=_ignore, clear_output=_ignore)

    @staticmethod
    @cache
    def instance() -> "InteractiveShell":
        return InteractiveShell()

    @staticmethod
    def initialized() -> bool:
        return True

    @cached_property
    def display_formatter(self) -> Any:
        return import_module("IPython.core.formatters").DisplayFormatter()

    def transform_cell(self, source: str) -> str:
        """Lines that only set up a notebook are passed over, and other magics are refused."""
        code = re.sub(r"(?m)^%(matplotlib|config|load_ext|autoreload)\b.*", "", source)
        if magic := re.search(r"(?m)^(%%?|!)[a-z]+", code):
            try:
                compile(code, "", "exec")  # it may stand inside a text
            except SyntaxError:
                raise PidlabError(
                    f"{magic[0]} cannot be used where Python runs in the browser."
                ) from None
        return code


def _display(*things: object, **options: Any) -> None:
    import_module("IPython.display").display(*things, **options)


def _ignore(*_: object, **__: object) -> None:
    """As on a served page, only a cell that is running can show anything."""


def import_lightly() -> None:
    import_widgets_lightly(InteractiveShell)
