"""Projects to test with."""

from pidlab.exercises.assignments.file import read_assignment
from pidlab.exercises.registry import find, variant
from pidlab.support.folders import lessons_folder

EXAMPLES = lessons_folder() / "starter" / "examples"
TANK = (EXAMPLES / "buffer-tank.toml").read_text(encoding="utf-8")


def read(folder, text=TANK, **options):
    (folder / "a.toml").write_text(text, encoding="utf-8")
    return read_assignment(folder / "a.toml", **options)


def project_of(folder, student="Ada"):
    read(folder)
    return variant(find("tank"), student, 0)
