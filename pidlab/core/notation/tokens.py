"""Split a typed formula into numbers, names and signs."""

import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from pidlab.core.notation.pasted import BAR, FRACTION, bare
from pidlab.support.errors import ParseError

MAX_LENGTH = 500
CLOSING = {"(": ")", "[": "]", "{": "}"}

_SIGNS = {
    **dict.fromkeys("-−–—‐‑", "-"),
    **dict.fromkeys("*×·⋅∙∗", "*"),
    **dict.fromkeys("/÷∕⁄", "/"),
    **{sign: sign for sign in "+^()[]{}"},
    **{"**": "^", BAR: "bar", FRACTION: "frac", "√": "sqrt"},
}
_CALLS = {
    **dict.fromkeys(("tf", "transferfunction", "lti"), "tf"),
    **dict.fromkeys(("zpk", "zerospolesgain"), "zpk"),
    **dict.fromkeys(("conv", "convolve", "polymul", "array"), "conv"),
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ˢ"
_LOWER = str.maketrans(_RAISED, "0123456789-+s")
_EXPONENT = r"(?:[eE][-+−–]?[0-9]+)?"
_LISTED_NUMBER = re.compile(rf"(?:[0-9]+\.?[0-9]*|\.[0-9]+){_EXPONENT}")
_NUMBER = re.compile(rf"(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|\.[0-9]+){_EXPONENT}")
_OPTION = re.compile(r"(?P<key>[A-Za-z_]+)\s*=|(?P<quote>['\"])(?P<text>.*?)(?P=quote)")
_OTHER = re.compile(rf"(?P<raised>[{_RAISED}]+)|(?P<word>log10|[^\W\d_{_RAISED}]+)|\*\*|\S")
_NAME = re.compile("exp|pi|π|e|s")
_GROUPED_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_ONLY_NUMBERS = re.compile(r"\[([-+−–*/^().,;\s0-9]|(?<=[0-9.])[eE]|pi)*\]")
_DEAD_TIME = re.compile(r"(exp|e\s*(\^|\*\*))\s*(\([^)]*\)|\{[^}]*\}|[^s]*s)", re.IGNORECASE)


class Token(NamedTuple):
    kind: str  # "number", a call's "key" or quoted "text", "end", or the name or sign itself
    position: int
    text: str = ""


def one_line(text: str) -> str:
    return "".join(" " if character.isspace() else character for character in text)


def tokenize(text: str, functions: tuple[str, ...] = ()) -> list[Token]:
    """Return the tokens of `text`, the last of kind "end". `functions` are further known names."""
    if len(text) > MAX_LENGTH:
        raise ParseError(f"The text has {len(text)} characters; the limit is {MAX_LENGTH}.")
    return [*_Scanner(one_line(bare(text)), one_line(text), functions), Token("end", len(text))]


class _Scanner:
    """In a call or a list, a comma parts the values. Elsewhere it is a decimal mark."""

    def __init__(self, text: str, shown: str, functions: tuple[str, ...]) -> None:
        self._text, self._shown, self._functions = text, shown, functions
        self._open: list[str] = []  # for each bracket: a call's name, "list" or ""
        self._last = ""

    def __iter__(self) -> Iterator[Token]:
        at = 0
        while found := _OTHER.search(self._text, at):
            start = found.start()
            tokens, at = self._read(start, found)
            if self._begins_an_entry(tokens[0]):
                yield Token(",", start)
            for token in tokens:
                self._follow(token)
                yield token

    def _fail(self, reason: str, at: int) -> NoReturn:
        raise ParseError(reason, self._shown, at)

    def _read(self, at: int, other: re.Match[str]) -> tuple[list[Token], int]:
        listing, found = any(self._open), other[0]
        if number := (_LISTED_NUMBER if listing else _NUMBER).match(self._text, at):
            return [Token("number", at, self._plain(number[0], at))], number.end()
        if listing and (option := _OPTION.match(self._text, at)):
            kind = "key" if option["key"] else "text"
            return [Token(kind, at, option[kind])], option.end()
        if other["raised"]:
            inner = [
                t._replace(position=at + t.position) for t in tokenize(found.translate(_LOWER))
            ]
            tokens = [Token("^", at), Token("(", at), *inner[:-1], Token(")", other.end() - 1)]
        elif other["word"]:
            tokens = self._names(found, at)
        elif found in _SIGNS or (listing and found in ",;"):
            tokens = [Token(_SIGNS.get(found, ","), at)]
        else:
            shown = f"“{found}”" if found.isprintable() else f"The character U+{ord(found):04X}"
            self._fail(f"{shown} has no meaning here. Remove it.", at)
        return tokens, other.end()

    def _plain(self, number: str, at: int) -> str:
        plain = re.sub("[−–]", "-", number.replace(",", ".").lower())
        if _GROUPED_THOUSANDS.fullmatch(number):
            whole = number.replace(",", "")
            self._fail(f"“{number}” could mean {plain} or {whole}. Write one of those.", at)
        return plain

    def _names(self, word: str, at: int) -> list[Token]:
        lower = word.lower()
        if lower in self._functions or lower in _CALLS:
            return [Token(_CALLS.get(lower, lower), at)]
        if lower in ("i", "j") and "zpk" in self._open:
            return [Token("s", at)]  # a root is read as a polynomial, which is then taken at j
        if _NAME.sub("", lower):
            known = "+ − * / ^ and pi" if self._functions else "the variable s, and exp(-2s)"
            self._fail(f"“{word}” is not known. Use numbers, {known}.", at)
        return [Token(x[0].replace("π", "pi"), at + x.start()) for x in _NAME.finditer(lower)]

    def _follow(self, token: Token) -> None:
        if token.kind == "[":
            self._open.append("list" if any(self._open) or self._is_list(token.position) else "")
        elif token.kind in CLOSING:
            self._open.append(self._last if self._last in _CALLS.values() else "")
        elif token.kind in CLOSING.values() and self._open:
            self._open.pop()
        self._last = token.kind

    def _is_list(self, at: int) -> bool:
        if self._functions or not (found := _ONLY_NUMBERS.match(self._text, at)):
            return False
        inside = found[0][1:-1].strip()
        if not re.search(r"\d,\d", inside):
            return True
        if re.fullmatch(r"[^\s,;]+,[^\s,;]+", inside):
            if re.search("s", _DEAD_TIME.sub("", self._text), re.IGNORECASE):
                return False  # beside an s, as in [2,5]/[10s+1], the brackets only group
            is_doubtful = bool(re.match(r"[-−]?0,", inside))
        else:
            is_doubtful = bool(re.search(r"[\s;]", inside))
        if is_doubtful:
            self._fail(
                "These commas could be decimal marks, or part the coefficients. Write decimal "
                "points, and a space after each comma, as in [0.5, 1].",
                at,
            )
        return True

    def _begins_an_entry(self, token: Token) -> bool:
        """As in MATLAB, [1 -3] has two entries and [1 - 3] has one."""
        before, after = self._text[token.position - 1], self._text[token.position + 1 :][:1]
        if (
            self._open[-1:] != ["list"]
            or before != " "
            or self._last not in ("number", "pi", "s", ")")
        ):
            return False
        return token.kind in ("number", "pi", "s", "(") or (token.kind in "+-" and after != " ")


def read_number(text: str) -> float:
    """Read one typed number, such as 0.5, 0,5 or −1e-3."""
    try:
        *signs, last, _ = tokenize(text)
    except ValueError as error:
        if _GROUPED_THOUSANDS.search(text):
            raise
        raise ParseError(f"“{text[:30]}” is not a number.") from error
    kinds = "".join(sign.kind for sign in signs)
    if last.kind != "number" or kinds not in ("", "+", "-"):
        raise ParseError(f"“{text[:30]}” is not a number.")
    return float(kinds + last.text)
