"""Print the public surface as JSON: python -m tools.list_surface > tests/samples/surface-N.json

Run it on a release, and keep the file. The tests then hold every later version to it.
"""

import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import re

from pidlab import panels
from pidlab.cli import main

ROOTS = ("pidlab", "pidlab.exercises", "pidlab.panels", "pidlab.kit")
COMMANDS = ("serve", "lab", "site", "new", "tune", "check", "mark", "exercises")


def parameters(thing):
    """Each as name, name= if it is optional, and with * in front if only a keyword."""
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        ("*" if each.kind == each.KEYWORD_ONLY else "")
        + each.name
        + ("" if each.default is each.empty else "=")
        for each in found
        if each.name != "self" and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def members(kind):
    own = (vars(base) for base in kind.__mro__ if base.__module__.startswith("pidlab"))
    return sorted({name for names in own for name in names if not name.startswith("_")})


def fields(kind):
    if dataclasses.is_dataclass(kind):
        return [field.name for field in dataclasses.fields(kind)]
    return list(getattr(kind, "_fields", ()))


def offered(module):
    """A module without `__all__` offers what it defines."""
    own = (n for n, x in vars(module).items() if getattr(x, "__module__", "") == module.__name__)
    return getattr(module, "__all__", None) or [name for name in own if not name.startswith("_")]


def names(module, path):
    for name in offered(module):
        thing = getattr(module, name)
        if inspect.ismodule(thing):
            yield from names(thing, f"{path}.{name}")
            continue
        yield f"{path}:{name}", parameters(thing)
        # A lesson's panel offers what every panel does, its knobs, and its own documented members.
        is_panel = inspect.isclass(thing) and panels.Panel in thing.__mro__[1:]
        for member in members(thing) if inspect.isclass(thing) else ():
            if member not in fields(thing) and (not is_panel or member in ("load", "state")):
                yield f"{path}:{name}.{member}", parameters(getattr(thing, member))


def flags(command):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main([command, "--help"])
    return sorted(set(re.findall(r"--[a-z-]+", text.getvalue())))


def surface():
    found = {}
    for root in ROOTS:
        with contextlib.suppress(ModuleNotFoundError):  # an early release
            found.update(names(importlib.import_module(root), root))
    kinds = (getattr(panels, name) for name in panels.__all__)
    return {
        "names": found,
        "knobs": {
            kind.__name__: list(kind().knobs)
            for kind in kinds
            if inspect.isclass(kind) and panels.Panel in kind.__mro__[1:]
        },
        "flags": {command: flags(command) for command in COMMANDS},
    }


if __name__ == "__main__":
    parts = (
        f'"{part}": {{\n' + ",\n".join(json.dumps({k: v})[1:-1] for k, v in entries.items()) + "\n}"
        for part, entries in surface().items()
    )
    print("{" + ",\n".join(parts) + "}")
