"""Open one of pidlab's own JSON files."""

import json
from typing import Any

from pidlab.support.errors import PidlabError


def read_versioned(
    source: str | bytes, what: str, name: str, newest: int, limit: int
) -> dict[str, Any]:
    """The object of the format `name`, with every number as a float."""
    if not isinstance(source, str | bytes) or len(source) > limit:
        raise PidlabError(f"That is not a {what}, which is JSON text of up to {limit:,} bytes.")
    try:
        text = source.removeprefix("\ufeff") if isinstance(source, str) else source
        found = json.loads(text, parse_int=float)
    except (ValueError, RecursionError) as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        opening = f"The {what} is damaged" if _opens_like_json(source) else f"That is not a {what}"
        raise PidlabError(f"{opening}: it is not valid JSON{where}.") from None
    if not isinstance(found, dict) or found.get("format") != name:
        raise PidlabError(f'That is not a {what}: it lacks "format": "{name}".')
    version = found.get("version")
    if isinstance(version, float) and version > newest:
        raise PidlabError(
            f"That was saved by a newer pidlab, in format {version:g}; this one reads up to "
            f"format {newest}. Upgrade pidlab to open it."
        )
    if not isinstance(version, float) or version not in range(1, newest + 1):
        raise PidlabError(f'The {what} is damaged: it has no valid "version".')
    return found


def _opens_like_json(source: str | bytes) -> bool:
    return "{" in str(source[:8])
