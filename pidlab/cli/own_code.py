"""Run a lecturer's own exercises, so that a command knows of them."""

import runpy
import sys
from pathlib import Path

from pidlab.support.blame import own_lines, summary
from pidlab.support.errors import PidlabError


def run_exercises(path: Path) -> None:
    """As a script, so it may import its neighbours."""
    if not path.is_file():
        raise PidlabError(f"There is no file {path}.")
    sys.path.insert(0, str(path.resolve().parent))
    try:
        runpy.run_path(str(path))
    except Exception as error:
        where = "".join(f"; in {line}" for line in own_lines(error)[-1:])
        raise PidlabError(f"{path} could not be run. {summary(error)}{where}") from error
