"""The lesson's laboratory book: the heater in use, simulated or real, and what was found."""

import secrets
from collections.abc import Callable
from functools import cache

from pidlab.exercises.registry import identity
from pidlab.kit import Simulation, student_name
from pidlab.kit.cards.progress_box import page_progress
from pidlab.kit.views.note import OwnedNote
from pidlab.laboratory.book import Book, Findings
from pidlab.lessons.l11_laboratory import findings
from pidlab.lessons.l11_laboratory.heater import APPARATUS, hidden_heater
from pidlab.rig.board import Board, ports
from pidlab.support.page import current_page


class HeaterBook(Book):
    """`port` is no knob, so that no link and no reload can choose one. "" is the simulation."""

    def __init__(self, unnamed_seed: str) -> None:
        super().__init__(APPARATUS)
        self.unnamed_seed = unnamed_seed
        self.fixed_seed: str | None = None  # a name given after the work has begun must not undo it
        self.port, self.offered = "", ports()
        self.note: OwnedNote | None = None
        self._findings: dict[str, Findings] = {}  # by port

    @property
    def is_real(self) -> bool:
        return bool(self.port)

    @property
    def seed(self) -> str:
        if self.fixed_seed is not None:
            return self.fixed_seed
        return student_name() or self.unnamed_seed

    @property
    def is_students_own(self) -> bool:
        """Whether the simulated heater is that of the name that has been entered."""
        return bool(student_name()) and identity(student_name()) == identity(self.seed)

    def begin(self) -> None:
        self.fixed_seed = self.seed

    @property
    def findings(self) -> Findings:
        return self._findings.setdefault(self.port, Findings())

    def equipment(self, test: str) -> Simulation | Board:
        return Board(self.port) if self.port else hidden_heater(self.seed, test)

    def keep_in_the_browser(self, found: Callable[[str], None]) -> OwnedNote:
        self.note = OwnedNote("laboratory", found)
        page_progress().listeners.append(self._name_the_owner)
        self._name_the_owner()
        return self.note

    def write_down(self) -> None:
        if self.note:
            self.note.text = findings.dumps(self.seed, self._findings)

    def reopen(self, text: str) -> None:
        self.fixed_seed, self._findings = findings.loads(text)
        self._name_the_owner()
        self.announce()

    def _name_the_owner(self) -> None:
        """Work on another name's heater must not replace the book of the present name."""
        if self.note:
            self.note.owner = identity(self.seed) if self.is_students_own else ""


@cache
def page_book() -> HeaterBook:
    """Readers of a page who have given no name must not all get the same heater."""
    return HeaterBook(secrets.token_hex() if current_page().is_served else "")
