"""What the lesson's three rigs have in common."""

from functools import partial
from html import escape

import ipywidgets

from pidlab.kit import student_name, widgets
from pidlab.kit.cards.progress_box import page_progress
from pidlab.laboratory.bench import ProcessPanel, rig_of
from pidlab.lessons.l11_laboratory.book import HeaterBook, page_book
from pidlab.lessons.l11_laboratory.heater import APPARATUS
from pidlab.rig.board import Board
from pidlab.support.page import current_page


class HeaterPanel(ProcessPanel):
    """A panel on the heater of the page's book, with a menu of the real ones."""

    aim = "Its model is hidden, and differs for each student."
    book: HeaterBook
    rig = rig_of(APPARATUS)

    def arrange(self, layout: widgets.Layout) -> None:
        self.book, self._title = page_book(), layout.title
        super().arrange(layout)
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
            note = self.book.keep_in_the_browser(
                lambda text: layout.guard(partial(self.book.reopen, text))
            )
            layout.head.children = [*layout.head.children, note]
        page_progress().listeners.append(self._show_heater)
        self._show_heater()

    def _follow_the_book(self) -> None:
        self._show_heater()
        self.set()

    def _use(self, port: str) -> None:
        self.book.port = port
        self.book.announce()

    @property
    def _whose_heater(self) -> str:
        if self.book.is_students_own:
            return f"{student_name()}'s simulated heater."
        if student_name():
            return f"A simulated heater, begun before the name {student_name()} was entered."
        return "A simulated heater."

    def _show_heater(self) -> None:
        port = self.book.port
        if self._menu:
            self._menu.show(port)
        self._title.value = f"<b>{escape(self._whose_heater)}</b> {self.aim}"
        if port:
            board = Board(port)
            self._title.value = (
                f"<b>A real heater, on {escape(port)}.</b> It is switched off above "
                f"{board.hottest:g} °C, or after {board.longest / 60:g} minutes. If its cable "
                "comes out, or pidlab is killed, <b>it stays on</b>."
            )
