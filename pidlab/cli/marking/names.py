"""Names and IDs, without the differences that typing and spreadsheets make."""

import re
import unicodedata

from pidlab.exercises.registry import identity

# An ID that a spreadsheet has taken for a number: 1,002 or 1002.0.
_NUMBER = re.compile(r"(\d+(?:[,. ]\d{3})*)(?:[.,]0{1,2})?")
# Letters that Unicode does not take apart into a plain one and an accent.
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("'’‘ʼ`", "")
)
Words = tuple[str, ...]


def words_of(text: str) -> Words:
    """In their order, but with “Lee, Ann” as “Ann Lee”."""
    text = identity(text.replace("´", "")).lstrip("#' ")
    if number := _NUMBER.fullmatch(text):
        return (re.sub(r"\D", "", number[1]).lstrip("0") or "0",)
    letters = unicodedata.normalize("NFKD", text).translate(_PLAIN)
    text = "".join(x for x in letters if not unicodedata.combining(x))
    if text.count(",") == 1:
        text = " ".join(reversed(text.split(",")))
    found = re.findall(r"[^\s,()<>]+@[^\s,()<>]+|[^\s,.()<>#\-‐‑–]+", text)
    return tuple(word.lstrip("0") or "0" if word.isdecimal() else word for word in found)


def run_together(name: Words) -> set[str]:
    """As a platform may write it in a path: with no spaces, and beginning at any word."""
    return {"".join(name[i:] + name[:i]) for i in range(len(name))}


def is_a_slip(one: str, other: str) -> bool:
    """Whether a slip of typing could make one of the other: a letter, or two in a long name."""
    a, b = words_of(one), words_of(other)
    first, second = " ".join(a), " ".join(b)
    if sorted(a) == sorted(b) or abs(len(first) - len(second)) > 2:
        return sorted(a) == sorted(b)
    return _edits(first, second) <= (2 if min(len(first), len(second)) >= 12 else 1)


def _edits(a: str, b: str) -> int:
    """Letters added, dropped, changed, or swapped with a neighbour."""
    rows = [list(range(len(b) + 1))]
    for i, x in enumerate(a, 1):
        row = [i]
        for j, y in enumerate(b, 1):
            row.append(min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (x != y)))
            if i > 1 and j > 1 and (x, y) == (b[j - 2], a[i - 2]):
                row[-1] = min(row[-1], rows[-2][j - 2] + 1)
        rows.append(row)
    return rows[-1][-1]
