"""Large files, MAT files, and workbooks that are not what they seem."""

import io
import tracemalloc
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from scipy.io import savemat

from pidlab import PidlabError
from pidlab.identify import read_record
from pidlab.identify.reading import table
from pidlab.identify.reading.files import bulk, workbook
from pidlab.support.progress import listening

RECORDS = Path(__file__).parents[2] / "samples" / "records"
T = np.arange(30_000) / 4
U = np.where(T >= 500, 60.5, 20.5)
Y = np.round(20.25 + 9 * (1 - np.exp(-(T - 560).clip(0) / 900)), 2)
STAMPS = np.datetime_as_string(np.datetime64("2024-03-31T23:00") + (1000 * T).astype("m8[ms]"))


def lines(separator=",", times=T):
    rows = (separator.join(map(str, row)) for row in zip(times, U, Y, strict=True))
    return [separator.join(["time", "power", "temp"]), *rows]


def changed(row, text):
    return "\n".join([*lines()[:row], text, *lines()[row + 1 :]])


REGULAR = {
    "commas": lambda: "\n".join(lines()),
    "a title, and Windows line ends": lambda: "\r\n".join(["Rig 3", "", *lines(), ""]),
    "decimal commas": lambda: "\n".join(lines(";")).replace(".", ","),
    "spaces": lambda: "\n".join(lines("  ")),
    "stamps": lambda: "\n".join(lines(times=STAMPS)),
    "dates and clocks": lambda: "day," + "\n".join(lines(times=STAMPS)).replace("T", ","),
    "a cut last line": lambda: "\n".join([*lines(), "7500.0,6"]),
    "an empty cell": lambda: changed(20_001, "5000.0,60.5,"),
}
IRREGULAR = {
    "a comment": lambda: changed(20_001, "# the door was opened"),
    "a lost cell": lambda: changed(20_001, "5000.0,29.19"),
    "a cell too many": lambda: changed(20_001, "5000.0,60,5,29.19"),
    "a unit": lambda: changed(20_001, "5000.0,60.5,29.19 °C"),
    "a stray quote": lambda: changed(20_001, '5000.0,"60.5,29.19'),
}


@pytest.mark.parametrize("way", REGULAR | IRREGULAR)
def test_a_large_file_is_read_as_a_small_one_is(way, monkeypatch):
    data, answers = (REGULAR | IRREGULAR)[way]().encode(), []
    read = bulk.read
    monkeypatch.setattr(bulk, "read", lambda *given: answers.append(read(*given)) or answers[0])
    fast = read_record(data)
    assert bool(answers[0]) == (way in REGULAR)
    monkeypatch.setattr(table, "_LARGE", 10**9)
    slow = read_record(data)
    for name in "tuy":
        np.testing.assert_allclose(getattr(fast, name), getattr(slow, name), rtol=1e-12)
    assert fast.columns == slow.columns
    assert fast.t[-1] == T[-1]


def test_a_large_file_takes_little_memory():
    data = (
        "\n".join(lines()) + "".join(f"\n{t},60.5,29.25" for t in range(7500, 250_000))
    ).encode()
    read_record(data)
    tracemalloc.start()
    read_record(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * len(data)


@pytest.mark.parametrize("make", [REGULAR["commas"], IRREGULAR["a comment"]])
def test_reading_tells_its_progress_and_can_be_abandoned(make):
    def abandon(share):
        if share:
            raise KeyboardInterrupt

    with listening(abandon), pytest.raises(KeyboardInterrupt):
        read_record(make().encode())


@pytest.mark.parametrize(
    "contents",
    [
        {"t": T, "u": U, "y": Y, "gain": 2.0, "note": "rig 3"},
        {"data": np.array([T, U, Y])},
        {"log": {"time": T[:, None], "signals": [{"values": U}, {"values": Y}]}},
    ],
)
def test_a_mat_file(contents):
    savemat(file := io.BytesIO(), contents, do_compression=True)
    record = read_record(file.getvalue())
    np.testing.assert_array_equal([record.t, record.u, record.y], [T, U, Y])
    with pytest.raises(PidlabError, match="damaged"):
        read_record(file.getvalue()[:300])


def saved(fill):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in zip(T[::100], U[::100] / 100, Y[::100], strict=True):
        book.active.append(row)
    for row in book.active.iter_rows():
        fill(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(("form", "top"), [("0.0%", 60.5), ('0.000"%"', 0.605), ("0.00", 0.605)])
def test_a_workbook_is_read_by_what_its_cells_show(form, top):
    data = saved(lambda row: setattr(row[1], "number_format", form))
    assert read_record(data).u.max() == pytest.approx(top)


def test_empty_cells_far_to_the_right_are_not_read(monkeypatch):
    data = saved(lambda row: setattr(row[0].offset(0, 16383), "number_format", "0%"))
    monkeypatch.setattr(workbook, "MAX_CELLS", 1000)
    assert len(read_record(data).t) == 300
    monkeypatch.setattr(workbook, "MAX_CELLS", 800)
    with pytest.raises(PidlabError, match="over 800 cells"):
        read_record(data)


def test_formulas_that_were_never_calculated_are_named():
    with pytest.raises(PidlabError, match="never calculated"):
        read_record(RECORDS / "formulas-without-values.xlsx")


def test_a_set_point_alone_is_no_input():
    rows = zip(T[::50], 20.25 + 9 * (T[::50] > 500), Y[::50], strict=True)
    text = "\n".join(["time,SP,PV", *(",".join(map(str, row)) for row in rows)])
    with pytest.raises(PidlabError, match="A set point is no input"):
        read_record(text.encode())
    assert "If that is a set point" in read_record(text.encode(), input="SP").warnings[0]


@pytest.mark.slow
def test_the_pair_is_found_among_many_columns():
    rng = np.random.default_rng(0)
    drifts = np.cumsum(rng.normal(size=(60, 300)), axis=1)
    flags = rng.integers(0, 2, (20, 10)).repeat(30, axis=1)
    rows = np.vstack([T[::100], drifts, Y[::100], flags, U[::100]]).T
    record = read_record("\n".join(",".join(f"{x:.2f}" for x in row) for row in rows).encode())
    assert (record.columns["input"], record.columns["output"]) == ("column 83", "column 62")


@pytest.mark.parametrize(
    "wrap", [lambda x: {"a": {"b": x}}, lambda x: np.array([x, x[1:]], object)]
)
def test_the_limit_on_numbers_holds_inside_structures_and_cells(wrap, monkeypatch):
    monkeypatch.setattr("pidlab.identify.reading.files.matlab._MAX_NUMBERS", 100_000)
    savemat(file := io.BytesIO(), {"log": wrap(np.zeros(100_001, np.int8))}, do_compression=True)
    with pytest.raises(PidlabError, match="over 100,000 numbers"):
        read_record(file.getvalue())
