"""One folder for each lesson: its panels, its exercises and its paper's printed figures.

Stored answers are marked against the exercises. Never change an exercise's name, its picks or the
words of its choices: add a new exercise instead.
"""

import pkgutil
from importlib import import_module


def define_exercises() -> None:
    """Import every lesson's exercises. None of them imports a widget."""
    for lesson in pkgutil.iter_modules(__path__):
        if lesson.ispkg:
            import_module(f"{__name__}.{lesson.name}.exercises")
