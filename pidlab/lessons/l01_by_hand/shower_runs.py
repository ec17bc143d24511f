"""The shower's runs, as the text that a browser's tab keeps over a reload."""

import json
from collections.abc import Mapping

import numpy as np

from pidlab import PidlabError
from pidlab.kit import Signals
from pidlab.support.versioned import read_versioned

FORMAT, VERSION, MAX_BYTES = "pidlab-shower", 1, 1_000_000


def dumps(runs: Mapping[tuple[str, str], Signals]) -> str:
    """`runs` are by pipe and by who turned the tap."""
    listed = [[*key, np.transpose(run).round(5).tolist()] for key, run in runs.items()]
    return json.dumps({"format": FORMAT, "version": VERSION, "runs": listed})


def loads(text: str) -> dict[tuple[str, str], Signals]:
    found = read_versioned(text, "list of showers", FORMAT, VERSION, MAX_BYTES)
    try:
        return {(str(pipe), str(who)): Signals.of(rows) for pipe, who, rows in found["runs"]}
    except (LookupError, TypeError, ValueError):
        raise PidlabError("This tab's list of showers is damaged.") from None
