"""Import the widget libraries without IPython's terminal and shell, and without pandas.

The first two would double a page's start, and the last has no wheel. What is displayed, and how,
is still IPython's own code.
"""

import re
import sys
from functools import cache, cached_property
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from types import ModuleType, SimpleNamespace
from typing import Any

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


def _stand_in(name: str, **members: object) -> None:
    vars(sys.modules.setdefault(name, ModuleType(name))).update(members)


def import_lightly() -> None:
    if spec := find_spec("IPython"):
        sys.modules["IPython"] = module_from_spec(spec)  # its __init__ is not run
    _stand_in("IPython", get_ipython=lambda: None)
    _stand_in("IPython.core.interactiveshell", InteractiveShell=InteractiveShell)
    # bqplot only asks whether a value is one of these.
    _stand_in("pandas", **{x: type(x, (), {}) for x in ("DataFrame", "Series", "Timestamp")})
    import_module("bqplot")
    del sys.modules["pandas"]
