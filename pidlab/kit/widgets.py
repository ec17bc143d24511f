"""For a panel that arranges widgets of its own."""

from pidlab.kit.views.basics import Input, box, make, push_button, set_class
from pidlab.kit.views.layout import Layout
from pidlab.kit.views.note import TabNote
from pidlab.kit.views.upload import Upload

__all__ = [
    "Input",
    "Layout",
    "TabNote",
    "Upload",
    "box",
    "make",
    "push_button",
    "set_class",
]
