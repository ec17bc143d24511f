"""What the lesson's three rigs have in common."""

from functools import partial
from html import escape
from importlib.resources import files

import ipywidgets

from pidlab import PidlabError
from pidlab.kit import Chart, Html, Kick, Panel, Rig, widgets
from pidlab.lessons.l11_laboratory.book import page_book
from pidlab.rig.board import Board
from pidlab.rig.live import Signals
from pidlab.support.page import current_page
from pidlab.support.spreadsheet import csv_text

DRAUGHT = Kick("Draught", -15, 300)
_SCENE = Html((files(__package__) / "heater.svg").read_text(encoding="utf-8"))


def record_csv(run: Signals) -> bytes:
    rows = zip(run.t.tolist(), run.u.tolist(), run.y.tolist(), strict=True)
    return csv_text([("time (s)", "power (%)", "temperature (C)"), *rows]).encode()


class Bench(Panel):
    """A panel on the heater of the page's book, which it redraws with."""

    has_loop_charts = False
    aim = "Its model is hidden, and differs for each student."

    rig = Rig(
        _SCENE,
        Chart("Temperature", "time (s)", "°C"),
        Chart("Power", "time (s)", "%"),
        "Power",
        kick=DRAUGHT,
        speeds=(30, 1, 120),
    )

    def arrange(self, layout: widgets.Layout) -> None:
        self.book, self._title = page_book(), layout.title
        layout.widget.add_class("pidlab-bench")
        self._menu = None
        if offered := self.book.offered:
            options = [
                ("Simulated heater", ""),
                *((f"TCLab on {x}", y) for y, x in offered.items()),
            ]
            menu = widgets.make(
                ipywidgets.Dropdown, "examples", options=options, description="Heater"
            )
            self._menu = widgets.Input(menu, lambda port: layout.guard(partial(self._use, port)))
            layout.head.children = [menu, *layout.head.children]
        if current_page().is_served and not self.book.note:  # a notebook's kernel outlives a reload
            self.book.note = widgets.TabNote(
                "laboratory", lambda text: layout.guard(partial(self.book.reopen, text))
            )
            layout.head.children = [*layout.head.children, self.book.note]
        self._show_heater()
        self.book.listeners[self] = partial(layout.guard, self._follow_book)

    def _follow_book(self) -> None:
        self._show_heater()
        self.set()

    def _use(self, port: str) -> None:
        self.book.port = port
        self.book.announce()

    def _show_heater(self) -> None:
        port = self.book.port
        if self._menu:
            self._menu.show(port)
        self._title.value = f"<b>A simulated heater.</b> {self.aim}"
        if port:
            board = Board(port)
            self._title.value = (
                f"<b>A real heater, on {escape(port)}.</b> It is switched off above "
                f"{board.hottest:g} °C, or after {board.longest / 60:g} minutes. If its cable "
                "comes out, or pidlab is killed, <b>it stays on</b>."
            )

    def save(self, name: str, run: Signals) -> None:
        if not run.t.size:
            raise PidlabError("There is no record yet. Press Start.")
        self.download(f"{name}{'' if self.book.port else '-simulated'}.csv", record_csv(run))
