import gc
import os
import sys

import pytest

# The matrices are small: more threads only contend with the other test processes.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def answers_stay_out_of_the_developers_own_folder(monkeypatch):
    monkeypatch.setenv("PIDLAB_PROGRESS", "")


@pytest.fixture(autouse=True)
def old_widgets_are_not_searched_for_garbage():
    """ipywidgets keeps every widget alive, so each collection would be slower than the last."""
    gc.freeze()


@pytest.fixture(autouse=True)
def each_test_has_its_own_laboratory_book():
    yield
    if book := sys.modules.get("pidlab.lessons.l11_laboratory.book"):
        book.page_book.cache_clear()


@pytest.fixture
def own_exercises_are_forgotten(monkeypatch):
    from pidlab.exercises.registry import defined

    monkeypatch.setattr("pidlab.exercises.registry._DEFINED", dict(defined()))


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name in ("browser", "server") or item.path.stem == "test_notebooks":
            item.add_marker(pytest.mark.slow)
