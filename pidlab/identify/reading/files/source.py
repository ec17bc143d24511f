"""Turn a file of any common encoding into text."""

import codecs
import os
import re
import unicodedata
from pathlib import Path

from pidlab.support.errors import PidlabError

MAX_BYTES = 200_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 65536
_SAVE_AS = "Save it as CSV or XLSX."


def file_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        check_size(Path(path).stat().st_size)
        with Path(path).open("rb") as file:
            return file.read(-1 if Path(path).is_file() else MAX_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise PidlabError(f"Cannot read {str(path)[:200]!r}: {error.strerror}.") from error


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise PidlabError(
            f"The file is larger than the limit of {MAX_BYTES // 10**6} MB. "
            "Export only the test, or fewer columns."
        )


def text_of(data: bytes) -> str:
    """With plain line ends."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise PidlabError(f"This is an old or a password-protected Excel file. {_SAVE_AS}")
    text = data.decode(encoding_of(data), errors="replace").replace("\ufeff", "").rstrip("\0\x1a")
    text = re.sub("[\uff01-\uff5e]+", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    if len(re.findall(r"[\0-\x08\x0e-\x1a]", text[:_SAMPLE])) > len(text[:_SAMPLE]) / 50:
        raise PidlabError(f"This is neither text nor a workbook. {_SAVE_AS}")
    return re.sub(r"\r+\n|[\r\x85\u2028]", "\n", text.replace("\0", ""))


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:_SAMPLE]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros):
            return encoding
    try:
        data.isascii() or data.decode("utf-8")
    except UnicodeDecodeError:
        return _code_page(head)
    return "utf-8"


def _code_page(head: bytes) -> str:
    # Lone accented letters are Western text. Whole words of them need a detector.
    if not re.search(rb"[\x80-\xff]{4}", head):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b"\n".join(line for line in head.splitlines() if not line.isascii())
    best = from_bytes(words, cp_isolation=["cp1252", "cp1251", "cp1253", "cp932", "gb18030"]).best()
    return best.encoding if best else "cp1252"
