import gc
import os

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


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name in ("browser", "server") or item.path.stem == "test_notebooks":
            item.add_marker(pytest.mark.slow)
