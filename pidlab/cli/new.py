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
    starter = lessons_folder() / "starter"
    found = (*sorted(starter.glob("*.*")), *sorted(starter.glob("examples/*.toml")))
    names = [path.relative_to(starter).as_posix() for path in found if path.is_file()]
    if taken := [x for x in names if (folder / x).exists() or (folder / x).is_symlink()]:
        raise PidlabError(
            f"{folder} has {', '.join(taken)} already, so nothing was written. Name another folder."
        )
    try:
        for name in names:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(starter / name, folder / name)
    except OSError as error:
        raise PidlabError(f"Cannot write to {folder}: {error.strerror}.") from error
    name = shlex.quote(str(folder))
    print(f"Wrote {', '.join(names)} to {folder}.")
    print(f"See it:  pidlab serve {name}\nEdit it: pidlab lab {name}")
