"""What each column of a roster holds. A heading that is known helps, but none is needed."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from pidlab.cli.marking.names import words_of

_PREAMBLE = 10  # rows that may stand above the headings


class Kind(Enum):
    FIRST = auto()
    LAST = auto()
    FULL = auto()  # a whole name
    ID = auto()  # by its heading
    CODE = auto()  # by its cells, an ID or an address
    WORDS = auto()  # perhaps a part of a name
    OTHER = auto()  # marks, groups and the like


_HEADINGS = {
    Kind.FIRST: r"((first|given|fore|christian) ?names?|vornamen?|prenoms?|fornavn|fornamn"
    r"|voornaam|imie|etunimi)",
    Kind.LAST: r"((last|family|sur) ?names?|nachname|familienname|nom( de famille)?|cognome"
    r"|apellido.*|sobrenome|etternavn|efterna[vm]n|achternaam|nazwisko|sukunimi)",
    Kind.ID: r"((student|sis user|sis login|user|org ?defined) ?)?(ids?|number|no|nr)|id number"
    r"|user ?name|login|e ?mail( address)?|matrikel.*|identifier",
    Kind.FULL: r"(full|student) ?names?|students?",
    Kind.WORDS: r"names?|nombres?|nome",  # whole in one roster, and a part in the next
    Kind.OTHER: r"(groups?|gruppe|section|marks?|grade|points|score|total|note|last access"
    r"|last downloaded.*|availability|end of line indicator)|.*(points grade|total pts).*",
}


def header_of(rows: Sequence[Sequence[str]], known: str = "") -> int | None:
    """The row of headings, if there is one. One of them may be `known` to begin so."""
    filled = [index for index, row in enumerate(rows) if any(row)]
    for index in filled[:_PREAMBLE]:
        is_told = known and len(rows[index]) > 1 and beginning_with(known, rows[index])
        if is_told or any(_by_heading(cell) not in (None, Kind.OTHER) for cell in rows[index]):
            return index
    width = max((len(rows[index]) for index in filled[-3:]), default=0)
    top, *rest = [index for index in filled if len(rows[index]) >= width] or [0]
    # Words that stand above a column of IDs or addresses.
    for column, heading in enumerate(rows[top] if rest else ()):
        below = [cell for i in rest for cell in rows[i][column : column + 1] if cell]
        if heading and not _is_code(heading) and below and all(map(_is_code, below)):
            return top
    return None


def beginning_with(words: str, headings: Sequence[str]) -> list[int]:
    """Only the one that is those very words, if there is such a one."""
    wanted, found = " ".join(words.casefold().split()), [x.casefold() for x in headings]
    same = [i for i, heading in enumerate(found) if heading == wanted]
    return same or [i for i, heading in enumerate(found) if heading.startswith(wanted)]


def kinds_of(headings: Sequence[str], people: Sequence[Sequence[str]]) -> list[Kind]:
    columns = [[cell for cell in column if words_of(cell)] for column in zip(*people, strict=True)]
    told = [_by_heading(heading) for heading in headings] or [None] * len(columns)
    kinds = [
        _by_cells(cells, has_heading=bool(headings)) if kind in (None, Kind.WORDS) else kind
        for kind, cells in zip(told, columns, strict=False)
    ]
    # Beside a column of first names, “Name” is the surname; and “Nombre” the other way round.
    for part, other in ((Kind.FIRST, Kind.LAST), (Kind.LAST, Kind.FIRST)):
        if part in kinds and other not in kinds and Kind.WORDS in told:
            kinds[told.index(Kind.WORDS)] = other
    if kinds.count(Kind.WORDS) == 1 and not {Kind.FIRST, Kind.LAST, Kind.FULL} & {*kinds}:
        kinds[kinds.index(Kind.WORDS)] = Kind.FULL  # it is all the name that there is
    return [kind or Kind.OTHER for kind in kinds]


def _by_heading(heading: str) -> Kind | None:
    words = " ".join(words_of(heading.replace("_", " ")))
    return next((kind for kind, known in _HEADINGS.items() if re.fullmatch(known, words)), None)


def _by_cells(cells: Sequence[str], *, has_heading: bool) -> Kind:
    def mostly(flags: list[bool]) -> bool:
        return sum(flags) >= 0.7 * len(flags)

    if not cells:
        return Kind.OTHER
    if mostly([_is_code(cell) or (cell.islower() and " " not in cell) for cell in cells]):
        is_mark = [bool(re.fullmatch(r"\d\d?|100|\d+[.,]\d\d?", cell)) for cell in cells]
        return Kind.OTHER if has_heading and all(is_mark) else Kind.CODE
    return Kind.FULL if mostly([len(words_of(cell)) > 1 for cell in cells]) else Kind.WORDS


def _is_code(cell: str) -> bool:
    return bool(re.search(r"[\d@]", cell))
