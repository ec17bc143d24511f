"""Where the lessons are: ours, and those of a course of your own."""

from pathlib import Path

from pidlab.support.errors import PidlabError

FRONT_PAGE = "index.ipynb"
COURSE_CODE = "course.py"  # a course's own rules, panels and exercises
COURSE_VARIABLE = "PIDLAB_COURSE"


def lessons_folder() -> Path:
    """Inside the package when installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "notebooks"
    return installed if installed.is_dir() else package.parent / "notebooks"


def notebooks_in(folder: Path) -> list[str]:
    """The front page first. Hidden files and subfolders are no part of a course."""
    names = [path.name for path in folder.glob("[!.]*.ipynb") if path.is_file()]
    return sorted(names, key=lambda name: (name != FRONT_PAGE, name))


def assignments_in(folder: Path) -> list[Path]:
    return sorted(folder.glob("assignments/[!.]*.toml"))


def course_folder(given: Path) -> Path:
    folder = given.expanduser().resolve()
    if not notebooks_in(folder):
        fault = "holds no notebook" if folder.is_dir() else "is not a folder"
        raise PidlabError(f"{given} {fault}. To start a course, run: pidlab new FOLDER")
    return folder
