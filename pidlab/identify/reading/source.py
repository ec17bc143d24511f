"""Turn a file of any common encoding, or a workbook, into text."""

import codecs
import csv
import datetime
import io
import os
import re
import unicodedata
import warnings
import zipfile
from pathlib import Path

from pidlab.support.errors import PidlabError

MAX_BYTES = 200_000_000
_MAX_UNPACKED = 4 * MAX_BYTES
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
            return file.read(MAX_BYTES + 1)  # a pipe has no size to check beforehand
    except OSError as error:
        raise PidlabError(f"Cannot read {str(path)[:200]!r}: {error.strerror}.") from error


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise PidlabError(
            f"The file is larger than the limit of {MAX_BYTES // 10**6} MB. "
            "Export only the test, or fewer columns."
        )


def sheets(data: bytes) -> dict[str, str]:
    """The text of each sheet, with plain line ends. A text file is one sheet without a name."""
    check_size(len(data))
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise PidlabError(f"This is an old or a password-protected Excel file. {_SAVE_AS}")
    text = _decoded(data).replace("\ufeff", "").rstrip("\0\x1a")
    text = re.sub("[\uff01-\uff5e]+", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)
    if len(re.findall(r"[\0-\x08\x0e-\x1a]", text[:_SAMPLE])) > len(text[:_SAMPLE]) / 50:
        raise PidlabError(f"This is neither text nor a workbook. {_SAVE_AS}")
    return {"": re.sub(r"\r+\n|[\r\x85\u2028]", "\n", text.replace("\0", ""))}


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    head = data[:_SAMPLE]
    for zeros, encoding in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros):
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode(_code_page(head), errors="replace")


def _code_page(head: bytes) -> str:
    # Lone accented letters are Western text. Whole words of them need a detector.
    if not re.search(rb"[\x80-\xff]{4}", head):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b"\n".join(line for line in head.splitlines() if not line.isascii())
    best = from_bytes(words, cp_isolation=["cp1252", "cp1251", "cp1253", "cp932", "gb18030"]).best()
    return best.encoding if best else "cp1252"


def _workbook(data: bytes) -> dict[str, str]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > _MAX_UNPACKED:
            raise PidlabError(
                f"The workbook unpacks to over {_MAX_UNPACKED // 10**6} MB. Export only the test."
            )
        texts = {}
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # loggers often write them wrong
                text = io.StringIO()
                rows = (
                    [_written(cell) for cell in row] for row in sheet.iter_rows(values_only=True)
                )
                csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
                texts[sheet.title] = text.getvalue()
    except PidlabError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers do
        raise PidlabError(
            f"This is a damaged workbook, or another kind of archive. {_SAVE_AS}"
        ) from error
    return texts


def _written(cell: object) -> str:
    if isinstance(cell, datetime.datetime | datetime.time):
        return cell.isoformat(timespec="microseconds")
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(cell, bool):
        return str(int(cell))
    if isinstance(cell, float):  # with an exponent, no digits can be taken for a group of thousands
        return f"{cell:.15e}"
    return "" if cell is None else " ".join(str(cell).splitlines())
