"""Read a column of clock times or date stamps as seconds."""

import re
import warnings

import numpy as np
from numpy.typing import NDArray

from pidlab.identify.reading import cells
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError
from pidlab.support.progress import checkpoint

_DAY = 86400.0
_PIECE = 300_000  # characters
_PARTS = re.compile(r"(\d+):(\d+)(?::(\d+))?(?:[.,:](\d+))?" + f"(?:{cells.HALF_DAY})?")
_DAYS_ELAPSED = re.compile(cells.DAYS_ELAPSED)
_ZONE = re.compile(r"([-+])(\d\d):?(\d\d)$")


def clock_seconds(text: str, unit: float | None) -> Floats:
    """Times of day or elapsed times, carried on past midnight. `unit` is that of a last field."""
    lines = [line.strip() for line in text.split("\n")]
    days = np.zeros(len(lines))
    if "day" in text:
        for i, line in enumerate(lines):
            if elapsed := _DAYS_ELAPSED.match(line):
                days[i], lines[i] = int(elapsed[1]), line[elapsed.end() :]
    parts = [_PARTS.fullmatch(line) for line in lines]
    found = [part for part in parts if part]
    if not found:
        return np.full(len(lines), np.nan)
    short = all(part[3] is None for part in found)
    if short and unit is None:
        if any(part[5] for part in found):
            unit = 60
        elif any(part[4] or int(part[1]) > 24 for part in found):
            unit = 1
        else:
            raise PidlabError(
                f"The time “{found[0][0]}” may be hours:minutes or minutes:seconds. "
                "Give the time unit as min or as s."
            )
    in_seconds = short and unit == 1
    seconds = np.array([_seconds(part, in_seconds) if part else np.nan for part in parts])
    if days.any():
        return np.asarray(seconds + _DAY * days)
    period = 3600 if in_seconds else _DAY
    if (
        not any(part[5] for part in found)
        and not in_seconds
        and 12 * 3600 <= np.nanmax(seconds) < 13 * 3600
    ):
        period = _DAY / 2  # a twelve-hour clock without AM and PM
    known = np.isfinite(seconds)
    steps = np.diff(seconds[known])
    seconds[known] -= period * np.append(
        0, np.cumsum(np.sign(steps) * (np.abs(steps) > 0.9 * period))
    )
    return seconds


def stamp_seconds(text: str) -> tuple[Floats, list[str]]:
    """Dates, with or without a clock, as seconds since the first; and any warning."""
    days: dict[str, int] = {}
    numbers, seconds, start = [], [], 0
    while start <= len(text):
        end = found if (found := text.find("\n", start + _PIECE)) >= 0 else len(text)
        named, which, clocks = _aligned_stamps(text[start:end]) or _stamps(text[start:end])
        numbers.append(np.array([days.setdefault(day, len(days)) for day in named])[which])
        seconds.append(clocks)
        checkpoint((start := end + 1) / len(text))
    readings = [_day_numbers(list(days), day_first) for day_first in (True, False)]
    # A wrong order of day and month puts weeks between two days that follow each other.
    readings.sort(
        key=lambda found: (
            np.isnan(found).sum(),
            np.nanmax(found, initial=0) - np.nanmin(found, initial=1e9),
        )
    )
    best, other = (found - np.nanmin(found, initial=1e9) for found in readings)
    notes = []
    if np.isnan(best).sum() == np.isnan(other).sum() and np.nanmax(np.abs(best - other), initial=0):
        notes.append(
            "The dates can be read day first or month first; the shorter record was taken."
        )
    return best[np.concatenate(numbers)] * _DAY + np.concatenate(seconds), notes


def _stamps(text: str) -> tuple[list[str], NDArray[np.intp], Floats]:
    """The days as written, which of them each line has, and its seconds since midnight."""
    days, seconds = [], []
    for line in text.split("\n"):
        line = line.strip()[:80]
        clock = _PARTS.search(line) if cells.STAMP.fullmatch(line) else None
        zone = _ZONE.search(line[clock.end() :]) if clock else None
        offset = int(zone[1] + "1") * (3600 * int(zone[2]) + 60 * int(zone[3])) if zone else 0
        days.append(
            line[: clock.start()].rstrip("T _,")
            if clock
            else line * bool(cells.DATE.fullmatch(line))
        )
        seconds.append((_seconds(clock, False) if clock else 0.0) - offset)
    distinct, which = np.unique(days, return_inverse=True)
    return distinct.tolist(), which, np.array(seconds)


def _aligned_stamps(text: str) -> tuple[list[str], NDArray[np.intp], Floats] | None:
    """The same, fifty times as fast, if the digits of all lines stand under each other."""
    first = text[: text.find("\n")]
    clock = re.fullmatch(r"([\d./-]{8,10})[T ](\d\d:\d\d:\d\d(?:[.,]\d+)?)Z?", first)
    if not clock or not text.isascii() or (len(text) + 1) % (len(first) + 1):
        return None
    grid = np.frombuffer(f"{text}\n".encode(), np.uint8).reshape(-1, len(first) + 1)
    digits = grid - np.uint8(ord("0"))
    if not np.where(digits[0] < 10, digits < 10, grid == grid[0]).all():
        return None
    worth = [36000, 3600, 0, 600, 60, 0, 10, 1, 0, *0.1 ** np.arange(1, len(clock[2]))]
    days = grid[:, : clock.end(1)].copy().view(f"S{clock.end(1)}").ravel()
    is_new = np.append(True, days[1:] != days[:-1])
    seconds = digits[:, slice(*clock.span(2))] @ np.array(worth[: len(clock[2])], float)
    return days[is_new].astype(str).tolist(), np.cumsum(is_new) - 1, seconds


def packed_seconds(values: Floats) -> Floats | None:
    """Numbers such as 20240305125500 as seconds since the first, if they are all such dates."""
    known = np.isfinite(values)
    packed = values[known]
    if packed.size and packed.max() < 1e12:  # without the seconds
        packed = packed * 100
    if not packed.size or packed.min() < 1990e10 or packed.max() > 2100e10:
        return None
    hours, minutes, seconds = packed // 1e4 % 100, packed // 100 % 100, packed % 100
    if hours.max() > 24 or minutes.max() > 59 or seconds.max() >= 61:
        return None
    distinct, which = np.unique(packed // 1e6, return_inverse=True)
    days = _day_numbers([f"{day:.0f}" for day in distinct], day_first=False)
    if np.isnan(days).any():
        return None
    result = np.full(len(values), np.nan)
    result[known] = (days - days[0])[which] * _DAY + 3600 * hours + 60 * minutes + seconds
    return result


def _seconds(part: re.Match[str], minutes_first: bool) -> float:
    first, second, third, fraction, half = part.groups()
    extra = float(f"0.{fraction}") if fraction else 0.0
    if minutes_first:
        return 60 * int(first) + int(second) + extra
    hours = int(first) % 12 + 12 * (half.lower() == "p") if half else int(first)
    return 3600 * hours + 60 * int(second) + int(third or 0) + extra


def _day_numbers(days: list[str], day_first: bool) -> Floats:
    from dateutil import parser

    def number(day: str) -> float:
        year_first = bool(re.match(r"\d{4}", day))
        try:
            with warnings.catch_warnings(action="ignore"):
                return float(parser.parse(day, dayfirst=day_first and not year_first).toordinal())
        except (ValueError, OverflowError):
            return np.nan

    return np.array([number(day) for day in days])
