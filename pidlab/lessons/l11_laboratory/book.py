"""The laboratory book, which the lesson's panels share: the heater in use, and what was found."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from pidlab.kit import Simulation, student_name, widgets
from pidlab.lessons.l11_laboratory import findings
from pidlab.lessons.l11_laboratory.findings import Findings
from pidlab.lessons.l11_laboratory.heater import hidden_heater
from pidlab.rig.board import Board, ports
from pidlab.support.page import current_page


@dataclass
class Book:
    """`port` is no knob, so that no link and no reload can choose one. "" is the simulation."""

    unnamed_seed: str
    fixed_seed: str | None = None  # a name that is given after the work has begun must not undo it
    port: str = ""
    offered: dict[str, str] = field(default_factory=ports)
    note: widgets.TabNote | None = None
    listeners: dict[object, Callable[[], None]] = field(default_factory=dict)  # by panel
    _findings: dict[str, Findings] = field(default_factory=dict)

    @property
    def seed(self) -> str:
        if self.fixed_seed is not None:
            return self.fixed_seed
        return student_name() or self.unnamed_seed

    def keep_this_heater(self) -> None:
        self.fixed_seed = self.seed

    @property
    def findings(self) -> Findings:
        return self._findings.setdefault(self.port, Findings())

    def equipment(self, test: str) -> Simulation | Board:
        return Board(self.port) if self.port else hidden_heater(self.seed, test)

    def announce(self, but: object = None) -> None:
        for panel, listener in self.listeners.items():
            if panel is not but:
                listener()

    def write_down(self) -> None:
        if self.note:
            self.note.text = findings.dumps(self.seed, self._findings)

    def reopen(self, text: str) -> None:
        self.fixed_seed, self._findings = findings.loads(text)
        self.announce()


@cache
def page_book() -> Book:
    """Readers of a page who have given no name must not all get the same heater."""
    return Book(secrets.token_hex() if current_page().is_served else "")
