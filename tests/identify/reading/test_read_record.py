"""One step test, saved in many ways. Each must read as the clean file does, or be refused."""

import datetime
import io
import random

import numpy as np
import openpyxl
import pytest

from pidlab import PidlabError
from pidlab.identify import read_record
from pidlab.identify.reading.files import source

T = 1.5 * np.arange(80)
U = np.where(T >= 15, 40.5, 10.0)
Y = np.round(20.25 + 1200 * (1 - np.exp(-(T - 21).clip(0) / 25)), 2)
START = datetime.datetime(2024, 3, 31, 23, 59, 10)
STAMPS = [START + datetime.timedelta(seconds=t) for t in T]
NAMES = "time,power,temperature"


def rows(separator=",", time=lambda i: f"{T[i]:g}", number="{:g}".format, before="", after=""):
    return [
        before.format(i=i) + separator.join([time(i), number(U[i]), number(Y[i])]) + after
        for i in range(len(T))
    ]


def file(*parts):
    return "\n".join(line for part in parts for line in ([part] if isinstance(part, str) else part))


def comma(value):
    return f"{value:.2f}".replace(".", ",")


def stamp(form):
    return lambda i: STAMPS[i].strftime(form)


def comma_time(i):
    return comma(T[i])


CLEAN = file(NAMES, rows())
SAVED = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "padded spaces": file("  time   power   temperature", rows("    ", before="  ")),
    "spaces and units": file("time (s) power (%) temperature (C)", rows(" ")),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "doubled Windows line ends": CLEAN.replace("\n", "\r\r\n"),
    "semicolons": file("sep=;", "Zeit;Stellgröße;Temperatur", rows(";", comma_time, comma)),
    "decimal commas and spaces": file(rows(" ", comma_time, comma)),
    "quoted commas": file(
        NAMES, rows(",", lambda i: f'"{comma(T[i])}"', lambda x: f'"{comma(x)}"')
    ),
    "unquoted commas": file(NAMES, rows(",", comma_time, comma)),
    "comma exponents": file(
        rows("\t", comma_time, lambda x: f"{x * 1000:.3f}E-3".replace(".", ","))
    ),
    "thousands": file(NAMES, rows(number=lambda x: f'"{x:,.2f}"')),
    "German thousands": file(
        rows(";", comma_time, lambda x: f"{x:_.2f}".replace(".", ",").replace("_", "."))
    ),
    "French thousands": file(
        rows(";", comma_time, lambda x: f"{x:_.2f}".replace(".", ",").replace("_", "\u202f"))
    ),
    "no header": file(rows()),
    "pandas's header": file("0,1,2", rows()),
    "title and comments": file(
        "Rig 3, test 12", "# 1,2,3", "Rate,10", "", NAMES, "% note", rows(), "End, 80 rows"
    ),
    "numbers in the preamble": file("Gain,Offset,Range", "1,0,10", NAMES, rows()),
    "units row": file(NAMES, "ms,%,°C", rows(time=lambda i: f"{1000 * T[i]:.0f}")),
    "units row above": file("[min],[%],[C]", NAMES, rows(time=lambda i: f"{T[i] / 60:g}")),
    "header with another separator": file(
        "time (ms), power, temperature", rows("\t", lambda i: f"{1000 * T[i]:.0f}")
    ),
    "header quoted as one cell": file(
        '"time [h],power,temperature"', rows(time=lambda i: f"{T[i] / 3600:.15g}")
    ),
    "every line quoted": file([f'"{line}"' for line in CLEAN.split("\n")]),
    "more names than columns": file("# " + NAMES + ",P,I,D", rows()),
    "index column": file("," + NAMES, rows(before="{i},")),
    "index column without a header": file(rows(before="{i},")),
    "index column without a name": file(NAMES, rows(before="{i},", number="{:.2f}".format)),
    "trailing separators and blank rows": file(NAMES + ",,", ",,,,", rows(after=",,\n")),
    "settings beside the data": file(
        [
            f"{left},,{row}"
            for left, row in zip(
                ["Record Length,80", "Sample Interval,1.5", "Source,CH1", *[","] * 77],
                rows(),
                strict=True,
            )
        ]
    ),
    "labelled values": file(
        [f"t:{t:g},pwm:{u:g},temp:{y:g}" for t, u, y in zip(T, U, Y, strict=True)]
    ),
    "units in the cells": file(
        [f"{1000 * t:.0f} ms;{u:g} %;{y:g} °C" for t, u, y in zip(T, U, Y, strict=True)]
    ),
    "a text column": file(NAMES + ",state", rows(after=",running well")),
    "a cut last line": CLEAN + "\n120,4",
    "Unix time": file(NAMES, rows(time=lambda i: f"{1.7e9 + T[i]:.1f}")),
    "Unix time in ms": file(rows(time=lambda i: f"{1.7e12 + 1000 * T[i]:.0f}")),
    "ISO stamps": file(NAMES, rows(time=stamp("%Y-%m-%dT%H:%M:%S.%fZ"))),
    "stamps across a change of zone": file(
        NAMES,
        rows(
            time=lambda i: (STAMPS[i] + datetime.timedelta(hours=i > 40)).strftime(
                f"%Y-%m-%d %H:%M:%S.%f+0{1 + (i > 40)}:00"
            )
        ),
    ),
    "day first": file(rows(";", stamp("%d.%m.%Y %H:%M:%S,%f"), comma)),
    "month first": file(NAMES, rows(time=stamp("%m/%d/%Y %I:%M:%S.%f %p"))),
    "month names": file(NAMES, rows(time=stamp("%d-%b-%y %H:%M:%S.%f"))),
    "date and clock apart": file(
        "Date,Time,power,temperature", rows(time=stamp("%Y/%m/%d,%H:%M:%S.%f"))
    ),
    "date and clock among spaces": file(
        "time power temperature", rows(" ", stamp("%Y-%m-%d %H:%M:%S.%f"))
    ),
    "clock past midnight": file(NAMES, rows(time=stamp("%H:%M:%S.%f"))),
    "minutes and seconds": file(NAMES, rows(time=stamp("%M:%S.%f"))),
    "newest first": file(NAMES, rows()[::-1]),
    "output before input": file(
        "time,temperature,power", [f"{t:g},{y:g},{u:g}" for t, u, y in zip(T, U, Y, strict=True)]
    ),
    "input logged on change": file(
        NAMES, [f"{t:g},{u if t in (0, 15) else ''},{y:g}" for t, u, y in zip(T, U, Y, strict=True)]
    ),
    "a second, shorter run": file(CLEAN, NAMES, rows()[:30]),
}


def assert_clean(record):
    assert record.t == pytest.approx(T, abs=1e-5)
    assert record.u == pytest.approx(U)
    assert record.y == pytest.approx(Y)


@pytest.mark.parametrize("way", SAVED)
def test_it_reads_as_the_clean_file(way):
    assert_clean(read_record(SAVED[way].encode()))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "latin-1"])
def test_encodings(encoding):
    record = read_record(
        file("t (µs),Stellgröße,T (°C)", rows(time=lambda i: f"{1e6 * T[i]:.0f}")).encode(encoding)
    )
    assert_clean(record)
    assert record.columns["output"] == "“T (°C)” (column 3)"


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    "times", [T.tolist(), STAMPS, [s.time() for s in STAMPS], [s - START for s in STAMPS]]
)
def test_a_workbook_with_several_sheets(times):
    data = [["Rig 3"], [], NAMES.split(","), *zip(times, U.tolist(), Y.tolist(), strict=True)]
    other = [NAMES.split(","), *zip(T.tolist(), U.tolist(), (-Y).tolist(), strict=True)]
    content = workbook(Notes=[["operator", "shift 2"], ["gain", 3]], Data=data, Other=other)
    record = read_record(content)
    assert_clean(record)
    assert "“Other”" in record.warnings[0]
    for sheet in ("other", 3, "3"):
        assert read_record(content, sheet=sheet).y == pytest.approx(-Y)
    with pytest.raises(PidlabError, match="only “Notes”, “Data” and “Other”"):
        read_record(content, sheet="Test")


def test_a_lone_output_needs_its_sample_time_and_its_step():
    content = file("temperature", [comma(y) for y in Y]).encode()
    with pytest.raises(PidlabError, match="Give the sample time"):
        read_record(content)
    with pytest.raises(PidlabError, match="Give the size of the step"):
        read_record(content, dt=1.5)
    record = read_record(content, dt=1.5, step=30.5, step_time=15)
    assert (record.t, record.u, record.y) == tuple(map(pytest.approx, (T, U - 10, Y)))


def test_a_step_between_two_rows_keeps_its_time():
    record = read_record(CLEAN.encode(), step=2, step_time=15.7)
    assert record.t[record.u > 0][0] == 15.7


def test_an_input_that_never_changes_needs_its_earlier_value():
    content = file(NAMES, rows()[10:]).encode()
    with pytest.raises(PidlabError, match=r"stays at 40\.5"):
        read_record(content)
    assert read_record(content, input_before=10).input_before == 10


def test_columns_by_name_start_or_number_and_a_doubt_is_voiced():
    content = file(
        "time,power,T1 (°C),T2 (°C)", [f"{row},{y / 2}" for row, y in zip(rows(), Y, strict=True)]
    ).encode()
    assert "could also be “T2 (°C)”" in read_record(content).warnings[0]
    for output in ("t2", "T2 (°C)", 4, "4"):
        record = read_record(content, output=output)
        assert (record.y, record.warnings) == (pytest.approx(Y / 2), ())


def test_runs_missing_cells_disorder_and_coarse_stamps_are_announced():
    assert "2 runs" in read_record(SAVED["a second, shorter run"].encode()).warnings[-1]
    assert len(read_record(SAVED["a second, shorter run"].encode(), run=2).t) == 30
    lines = rows()
    lines[30], lines[40], lines[41] = "45,40.5,#N/A", lines[41], lines[40]
    record = read_record(file(NAMES, lines).encode())
    assert record.t == pytest.approx(np.delete(T, 30))
    assert [note.split()[0] for note in record.warnings] == ["Some", "1"]
    coarse = read_record(file(NAMES, rows(time=lambda i: f"10:00:{i // 4:02}")).encode())
    assert coarse.t == pytest.approx(np.arange(80) / 4)


def test_a_repeated_time_at_the_step():
    record = read_record(file(NAMES, rows()[:10], "15,10,20.25", rows()[10:]).encode())
    assert (record.t[10:12].tolist(), record.u[10:12].tolist()) == ([15, 15], [10, 40.5])


def test_cropping_remembers_the_input_before():
    record = read_record(CLEAN.encode()).crop(15, 60)
    assert (record.t[0], record.t[-1], record.input_before, record.u[0]) == (15, 60, 10, 40.5)


@pytest.mark.parametrize(
    ("content", "reason", "cure"),
    [
        (
            file(NAMES, rows(time=lambda i: f"{i // 60}:{i % 60:02}")),
            "hours:minutes or",
            {"time_unit": "s"},
        ),
        (file("time (ticks),u,y", rows()), "“ticks”", {"time_unit": "ms"}),
        (
            file(NAMES, rows(time=lambda i: f"{45000 + T[i] / 86400:.9f}")),
            "spreadsheet's days",
            {"time_unit": "d"},
        ),
        (
            file(
                "n,u,y",
                [
                    f'{i},{u:.0f},"{1000 + y:,.0f}"'
                    for i, (u, y) in enumerate(zip(U, Y, strict=True))
                ],
            ).replace("n,", "time,"),
            "decimals or thousands",
            {"decimal": "."},
        ),
        (file("sample,power,temperature", rows(time=str)), "sample time", {"dt": 1}),
    ],
)
def test_an_ambiguity_is_refused_until_it_is_settled(content, reason, cure):
    with pytest.raises(PidlabError, match=reason):
        read_record(content.encode())
    assert len(read_record(content.encode(), **cure).t) == 80


@pytest.mark.parametrize(
    ("content", "options", "reason"),
    [
        (b"", {}, "is empty"),
        (NAMES.encode(), {}, "no rows of numbers"),
        (bytes(range(256)) * 9, {}, "neither text nor a workbook"),
        (b"PK\x03\x04broken", {}, "damaged workbook"),
        (b"\xd0\xcf\x11\xe0", {}, "old or a password-protected"),
        (
            file(NAMES, rows(",", lambda i: f"{T[i]:g}".replace(".", ","), comma)).encode(),
            {},
            "both the columns and the decimals",
        ),
        (",".join(map(str, Y)).encode(), {}, "must be a column"),
        (file(NAMES, rows()[8:13]).encode(), {}, "at least 8 rows"),
        (CLEAN.encode(), {"output": "flow"}, "There are “time”"),
        (CLEAN.encode(), {"output": "t"}, "Give its number"),
        (CLEAN.encode(), {"input": 3, "output": 3}, "three different"),
        (CLEAN.encode(), {"step": 1, "input": 2}, "one or the other"),
        (CLEAN.encode(), {"sheet": 1}, "not a workbook"),
        ("no such file.csv", {}, "Cannot read"),
    ],
)
def test_refusals(content, options, reason):
    with pytest.raises(PidlabError, match=reason):
        read_record(content, **options)


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(source.MAX_BYTES + 1)
    with pytest.raises(PidlabError, match="limit of 200 MB"):
        read_record(tmp_path / "huge.csv")


@pytest.mark.slow
def test_any_damage_gives_a_record_or_a_refusal():
    rng, read = random.Random(0), 0
    for _ in range(400):
        text = list(rng.choice(list(SAVED.values()))[: rng.choice([60, 300, 900, 9000])])
        for _ in range(rng.choice([1, 5, 60])):
            text[rng.randrange(len(text))] = rng.choice([*',;\t "\n:-.#e9x', ""])
        try:
            record = read_record("".join(text).encode())
        except PidlabError:
            continue
        read += 1
        assert (np.diff(record.t) >= 0).all()
    assert read > 50


@pytest.mark.parametrize("order", [1, -1])
def test_times_without_a_unit_are_known_to_be_assumed_whichever_row_is_first(order):
    assert read_record("\n".join([NAMES, *rows()[::order]]).encode()).assumes_seconds
    assert not read_record("\n".join([f"time (s){NAMES[4:]}", *rows()]).encode()).assumes_seconds
