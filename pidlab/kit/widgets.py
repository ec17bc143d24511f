"""For a panel that arranges widgets of its own, and hands out files."""

from pidlab.kit.charts.files import curves_csv, picture
from pidlab.kit.views.basics import Input, box, make, push_button, set_class
from pidlab.kit.views.layout import Layout
from pidlab.kit.views.upload import Upload

__all__ = [
    "Input",
    "Layout",
    "Upload",
    "box",
    "curves_csv",
    "make",
    "picture",
    "push_button",
    "set_class",
]
