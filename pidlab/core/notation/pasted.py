"""Strip what MATLAB, Python and LaTeX put round a formula.

The text keeps its length, so that a mistake can still be pointed at in what was pasted.
"""

import re

BAR, FRACTION = "⟌", "⁒"  # stand for a fraction's line, and for \frac

_SYMBOL = r"[^\W\d]\w{0,20}(?:_\{\w+\})?\s*(?:\(\s*[sS]\s*\))?"
_RATIO = rf"{_SYMBOL}(?:/\s*{_SYMBOL})?|{FRACTION}\s*\{{{_SYMBOL}\}}\s*\{{{_SYMBOL}\}}"
_LINE_OF_ITS_OWN = r"^[ \t]*(exp\([^()]*\)\s*\*|y1:)?[ \t]*[-—–─_]+[ \t\r]*$(?=\s*\S)"

_DEFINITION = re.compile(
    r"\s*(?:s\s*=\s*[\w.]+\(\s*['\"]s['\"]\s*\)\s*[;\n]\s*)?"
    r"(?P<name>(?![sS]\b)[^\W\d]\w*)\s*=(?P<value>[^;\n]+)[;\n]\s*(?=\S)"
)

# Each pattern, and what stands in its place.
_RULES = [
    # What a session prints round a transfer function.
    (r"^\s*(>>>?|In \[\d+\]:|Out\[\d+\]:)|(?<=[;)])\s*[%#] *[A-Za-z].*", ""),
    (r"<TransferFunction>: \S*|(In|Out)puts \(1\): \['[^']*'\]", ""),
    (r"Transfer function( '\w*' from input.*?\.\.\.|:)|Zero/pole/gain:", ""),
    (r"Continuous-time (transfer function|zero/pole/gain model|model)\.|Model Properties", ""),
    (r"\b([A-Za-z_]\w*\.)+(?=[A-Za-z])|(?<=[s)\]])\.(?=[*/^])", ""),  # np.exp, s.^2
    (r"\bs\s*=\s*(tf|zpk)\(\s*['\"]s['\"]\s*\)\s*;?", ""),
    # LaTeX.
    (r"\$|\\[\[\]()]|\\(begin|end)\{(equation|align|displaymath)\*?\}|&|\\\\", ""),
    (r"\\(left|right|[bB]igg?[lr]?|(display|text)style|q?quad|rm)(?![A-Za-z])|\\[,;:! ]", ""),
    (r"\\(?:mathrm|mathit|text|operatorname)\{(\w+)\}", r"\1"),
    (r"\{\s*e\s*\}", "e"),
    (r"\{\\(cdot|times)\}|\\(cdot|times|ast)", "*"),
    (r"\\(exp|pi|ln|log|sqrt)|\\([{}])", r"\1\2"),
    (r"(\d+)\{,\}(\d+)", r"\1,\2"),
    (r"\\[dtc]?frac\s*(\d)(\d)", rf"{FRACTION}\1 \2"),
    (r"\\[dtc]?frac", FRACTION),
    (r"\\over(?![A-Za-z])", BAR),
    # A fraction printed in three lines, which a text box joins into one.
    (rf"(?<=\n){_LINE_OF_ITS_OWN}", rf"\1{BAR}"),
    (r"[-_]{3,}|[—–─]{2,}", BAR),
    (rf"\s(exp\([^()]*\))\s*\*\s*{BAR}", rf"{BAR}\1{BAR}"),
    (r"\by1:", ""),
    # A name in front, and what ends a statement or a sentence.
    (rf"\A\s*((?:{_RATIO})\s*:?=\s*)+", ""),
    (r"[;,.][;\s]*\Z", ""),
]


def bare(text: str) -> str:
    for pattern, replacement in _RULES:
        text = _replaced(pattern, replacement, text)
    return text


def _replaced(pattern: str, replacement: str, text: str) -> str:
    def padded(match: re.Match[str]) -> str:
        return match.expand(replacement).ljust(len(match[0]))

    return re.sub(pattern, padded, text, flags=re.MULTILINE)


def inlined(text: str, longest: int) -> str:
    """Put what `num = [1]; den = [1 3 2];` define into the statement that ends the text."""
    while len(text) <= longest and (found := _DEFINITION.match(text)):
        name, value = found["name"], found["value"].strip()
        use = re.compile(rf"(?<![^\W\d])(?<!['\".]){name}(?!\w|\s*=|\.[A-Za-z])")
        if not use.search(rest := text[found.end() :]):
            break
        text = (value if value.startswith("[") else f"({value})").join(use.split(rest))
    return text
