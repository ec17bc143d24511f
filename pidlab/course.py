"""Where the lessons are, and a student's own copy of them."""

import shutil
from pathlib import Path

from pidlab.core.errors import PidlabError

FRONT_PAGE = "index.ipynb"


def lessons_folder() -> Path:
    """Inside the package when installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "notebooks"
    return installed if installed.is_dir() else package.parent / "notebooks"


def copy_lessons(folder: Path) -> tuple[list[Path], list[Path]]:
    """Copy what `folder` lacks. Return the files added, and those kept that differ from ours."""
    source, added, kept = lessons_folder(), [], []
    try:
        for original in sorted(
            [*source.glob("*.ipynb"), *source.glob("figures/*.svg"), *source.glob("records/*.csv")]
        ):
            copy = folder / original.relative_to(source)
            if not copy.exists() and not copy.is_symlink():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(original, copy)  # without its permissions, which may be read-only
                added.append(copy)
            elif not copy.is_file() or copy.read_bytes() != original.read_bytes():
                kept.append(copy)
    except OSError as error:
        raise PidlabError(
            f"The lessons cannot be copied to {folder}: {error.strerror}. Name another folder."
        ) from error
    return added, kept
