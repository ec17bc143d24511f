"""What a panel's class declares: controls, charts, groups of them, and buttons."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")
Method = TypeVar("Method", bound=Callable[[Any], None])


class Part:
    """It is declared once, in the class, and each panel gets a copy of its own."""


class Group(Part):
    """Controls or charts that belong together. It holds them as attributes."""


class Button(NamedTuple):
    label: str
    tooltip: str
    press: Callable[[], None]


def button(label: str, tooltip: str = "") -> Callable[[Method], Method]:
    """Decorate a panel's method, to call it from a button above the controls.

    Parameters
    ----------
    label, tooltip : str
    """

    def declare(method: Method) -> Method:
        vars(method)["button"] = label, tooltip
        return method

    return declare


def declared(kind: type) -> dict[str, object]:
    """The attributes of a class, in the order in which it and its bases declare them."""
    return {name: value for base in reversed(kind.__mro__) for name, value in vars(base).items()}


def buttons_of(panel: object) -> list[Button]:
    return [
        Button(*vars(method)["button"], getattr(panel, name))  # type: ignore[call-arg]
        for name, method in declared(type(panel)).items()
        if callable(method) and "button" in getattr(method, "__dict__", ())
    ]


def parts_in(things: Mapping[str, object], kind: type[T]) -> Iterator[tuple[str, T]]:
    """Those of one kind with their names, from inside groups and lists too."""
    for name, thing in things.items():
        if isinstance(thing, kind):
            yield name, thing
        elif isinstance(thing, Group):
            yield from parts_in(vars(thing), kind)
        elif isinstance(thing, list | tuple):
            for each in thing:
                yield from parts_in({name: each}, kind)
