"""The course's terms and symbols, from glossary.toml beside the lessons."""

import tomllib
from functools import cache
from typing import Any

from pidlab.support.folders import lessons_folder


@cache
def terms() -> list[dict[str, Any]]:
    text = (lessons_folder() / "glossary.toml").read_text(encoding="utf-8")
    return [{"name": name, **entry} for name, entry in tomllib.loads(text).items()]
