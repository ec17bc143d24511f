"""The workbench's state as JSON, and as a link."""

import base64
import json
from urllib.parse import parse_qs

from pidlab.kit import Snapshot, stored
from pidlab.support.errors import PidlabError
from pidlab.support.page import current_page
from pidlab.support.versioned import read_versioned

FORMAT, VERSION = "pidlab-workbench", 1
MAX_BYTES = 100_000
_OWN_COMPUTER = "http://127.0.0.1:8866/voila/render/10-workbench.ipynb"


def dumps(state: Snapshot) -> str:
    return stored.snapshot_text(FORMAT, VERSION, state)


def loads(source: str | bytes) -> Snapshot:
    found = read_versioned(source, "saved workbench", FORMAT, VERSION, MAX_BYTES)
    return stored.snapshot_in(found, "saved workbench")


def link(text: str) -> str:
    """To the page that this kernel serves, or else to the course on the reader's own computer."""
    page = current_page().address or _OWN_COMPUTER
    compact = json.dumps(json.loads(text), separators=(",", ":"), ensure_ascii=False)
    return f"{page}?state={base64.urlsafe_b64encode(compact.encode()).decode().rstrip('=')}"


def linked() -> bytes | None:
    """The state in the address of this page."""
    if not (given := parse_qs(current_page().query).get("state")):
        return None
    try:
        return base64.urlsafe_b64decode(given[0] + "==")
    except ValueError:
        raise PidlabError("The saved workbench is damaged: a part is missing.") from None
