"""What every tuning method returns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from pidlab.core.controller import Controller
from pidlab.core.notation.formatting import latex_number
from pidlab.core.pid import PID
from pidlab.core.polynomials import roots

BY_HAND = "by hand"  # the method of settings that no rule gave


class _Knobs(Mapping[str, float]):
    """A read-only dict that, unlike MappingProxyType, can be hashed, copied and pickled."""

    def __init__(self, values: Mapping[str, float]) -> None:
        self._values = {name: float(value) for name, value in values.items()}

    def __getitem__(self, name: str) -> float:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return repr(self._values)


@dataclass(frozen=True)
class Design:
    """A controller, and how it was arrived at.

    Parameters
    ----------
    method : str
        The method's name, such as "SIMC PI".
    controller : PID or Controller
        A PID, unless the standard form cannot hold the result.
    knobs : mapping of str to float
        The method's own parameters, under the names of its arguments.
    notes : tuple of str
        Sentences that the user should read, such as a warning about the method's range.
    """

    method: str
    controller: PID | Controller
    knobs: Mapping[str, float] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "knobs", _Knobs(self.knobs))
        object.__setattr__(self, "notes", tuple(self.notes))

    def noted(self, note: str) -> "Design":
        """Return the same design with one more note.

        Parameters
        ----------
        note : str
            A whole sentence.
        """
        return replace(self, notes=(*self.notes, note))

    def __str__(self) -> str:
        knobs = "".join(f", {name} = {value:.4g}" for name, value in self.knobs.items())
        return "\n".join([self.method + knobs, str(self.controller), *self.notes])

    def _repr_latex_(self) -> str:
        knobs = "".join(
            rf",\ \mathtt{{{name}}} = {latex_number(value)}" for name, value in self.knobs.items()
        ).replace("_", r"\_")
        rows = [rf"\text{{{self.method}}}{knobs}", self.controller._repr_latex_().strip("$")]
        rows += [rf"\text{{{note}}}" for note in self.notes]
        return r"$\begin{array}{l}" + r" \\ ".join(rows) + r"\end{array}$"


def controller_warnings(controller: Controller) -> tuple[str, ...]:
    if any(pole.real > 0 for pole in roots(controller.den)):
        return ("The controller itself is unstable: it runs away if the loop is ever opened.",)
    return ()
