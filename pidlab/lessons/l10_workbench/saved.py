"""The workbench's state as JSON, in a file or in the address of a page."""

import base64
from urllib.parse import parse_qs

from pidlab import PidlabError
from pidlab.kit import Snapshot, stored
from pidlab.lessons.l10_workbench.knobs import ANY_NOISE
from pidlab.support.page import current_page
from pidlab.support.versioned import read_versioned

FORMAT, VERSION = "pidlab-workbench", 3  # earlier versions have fewer knobs
MAX_BYTES = 100_000
_BEFORE_3: dict[str, float | str] = {"take": "", "rows": "all", "figures": "all"}


def dumps(state: Snapshot) -> str:
    return stored.snapshot_text(FORMAT, VERSION, state)


def loads(source: str | bytes) -> Snapshot:
    found = read_versioned(source, "saved workbench", FORMAT, VERSION, MAX_BYTES)
    snapshot = stored.snapshot_in(found, "saved workbench")
    usual = dict(_BEFORE_3) if found["version"] < 3 else {}
    if found["version"] == 1:  # there was no limit on noise, and every plant opened alike
        usual |= {"noise_rule": ANY_NOISE, "ms": 1.6}
    return snapshot._replace(knobs={**usual, **snapshot.knobs})


def linked() -> bytes | None:
    """The state in the address of this page."""
    if not (given := parse_qs(current_page().query).get("state")):
        return None
    try:
        return base64.urlsafe_b64decode(given[0] + "==")
    except ValueError:
        raise PidlabError("The saved workbench is damaged: a part is missing.") from None
