"""What every panel on a process has: its rig, and its book."""

from functools import partial

from pidlab import PidlabError
from pidlab.helpers import round_up
from pidlab.kit import Chart, Panel, Rig, Signals, widgets
from pidlab.laboratory.book import Book
from pidlab.laboratory.drawing import drawing_of
from pidlab.rig.apparatus import Apparatus
from pidlab.support.spreadsheet import csv_text

_WATCHED = 30  # seconds that the job takes at the first speed, at most


def rig_of(apparatus: Apparatus, *, is_reversed: bool = False) -> Rig:
    input, output, job = apparatus.input, apparatus.output, apparatus.job
    speed = round_up(job.duration / _WATCHED)
    return Rig(
        drawing_of(apparatus, is_reversed=is_reversed),
        Chart(_heading(output.name), "time (s)", output.unit or output.name),
        Chart(_heading(input.name), "time (s)", input.unit or input.name),
        _heading(input.name),
        kick=job.load,
        speeds=tuple(dict.fromkeys((speed, 1, 4 * speed))),
    )


def _heading(name: str) -> str:
    return name.capitalize() if name.islower() else name  # but pH stays


class ProcessPanel(Panel):
    """It is redrawn whenever another panel writes in its `book`."""

    has_loop_charts = False
    book: Book
    rig: Rig

    def arrange(self, layout: widgets.Layout) -> None:
        layout.widget.add_class("pidlab-bench")
        self.book.listeners[self] = partial(layout.guard, self._follow_the_book)

    def _follow_the_book(self) -> None:
        self.set()

    def _save_record(self, name: str, run: Signals) -> None:
        if not run.t.size:
            raise PidlabError("There is no record yet. Press Start.")
        apparatus = self.book.apparatus
        labels = (x.label.replace("°C", "C") for x in (apparatus.input, apparatus.output))
        rows = zip(run.t.tolist(), run.u.tolist(), run.y.tolist(), strict=True)
        text = csv_text([("time (s)", *labels), *rows])
        self.download(f"{name}{'' if self.book.is_real else '-simulated'}.csv", text.encode())
