"""Who handed in a file, as a learning platform writes it in the file's path."""

import re
from typing import NamedTuple

_LAYOUTS = {
    "Moodle": r"(?P<name>[^_]+)_(?P<id>\d+)_assignsubmission_",
    "Brightspace": r"(?P<id>\d+)-\d+ - (?P<name>.+?) - ",
    "Blackboard": r"(?P<id>.+?)_attempt_\d",  # the item's title, and then the username
    "Canvas": r"(?P<name>[^_\s]+)_(?:(?i:late)_)?(?P<id>\d+)_\d+_",
}


class Sender(NamedTuple):
    platform: str
    name: str  # "" if the platform gives none
    id: str
    batch: str  # the folder or ZIP that was downloaded

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id.rpartition("_")[2]


def senders_of(path: str) -> list[Sender]:
    """Every reading of the outermost part that has one. Further in, a student chooses the names."""
    parts = re.split(r"[/\\]", path)
    for depth, part in enumerate(parts):
        is_last = depth == len(parts) - 1
        found = [
            Sender(platform, x.groupdict().get("name", ""), x["id"], "/".join(parts[:depth]))
            for platform, layout in _LAYOUTS.items()
            if (x := re.match(layout, part))
            # Those two make no folders, and a lecturer's own may have such a name.
            and (platform in ("Moodle", "Brightspace") or is_last or part.lower().endswith(".zip"))
        ]
        if found and (is_last or not senders_of(parts[-1]) or found[0].platform != "Canvas"):
            return found
    return []
