import csv
import io
import re

import numpy as np
import pytest

from pidlab import PID, Loop, Plant
from pidlab.methods import compare
from pidlab.methods.search.catalogue import COURSE_METHODS
from tests.references import random_plant

BATCH = [
    "exp(-s)/(100s+1)",
    "exp(-20s)/(s+1)",
    "exp(-s)",
    "1/(s+1)^8",
    "1/((s+1)(0.1s+1))",
    "exp(-s)/s",
    "1/(s(s+1)^2)",
    "exp(-s)/s^2",
    "(1-2s)/(s+1)^3",
    "(1-2s)/((s+1)(0.4s+1))",
    "(6s+1)exp(-s)/((10s+1)(2s+1))",
    "exp(-0.3s)/(s^2+0.2s+1)",
    "exp(-0.1s)/(s-1)",
    "exp(-0.1s)/((5s-1)(0.5s+1))",
    "-3exp(-s)/((5s+1)(s+1))",
    "exp(-0.0001s)/(0.001s+1)^2",
    "1000exp(-20000s)/(100000s+1)",
    "s/(s+1)^2",
    "2",
]


def assert_on_target_or_excused(plant, ms, rows):
    for method in COURSE_METHODS:
        if (row := rows.get(method.name)) is None:
            continue
        assert bool(row.design) != bool(row.reason), method.name
        if row.design:
            found = Loop(plant, row.design.controller).ms
            assert found < (1.01 * ms if method.has_knob else np.inf)
            assert row.at_target == (method.has_knob and found == pytest.approx(ms, rel=0.01))
            assert row.model is not None
            assert row.figures["load_iae"] > 0


@pytest.mark.parametrize("text", BATCH)
@pytest.mark.slow
def test_every_method_meets_the_target_or_says_why_and_none_beats_the_best(text):
    plant = Plant.parse(text)
    rows = compare(plant, ms=1.6)
    assert list(rows) == [method.name for method in COURSE_METHODS]
    assert_on_target_or_excused(plant, 1.6, rows)
    assert any(row.at_target for row in rows.values()) or text in BATCH[-2:]
    for method in COURSE_METHODS:
        best = rows.get(f"best {method.terms}")
        if best and best.design and rows[method.name].at_target:
            assert rows[method.name].figures["load_iae"] > 0.995 * best.figures["load_iae"], (
                method.name
            )


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.slow
def test_random_plants_and_targets(seed):
    rng = np.random.default_rng(seed)
    plant, ms = random_plant(rng, delay=seed % 4), rng.uniform(1.15, 2.5)
    assert_on_target_or_excused(plant, ms, compare(plant, ms, search=False))


def test_names_stay_text_in_a_spreadsheet_and_a_page():
    rows = compare(Plant.parse("-exp(-s)/(s+1)"), search=False, others={"=1+<b>": PID(-0.5, 1)})
    *_, last = table = list(csv.DictReader(io.StringIO(rows.to_csv())))
    assert (last["method"], last["kc"], float(last["ms"])) == (
        "'=1+<b>",
        "-0.5",
        pytest.approx(1.59, abs=0.005),
    )
    assert table[0]["model"] == "'-exp(-s)/(s + 1)"
    assert not re.search(r"(?<!\\)<b>", rows._repr_markdown_())
    assert len(repr(rows).splitlines()) == len(rows) + 1
