"""All that leans on other packages' insides. `kit/views/scripts/insides.js` is the browser's half.

Each function tests for what it needs. Without that, it falls back on something slower, or says
what is missing. pyproject.toml caps these packages, and constraints.txt has the tested versions.
Nothing is imported at the top, because a site must prepare those imports first.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from types import ModuleType
from typing import Any

from pidlab.support.errors import PidlabError


def css_classes(kind: type, *names: str) -> dict[str, list[str]]:
    """Arguments for a new widget of this `kind`. `add_class` would cost a message for each."""
    _require(kind, "_dom_classes", "ipywidgets")
    return {"_dom_classes": list(names)}


def divert_messages(widget: Any, divert: Callable[[Any, list[Any]], bool]) -> None:
    """Offer each of its messages to `divert`, which says whether it has taken it.

    If that cannot be done, they all go as usual.
    """
    if not callable(at_once := getattr(widget.comm, "send", None)):
        return

    def send(data: Any = None, buffers: list[Any] | None = None, **more: Any) -> None:
        if not divert(data, buffers or []):
            at_once(data=data, buffers=buffers, **more)

    widget.comm.send = send


def when_drawn(widget: Any, action: Callable[[], None]) -> None:
    """Call `action` when a browser draws `widget`; or at once, if that cannot be told."""
    if widget.has_trait("_view_count"):
        widget._view_count = 0
        widget.observe(lambda _: action(), "_view_count")
    else:
        action()


@contextmanager
def displaying_to(publisher: object) -> Iterator[None]:
    """Meanwhile, IPython's `display` hands its data to `publisher`."""
    shell = import_module("IPython.core.interactiveshell").InteractiveShell.instance()
    _require(shell, "display_pub", "IPython")
    usual, shell.display_pub = shell.display_pub, publisher
    try:
        yield
    finally:
        shell.display_pub = usual


def do_without_debugger() -> None:
    """ipykernel takes a failed import of debugpy to mean that it is not installed."""
    sys.modules["debugpy"] = None  # type: ignore[assignment]


def send_widgets_through(kind: type) -> None:
    """Every widget's channel to the browser becomes one of this `kind`."""
    _require(comm := import_module("comm"), "create_comm", "comm")
    vars(comm)["create_comm"] = kind


def import_widgets_lightly(shell: type) -> None:
    """Without IPython's terminal, with this stand-in for its `shell`, and without pandas.

    The first two would double a site's start, and the last has no wheel there. A site pins its
    versions, and its build runs this, so a change shows before any student meets it.
    """
    if spec := find_spec("IPython"):
        sys.modules["IPython"] = module_from_spec(spec)  # its __init__ is not run
    _stand_in("IPython", get_ipython=lambda: None)
    _stand_in("IPython.core.interactiveshell", InteractiveShell=shell)
    # bqplot only asks whether a value is one of these.
    _stand_in("pandas", **{x: type(x, (), {}) for x in ("DataFrame", "Series", "Timestamp")})
    import_module("bqplot")
    del sys.modules["pandas"]


def _stand_in(name: str, **members: object) -> None:
    vars(sys.modules.setdefault(name, ModuleType(name))).update(members)


def _require(owner: object, name: str, package: str) -> None:
    if not hasattr(owner, name):
        raise PidlabError(
            f"This version of {package} has no {name}, which pidlab needs. Install the tested "
            "versions, with pip install -c constraints.txt ."
        )
