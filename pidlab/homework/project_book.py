"""A project's laboratory book. It is kept with the student's answers, and shared by their tabs."""

from collections.abc import Callable

from pidlab import PID, Design, Plant
from pidlab.exercises.answers import Key
from pidlab.exercises.assignments.project import Project
from pidlab.exercises.progress import Progress
from pidlab.exercises.registry import identity
from pidlab.homework import project_work as stored
from pidlab.homework.foresight import known_faults
from pidlab.homework.project_work import Work
from pidlab.kit.markup import plain
from pidlab.laboratory.book import STEP_TEST, Book, ClosedLoop, Findings
from pidlab.laboratory.outcome import Outcome
from pidlab.methods.design import BY_HAND
from pidlab.rig.live import Signals, without_noise
from pidlab.rig.simulation import Simulation


class ProjectBook(Book):
    def __init__(self, project: Project, progress: Progress, key: Key) -> None:
        super().__init__(project.apparatus)
        self.project, self.key, self._progress = project, key, progress
        self._student, self._findings, self._work = progress.student, Findings(), Work()
        self.on_news: list[Callable[[], None]] = []  # of work that was done on another page
        self.catch_up()

    @property
    def findings(self) -> Findings:
        return self._findings

    @property
    def model_text(self) -> str:
        return self._work.model if self.model else ""

    @property
    def model(self) -> Plant | None:
        return stored.model_in(self._work.model)

    @property
    def last_run(self) -> PID | None:
        return stored.settings_in(self.project, self._work.run)

    @property
    def handed_in(self) -> PID | None:
        return stored.settings_in(self.project, self._work.answer)

    @property
    def faults(self) -> tuple[str, ...]:
        """Of the settings that are handed in, as far as the student can know."""
        pid = self.handed_in
        return known_faults(self.project, pid, self.model) if pid else ()

    @property
    def is_chosen(self) -> bool:
        return self._work.chosen is True

    @property
    def hidden(self) -> str:
        """The names of the figures that no run shows; or ""."""
        demands = self.apparatus.job.demands
        return " and ".join(x.measure.name for x in demands if not x.measure.of_run)

    @property
    def praise(self) -> str:
        if not self.hidden:
            return super().praise
        unseen = f"The {plain(self.hidden)} cannot be read from a run."
        return f"This run keeps the limits on what was measured. {unseen}"

    def equipment(self, test: str) -> Simulation:
        return (
            stored.process_under_test(self.project) if test == STEP_TEST else self.project.process
        )

    def as_judged(self, run: Signals) -> Signals:
        return without_noise(run, self.project.process)

    def write_model(self, text: str) -> None:
        if text:
            stored.read_model(text)
        self._write(model=text)

    def choose(self, pid: PID) -> None:
        self._write(chosen=True, answer=stored.settings_of(pid))

    def write_down(self) -> None:
        """A run that was changed on the way cannot be run again, and says nothing of the job."""
        found = {"test": stored.moves_in(Signals.of(self.findings.last_step))}
        loop = self.findings.loop
        if loop and Outcome(self, loop).is_judged and isinstance(pid := loop.orders.driver, PID):
            found["run"] = stored.settings_of(pid)
            if not self.is_chosen:
                found["answer"] = found["run"]
        self._write(**found)

    def catch_up(self) -> None:
        """With what another page of the student's has done, or a file that they have loaded."""
        before, self._work = self._work, self._read()
        if self._work.test != before.test:
            self.findings.last_step = stored.run_again(self.equipment(STEP_TEST), self._work.test)
        if self._work.model != before.model:
            self.findings.step_test = None
        if self._work.run != before.run:
            self.findings.loop = self._run_again(self.last_run)
        if self._work != before:
            for listener in self.on_news:
                listener()
            self.announce()

    def _read(self) -> Work:
        work = Work.of(self._progress.kept(self.key.exercise), self.key)
        pid = stored.settings_in(self.project, work.answer)
        return work._replace(answer=stored.settings_of(pid) if pid else None)

    def _write(self, **parts: object) -> None:
        """Only what is new, so that it undoes nothing that another page has done."""
        news = {name: x for name, x in parts.items() if x != getattr(self._work, name)}
        if not news or identity(self._student) != identity(self._progress.student):
            return
        self._work = self._work._replace(**news)
        if isinstance(answer := news.pop("answer", None), dict):
            self._progress.record_latest(self.key, answer)
        if news:
            self._progress.record_notes(self.key, news)
        self._progress.announce()

    def _run_again(self, pid: PID | None) -> ClosedLoop | None:
        if not pid:
            return None
        run = self.project.attempt(stored.settings_of(pid)).run
        return ClosedLoop(run, Design(BY_HAND, pid), self.apparatus.job.orders(pid))
