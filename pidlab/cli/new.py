"""`pidlab new`: a small working course, to make your own."""

import argparse
import shlex
import shutil
from pathlib import Path

from pidlab.support.errors import PidlabError
from pidlab.support.folders import lessons_folder


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="it is made if need be")


def run(options: argparse.Namespace) -> None:
    folder = options.folder.expanduser()
    originals = sorted(path for path in (lessons_folder() / "starter").iterdir() if path.is_file())
    copies = [folder / path.name for path in originals]
    if taken := [copy.name for copy in copies if copy.exists() or copy.is_symlink()]:
        raise PidlabError(
            f"{folder} has {', '.join(taken)} already, so nothing was written. Name another folder."
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for original, copy in zip(originals, copies, strict=True):
            shutil.copyfile(original, copy)
    except OSError as error:
        raise PidlabError(f"Cannot write to {folder}: {error.strerror}.") from error
    name = shlex.quote(str(folder))
    print(f"Wrote {', '.join(copy.name for copy in copies)} to {folder}.")
    print(f"See it:  pidlab serve {name}\nEdit it: pidlab lab {name}")
