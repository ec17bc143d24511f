"""Run one code cell as a notebook would, and turn all that it shows into widgets."""

import ast
import base64
import io
import linecache
import re
import sys
import traceback
from collections.abc import Callable, Mapping
from contextlib import redirect_stderr, redirect_stdout
from html import escape
from typing import Any

import ipywidgets as widgets
from IPython.core.interactiveshell import InteractiveShell
from IPython.display import display

from pidlab.insides import css_classes, displaying_to
from pidlab.support.blame import in_one_line, own_lines, summary
from pidlab.support.errors import PidlabError

_WIDGET = "application/vnd.jupyter.widget-view+json"
_FORMULA = re.compile(r"\$\$.+?\$\$|\$[^$\n]+\$|\\begin\{.+?\\end\{\w+\*?\}", re.DOTALL)
_PLACEHOLDER = "\ufffc"


class Outputs(io.StringIO):
    """Takes the place of the kernel's printer and of its publisher, and keeps their order."""

    is_publishing = False

    def __init__(self) -> None:
        super().__init__()
        self.widgets: list[widgets.Widget] = []

    def gather(self, action: Callable[[], object], *, is_course: bool = False) -> None:
        try:
            with displaying_to(self), redirect_stdout(self), redirect_stderr(self):
                action()
        except (Exception, SystemExit) as error:
            if is_course or isinstance(error, PidlabError):  # its line says all that there is
                print("pidlab:", in_one_line(error), file=sys.__stderr__)
            else:
                traceback.print_exception(error, file=sys.__stderr__)
            report = escape("\n".join([*own_lines(error), summary(error)]))
            self._add(_html(f'<pre role="alert">This part could not be built.\n{report}</pre>'))
        self._add(None)

    def publish(self, data: Mapping[str, Any], **_: object) -> None:
        self._add(_as_widget(data))

    def clear_output(self, wait: bool = False) -> None:
        self._add(None)
        self.widgets.clear()

    def _add(self, widget: widgets.Widget | None) -> None:
        if printed := self.getvalue():
            self.widgets.append(_html(f"<pre>{escape(printed)}</pre>"))
            self.seek(0)
            self.truncate()
        if widget is not None:
            self.widgets.append(widget)


def run(source: str, name: str) -> None:
    """Show the value of the last line, and any open figure. The source is the lesson's own."""
    shell = InteractiveShell.instance()
    code = shell.transform_cell(source)  # magics, such as %matplotlib inline
    linecache.cache[name] = len(code), None, code.splitlines(keepends=True), name
    module = ast.parse(code, name)
    is_shown = module.body and not code.rstrip().endswith(";")
    last = module.body.pop() if is_shown and isinstance(module.body[-1], ast.Expr) else None
    exec(compile(module, name, "exec"), shell.user_ns)
    value = None
    if isinstance(last, ast.Expr):
        value = eval(compile(ast.Expression(last.value), name, "eval"), shell.user_ns)
    pyplot = sys.modules.get("matplotlib.pyplot")
    figures = [pyplot.figure(number) for number in pyplot.get_fignums()] if pyplot else []
    if isinstance(value, widgets.DOMWidget):  # with no text for it, which is slow to make
        display({_WIDGET: {"model_id": value.model_id}}, raw=True)
    elif value is not None and not any(value is figure for figure in figures):
        display(value)
    if pyplot:
        display(*figures)
        pyplot.close("all")


def _as_widget(data: Mapping[str, Any]) -> widgets.Widget:
    if _WIDGET in data:
        find = widgets.widget_serialization["from_json"]
        return find(f"IPY_MODEL_{data[_WIDGET]['model_id']}", None)
    if "text/html" in data:
        return _html(data["text/html"])
    if "text/markdown" in data:
        return _html(_from_markdown(data["text/markdown"]), widgets.HTMLMath)
    if "text/latex" in data:
        return _html(escape(data["text/latex"]), widgets.HTMLMath)
    for kind in ("image/svg+xml", "image/png", "image/jpeg"):
        if kind in data:
            return _html(f'<img alt="A figure" src="data:{kind};base64,{_base64(data, kind)}">')
    return _html(f"<pre>{escape(data.get('text/plain', ''))}</pre>")


def _from_markdown(text: str) -> str:
    """Formulas are set aside meanwhile, since Markdown would take their signs for its own."""
    import mistune

    formulas = iter(_FORMULA.findall(text))
    markup = str(mistune.html(_FORMULA.sub(_PLACEHOLDER, text)))
    return re.sub(_PLACEHOLDER, lambda _: escape(next(formulas, "")), markup)


def _base64(data: Mapping[str, Any], kind: str) -> str:
    content = data[kind].encode() if kind == "image/svg+xml" else data[kind]
    return escape(content) if isinstance(content, str) else base64.b64encode(content).decode()


def _html(markup: str, kind: type = widgets.HTML) -> widgets.Widget:
    is_styled = 'class="pidlab ' in markup
    return kind(markup, **({} if is_styled else css_classes(kind, "course-output")))
