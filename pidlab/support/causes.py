"""Why something was refused or warned of. Code acts on these, and never on a sentence."""

from enum import Enum, auto


class Cause(Enum):
    """Why a method has no design, or why a design has a note."""

    # What the plant is like, or the model that the method was given
    UNSTABLE = auto()
    INTEGRATORS = auto()
    COMPLEX_ROOTS = auto()
    ZEROS = auto()
    ZERO_AT_ORIGIN = auto()
    TOO_FEW_POLES = auto()
    TOO_MANY_POLES = auto()
    DEAD_TIME = auto()
    NO_DEAD_TIME = auto()
    LONG_DEAD_TIME = auto()  # beside its slowest time constant

    # What became of the design
    OUT_OF_REACH = auto()  # of the target Ms
    UNSTABLE_LOOP = auto()
    FRAGILE_LOOP = auto()
    TOO_NOISY = auto()
    NO_STANDARD_FORM = auto()


class Caution(str):
    """A design's note that knows its `cause`."""

    cause: Cause | None

    def __new__(cls, words: str, cause: Cause | None = None) -> "Caution":
        made = super().__new__(cls, words)
        made.cause = cause
        return made


def cause_of(note: str) -> Cause | None:
    return note.cause if isinstance(note, Caution) else None
