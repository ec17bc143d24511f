"""Text that a browser's tab keeps for a page, and that is too long or too private for a link."""

from collections.abc import Callable

import anywidget
import traitlets

from pidlab.kit.views.basics import looks, script


class TabNote(anywidget.AnyWidget):
    """Unseen. The tab keeps its `text` by `name`, and a reload passes that to `found`."""

    _esm = script("tab", "note")
    name = traitlets.Unicode().tag(sync=True)
    text = traitlets.Unicode().tag(sync=True)

    def __init__(self, name: str, found: Callable[[str], None]) -> None:
        super().__init__(name=name, **looks("hidden"))
        self.on_msg(lambda _, kept, __: found(str(kept.get("text"))))


class OwnedNote(TabNote):
    """While it has an `owner`, the browser keeps it for them from day to day as well."""

    owner = traitlets.Unicode().tag(sync=True)
