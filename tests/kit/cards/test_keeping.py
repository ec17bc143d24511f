"""Nothing that a student has solved is lost: to a tab, a typo, or a folder that is locked."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from pidlab.exercises import answers
from pidlab.exercises.answers import Answers, Help, Key
from pidlab.exercises.assignments.file import Assignment, Limit, note_limits
from pidlab.exercises.marking import marks, within
from pidlab.exercises.progress import Progress
from pidlab.exercises.registry import find
from pidlab.exercises.store import Folder
from pidlab.homework.page import Standing
from pidlab.kit.cards.card import Card
from pidlab.kit.cards.progress_box import ProgressBox
from pidlab.panels import exercise
from tests.kit.cards.test_cards import right
from tests.kit.driving import markup, named, press

SAMPLES = Path(__file__).parents[2] / "samples"


class Browser:
    def __init__(self):
        self.kept, self._tabs, self._waiting = {}, [], []

    def open(self):
        self._tabs.append(tab := Progress(None))
        tab.memory.send = lambda changes: self._waiting.append((tab, changes))
        tab.hear(self.settled())
        return tab

    def settled(self):
        while self._waiting:
            sender, changes = self._waiting.pop(0)
            self.kept = {name: text for name, text in (self.kept | changes).items() if text}
            for tab in self._tabs:
                if tab is not sender:
                    tab.hear(changes)
        return self.kept


@pytest.fixture(params=["folder", "browser"])
def open_tab(request, tmp_path):
    return Browser().open if request.param == "browser" else lambda: Progress(tmp_path)


def solve(progress, name, attempt=0):
    progress.record(Key(name, attempt), right(name, progress.student, attempt))


def act(box, action, name=None):
    """Press one of the box's buttons. Return the files that it then sends."""
    sent = []
    box._messenger.send = lambda news, buffers=(): sent.extend(buffers)
    box._messenger._handle_custom_msg({"do": action, "name": name or box._progress.student}, [])
    return [answers.loads(file) for file in sent]


def test_the_file_of_one_tab_has_what_another_solved(open_tab):
    box, second = ProgressBox(first := open_tab(), None), open_tab()
    solve(first, "kick")
    open_tab()  # by then the browser has passed its news on
    second.become("Ada")
    solve(second, "offset")
    assert open_tab().student == "Ada"
    (file,) = act(box, "download")
    assert (file.student, marks(file)[0]) == ("Ada", {"kick": 1, "offset": 1})


@pytest.mark.parametrize("is_first_right", [True, False])
def test_of_two_tabs_that_answer_at_once_the_better_wins(is_first_right):
    browser = Browser()
    tabs = browser.open(), browser.open()
    for tab, is_right in zip(tabs, (is_first_right, not is_first_right), strict=True):
        tab.record(Key("offset", 0), right("offset") if is_right else "77")
    assert [marks(x.kept())[0] for x in (browser.open(), *tabs)] == [{"offset": 1}] * 3


def test_a_corrected_name_may_take_its_work_along(open_tab):
    box = ProgressBox(progress := open_tab(), None)
    named(box, "Name or student ID").value = "Ada Lovelce"
    solve(progress, "offset")
    assert act(box, "download", "Ada Lovelace") == []
    assert "under the name “Ada Lovelce”" in markup(box)
    (file,) = act(box, "take")
    assert (file.student, marks(file)[0]) == ("Ada Lovelace", {"offset": 1})
    assert open_tab().kept() == file
    assert "✓ solved" in Card(find("offset"), progress)._title.value


def test_someone_else_starts_afresh_and_the_first_loses_nothing(open_tab):
    box = ProgressBox(progress := open_tab(), None)
    progress.become("Ada")
    solve(progress, "offset")
    named(box, "Name or student ID").value = "Bo"
    act(box, "leave")
    assert act(box, "download") == [Answers("Bo", {}, {})]
    act(box, "forget")
    act(box, "delete")
    assert marks(act(box, "download", "Ada")[0])[0] == {"offset": 1}


def test_there_and_back_again_reopens_no_solution():
    progress = Progress(None)
    progress.become("Ada")
    progress.record_help(Key("offset", 0), Help(solution=True))
    for name, earlier in (("Adda", "Ada"), ("Ada", "Adda")):
        progress.become(name)
        progress.take_along(earlier)
    assert progress.kept() == Answers("Ada", {}, {Key("offset", 0): Help(solution=True)})


def test_forgetting_asks_first_and_then_leaves_no_trace():
    browser = Browser()
    box, other = ProgressBox(progress := browser.open(), None), browser.open()
    progress.become("Adda")
    solve(progress, "offset")
    progress.become("Ada")
    progress.take_along("Adda")
    act(box, "forget")
    assert "offset" in str(browser.settled())
    act(box, "delete")
    assert [answers.loads(x) for x in browser.settled().values()] == [Answers("", {}, {})]
    assert other.kept() == Answers("", {}, {})


def test_what_a_tab_of_the_last_release_held_is_taken_over():
    browser = Browser()
    texts = [(SAMPLES / f"answers-v{n}.json").read_text(encoding="utf-8") for n in (1, 2)]
    browser.open().restore(texts)
    progress = browser.open()
    for held in map(answers.loads, reversed(texts)):
        assert progress.kept() == held
        progress.become(answers.loads(texts[0]).student)


def test_version_3_keeps_its_marks_and_is_written_only_when_needed():
    text = (SAMPLES / "answers-v3.json").read_text(encoding="utf-8")
    assert marks(found := answers.loads(text)) == ({"offset": 1, "kick": 1}, [])
    assert answers.dumps(found) == text.strip()
    assert '"version": 1' in answers.dumps(Answers("Ada", {Key("kick", 0): "1"}))


def test_a_name_that_could_not_be_saved_is_saved_later(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(30, "Read-only file system")

    solve(progress := Progress(tmp_path), "kick")
    with monkeypatch.context() as patch:
        for method in ("write", "remove"):
            patch.setattr(Folder, method, refuse)
        progress.become("Ada")
        assert "Read-only" in progress.trouble
    solve(progress, "offset")
    later = Progress(tmp_path)
    assert (later.student, marks(later.kept())[0]) == ("Ada", {"kick": 1, "offset": 1})
    later.become("")
    assert later.given() == {}


@pytest.mark.parametrize(("sets", "mark"), [(1, 0), (2, 0), (3, 1), (None, 1)])
def test_an_assignment_may_count_only_the_first_sets_of_numbers(sets, mark):
    progress, name = Progress(None), "longer-pipe"
    card = Card(find(name), progress, limit=sets and Limit(sets, "A"))
    standing = Standing(progress, Assignment("A", {name: 1}, sets))
    press(card, "Solution")
    for is_right in (False, True):
        press(card, "Another one")
        question = card._question
        card._form._choices.value = next(
            x for x in question.replies if (x == question.right) == is_right
        )
        press(card, "Check")
    assert marks(within(progress.kept(), sets))[0].get(name, 0) == mark
    assert ("solved" in card._title.value, "for practice only" in markup(card)) == (mark, not mark)
    assert f"Total</th><td>{mark}</td>" in markup(standing)


def test_a_card_in_its_lesson_tells_of_a_served_assignments_limit(tmp_path, monkeypatch):
    limits = {}
    for module in ("exercises.assignments.file", "kit.cards.card"):
        monkeypatch.setattr(f"pidlab.{module}.LIMITS", limits)
    (tmp_path / "a.toml").write_text('title = "Week"\nsets = 2\n[exercises]\nkick = 1')
    note_limits(tmp_path / "a.toml")
    assert "For “Week”: set 1 of the 2" in markup(SimpleNamespace(widget=exercise("kick")))


def test_the_offer_waits_on_the_next_page(open_tab):
    box = ProgressBox(progress := open_tab(), None)
    progress.become("Adda")
    solve(progress, "offset")
    named(box, "Name or student ID").value = "Ada"
    assert act(later := ProgressBox(open_tab(), None), "download") == []
    assert marks(act(later, "take")[0])[0] == {"offset": 1}
    assert "Take them along" not in markup(ProgressBox(open_tab(), None))


def test_work_that_comes_along_never_costs_a_mark():
    progress = Progress(None)
    progress.become("Ada")
    solve(progress, "offset")
    for name in ("Adda", ""):
        progress.become(name)
        progress.record(Key("offset", 0), "77")
    progress.become("Ada")
    progress.take_along("Adda")
    assert marks(within(progress.kept(), 1))[0] == {"offset": 1}
