import asyncio
import base64
import csv
import io
import json
import logging
import re
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest

from pidlab import (
    PID,
    DiscretePID,
    Loop,
    Noise,
    PidlabError,
    Plant,
    identify,
    methods,
    simulate_pid,
)
from pidlab.kit.charts.files import curves_csv
from pidlab.lessons.l10_workbench.bench import with_errors
from pidlab.lessons.l10_workbench.gallery import GALLERY
from pidlab.methods import compare
from pidlab.panels import GuidedWorkbench, Workbench
from pidlab.support.folders import lessons_folder
from tests.kit.driving import (
    axes,
    click,
    click_chart,
    comparison,
    curves,
    descendants,
    downloads,
    engine,
    markup,
    named,
    press,
    send_file,
    sliders,
    type_plant,
)

SAMPLES = Path(__file__).parents[2] / "samples"
WHOLE_TABLE = {"rows": "all", "figures": "all"}
SAMPLE = (SAMPLES / "workbench-v1.json").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def no_crash_reaches_the_panels_edge(caplog):
    yield
    assert [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR] == []


@pytest.fixture
def bench():
    return Workbench(**WHOLE_TABLE)


def drawn(panel):
    return {item.name for item in panel.columns[0].items} - {"", "set point", "front", "equal J"}


def dots(panel):
    return {x.name: x for x in panel.columns[0].items if hasattr(x, "marker") and x.x.size == 1}


def download(panel, button):
    panel.set(lower="take away")
    files = downloads(panel)
    press(panel, button)
    (contents,) = files.values()
    return contents


def test_the_table_is_the_comparison_and_the_slider_retunes_it(bench):
    still, opening = axes(bench), curves(bench)
    bench.set(ms=1.9)
    assert axes(bench) == still
    assert curves(bench) != opening
    rows = compare(bench.plant, 1.9)
    for name, cells in comparison(bench).items():
        if name != "by hand":
            assert float(cells[4]) == pytest.approx(rows[name].loop.ms, rel=0.005)
            assert float(cells[8]) == pytest.approx(rows[name].figures["load_iae"], rel=0.005)
    ratio = rows["SIMC PID"].figures["load_iae"] / rows["best PID"].figures["load_iae"]
    assert float(comparison(bench)["SIMC PID"][9]) == pytest.approx(100 * (ratio - 1), rel=0.005)
    assert comparison(bench)["AMIGO PID"][14] == "exp(-3s)/(11s + 1)"


def test_sorting_and_ticking(bench):
    order = list(comparison(bench))
    press(bench, "load IAE")
    rising = [float(cells[8]) for cells in comparison(bench).values()]
    assert rising == sorted(rising)
    named(bench, "AMIGO PID").value = True
    named(bench, "SIMC PID").value = False
    assert drawn(bench) == {"DS-d PID", "AMIGO PID", "best PID"}
    press(bench, "load IAE\N{NO-BREAK SPACE}↑")
    assert [float(cells[8]) for cells in comparison(bench).values()] == rising[::-1]
    press(bench, "load IAE\N{NO-BREAK SPACE}↓")
    assert list(comparison(bench)) == order
    bench.set(kc=1)
    assert "by hand" in drawn(bench)


def test_a_model_error_changes_the_plant_and_not_the_settings(bench):
    bench.set(take="SIMC PID")
    pid = bench.design.controller
    bench.set(gain_error=2, lag_error=0.5, delay_error=1.5)
    true = Loop(Plant.parse("2exp(-3s)/((5s+1)(s+1))"), pid)
    assert bench.design.controller == pid
    assert bench.loop.frequency_response([0.1, 1]) == pytest.approx(
        true.frequency_response([0.1, 1])
    )
    assert "unstable with: SIMC PID" in bench.message
    assert str(with_errors(Plant.parse("(1-s)/(s(4s+1))"), 1, 2, 1)) == "(1 - 2s)/(s (8s + 1))"


def test_the_hardware_switch_limits_the_output(bench):
    bench.set(conditions="limits, noise, sampling", limit=0.9, ticked="SIMC PID, PDA cascade")
    assert [np.abs(mark.y).max() for mark in bench.columns[1].items[:3]] == pytest.approx([0.9] * 3)
    assert "No anti-windup in: PDA cascade." in bench.message


def test_every_method_lies_on_or_above_the_front():
    bench = Workbench(terms="PI", view="front", ticked="SIMC PI, DS-d PI, ART2 PI")
    lines = {mark.name: mark for mark in bench.columns[0].items if mark.x.size > 2}
    best = lines.pop("best PI")
    assert len(lines) == 3
    assert (np.diff(best.y) < 0).all()
    for line in lines.values():
        shared = np.isclose(line.x[:, None], best.x, rtol=1e-3).any(axis=1)
        assert shared.sum() >= 3
        assert (line.y >= 0.999 * np.interp(line.x, best.x, best.y))[shared].all()
    bench.set(view="speed", take="DS-d PI")
    effort = bench.columns[0]
    spots = next(item for item in effort.items if hasattr(item, "notes"))
    index = next(i for i, note in enumerate(spots.notes) if re.match("DS-d PI.*\nMs 1.30", note))
    click_chart(bench, effort, spots.x[index], spots.y[index])
    assert (bench.knobs["ms"], bench.design.method) == (1.3, "DS-d PI")


@pytest.mark.parametrize(
    "text", [entry.text for entry in GALLERY.values()] + ["exp(-s)", "1/(s+1)"]
)
def test_the_gallery_in_every_view_and_at_every_end_of_the_sliders(text):
    async def drive():  # under an event loop the searches wait, and the rest must do without them
        bench = Workbench(text, terms="both", ticked="SIMC PI, λ-γ regulator PID, by hand")
        for view in ("time", "frequency", "front", "noise", "speed"):
            bench.set(view=view)
            assert "by hand" in {mark.name for chart in engine(bench).shown for mark in chart.items}
            assert all(np.isfinite(ends).all() and ends[0] < ends[1] for ends in axes(bench))
        bench.set(view="time", conditions="limits, noise, sampling")
        for end in ("low", "high"):
            bench.set(**{slider.name: getattr(slider, end) for slider in sliders(bench)})
            assert "pidlab-stale" not in bench.widget._dom_classes, bench.message

    asyncio.run(drive())


def test_the_searches_fill_in_afterwards():
    async def drive():
        bench = Workbench(**WHOLE_TABLE)
        assert comparison(bench)["best PID"] == ["Searching…"]
        assert "<progress" in markup(bench)
        while bench.background.busy:
            await asyncio.sleep(0.02)
        assert comparison(bench)["best PID"][4] == "1.60"
        assert "<progress" not in markup(bench)

    asyncio.run(drive())


def test_a_method_that_does_not_apply_says_why(bench):
    type_plant(bench, GALLERY["Reactor: unstable"].text)
    assert "ART2 PID" not in comparison(bench)
    assert "<b>ART2 PID.</b> It cannot be used on this plant, which is unstable." in markup(bench)
    assert bench.knobs["time_unit"] == "min"
    type_plant(bench, "s/(s+1)^2")
    assert bench.message.endswith("The old plant is still shown.")


def test_an_uploaded_step_test_becomes_the_plant(bench):
    record = (lessons_folder() / "records" / "simulated-quiet-heater.csv").read_bytes()
    send_file(bench, "Fit a step test", "<b>.csv", record)
    press(bench, "Use this model")
    found = methods.recommend(identify.read_record(record)).design.controller
    assert (bench.knobs["kc"], bench.knobs["ti"]) == (found.kc, found.ti)
    assert "by hand" in bench.knobs["ticked"]
    assert bench.plant.gain == pytest.approx(1.37, rel=0.05)
    assert "Fitted to &lt;b&gt;.csv" in markup(bench)
    fitted = bench.plant
    send_file(bench, "Fit a step test", "empty.csv", b"")
    assert "empty.csv:" in markup(bench)
    press(bench, "Use this model")
    press(bench, "Back")
    assert bench.plant == fitted
    other = Workbench("1/(s+1)^3")
    other.state = bench.state
    assert other.plant == fitted
    assert ("Fitted to &lt;b&gt;.csv" in markup(other), other.design.controller) == (True, found)
    type_plant(other, "1/(s+1)^3")
    assert "Fitted to" not in markup(other)


def test_editing_the_plant_keeps_what_was_typed(bench):
    typed = {"noise_gain": 8, "time_unit": "h", "sample_time": 0.5, "kc": 1.25, "ms": 1.5}
    bench.set(**typed)
    type_plant(bench, "1.2exp(-2s)/((10s+1)(2s+1))")
    assert bench.knobs.items() >= {**typed, "output_unit": "cm"}.items()


@pytest.mark.slow
def test_what_is_taken_away_is_what_is_advised_unless_an_old_state_said_otherwise(bench):
    bench.set(lower="take away")
    assert "For loads, take DS-d PID" in markup(bench)
    assert "<b>DS-d PID</b>, τc" in markup(bench)
    bench.state = (SAMPLES / "workbench-v2.json").read_text(encoding="utf-8")
    assert "<b>SIMC PID</b>, τc" in markup(bench)


def test_the_forms_carry_units_and_the_code_is_the_chosen_row(bench):
    bench.set(lower="take away", take="DS-d PID", input_unit="<i>$x$", lowest="", sample_time=0.5)
    assert "(&lt;i&gt;$x$/cm)/min" in markup(bench)
    module = {}
    exec(download(bench, "Python class"), module)
    theirs, ours = module["PID"](), DiscretePID(bench.design.controller, 0.5, (-np.inf, 100))
    assert [theirs.step(1, y) for y in (0, 2, -90)] == pytest.approx(
        [ours.step(1, y) for y in (0, 2, -90)]
    )
    assert bench.design.method == "DS-d PID"
    assert b"PID_SAMPLE_TIME 0.5f" in download(bench, "C file")
    bench.set(ms=1.5)
    assert "among your downloads" not in markup(bench)
    bench.set(take="PDA cascade", ms=1.6)
    assert b"NO PROTECTION AGAINST WINDUP" in download(bench, "C file")


def test_the_row_to_take_away_follows_a_change_of_terms(bench):
    bench.set(take="DS-d PID")
    bench.set(terms="PI")
    assert bench.design.method == "DS-d PI"


@pytest.mark.parametrize(("sample_time", "is_warned"), [(0.05, False), (2, True)])
def test_code_for_a_slow_sampling_says_what_that_costs(bench, sample_time, is_warned):
    bench.set(lower="take away", sample_time=sample_time)
    download(bench, "C file")
    assert ("raises Ms from 1.6 to about 2" in markup(bench)) == is_warned


def test_the_code_has_the_sensors_range_or_warns_that_it_lacks_one(bench):
    bench.set(lower="take away")
    download(bench, "Python class")
    assert "A dead sensor" in markup(bench)
    bench.set(lowest_reading=0, highest_reading=110, fail_output=5)
    exec(download(bench, "Python class"), names := {})
    pid = names["PID"]()
    assert [pid.step(50, y) for y in (20, -127, -127, -127)][-1] == 5
    assert "A dead sensor" not in markup(bench)


def test_the_files_hold_what_is_shown(bench):
    bench.set(output_unit="=1+$x^$", take="SIMC PID")
    text = curves_csv(engine(bench).shown)
    columns = {c[0]: c[1:] for c in zip(*csv.reader(io.StringIO(text)), strict=True)}
    t, y = (np.array(columns[f"SIMC PID: {x}"], float) for x in ("time t (min)", "y (=1+$x^$)"))
    assert y[2:200] == pytest.approx(bench.loop.setpoint_step(t[2:200]).y, abs=1e-7)
    rows = csv.DictReader(io.StringIO(download(bench, "Table CSV").decode("utf-8-sig")))
    assert {row["method"] for row in rows} == set(comparison(bench))
    bench.set(view="frequency")
    assert ElementTree.fromstring(download(bench, "SVG")).tag.endswith("svg")
    assert download(bench, "Save").decode() == bench.state


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("version", [1, 2, 3])
@pytest.mark.slow
def test_a_saved_file_opens_whole(bench, version, encoding):
    text = (SAMPLES / f"workbench-v{version}.json").read_text(encoding="utf-8")
    bench.set(lower="take away", noise_gain=5)
    assert bench.knobs["lower"] == "take away"
    send_file(bench, "Open saved", "saved.json", text.encode(encoding))
    now, then = json.loads(bench.state), json.loads(text)
    assert now["plant"] == then["plant"]
    assert now["knobs"].items() >= then["knobs"].items()
    assert (now["knobs"]["noise_rule"] == "any noise gain") == (version == 1)
    assert drawn(bench) >= set(bench.knobs["ticked"].split(", "))


def test_a_version_1_link_opens_the_same_state(bench, monkeypatch):
    bench.state = SAMPLE
    query = "state=" + base64.urlsafe_b64encode(SAMPLE.encode()).decode().rstrip("=")
    monkeypatch.setenv("QUERY_STRING", query)
    assert Workbench().state == bench.state
    for length in range(200, 204):
        monkeypatch.setenv("QUERY_STRING", query[:length])
        assert re.match(".*damaged.*The link was not opened", Workbench().message)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"version": 1', '"version": 99', "newer pidlab"),
        ('"version": 1', '"version": true', "version"),
        ("pidlab-workbench", "other", "not a saved workbench"),
        ('"ms": 1.45,', '"ms": 1.45', "damaged"),
        ('"ms": 1.45', '"ms": NaN', "finite"),
        ('"ms": 1.45', '"ms": [1]', "real number"),
        ('"ms": 1.45', '"ms": ' + "9" * 5000, "finite"),
        ('"ms": 1.45', '"ms": ' + "[" * 5000, "damaged"),
        ('"ms": 1.45', '"speed": 1', "no knob 'speed'"),
        ('"kc": -0.05', '"kc": -Infinity', "finite"),
        ('"ti": 150.0', '"ti": 0', "out of range"),
        ('"take": "SIMC PI"', '"take": "<b>"', "take is one of"),
        ("by hand", "by foot", "lists rows"),
        ('"knobs"', '"knots"', "knobs"),
        ("-0.3exp", "__import__", "_"),
        ('"-0.3exp(-20s)/((180s+1)(30s+1))"', '{"num": "x", "den": [1], "delay": 0}', "num"),
        *(
            ('"-0.3exp(-20s)/((180s+1)(30s+1))"', json.dumps(plant), reason)
            for plant, reason in [
                ({"num": [1], "den": [1] * 3001, "delay": 0}, "the limit is 20"),
                ({"num": [1e200], "den": [1, 1], "delay": 0}, "pass the limits"),
                ({"num": [1], "den": [1, 1], "delay": 1e300}, "pass the limits"),
            ]
        ),
    ],
    ids=range(19),
)
def test_a_bad_file_is_named_and_changes_nothing(bench, old, new, reason):
    bench.set(ms=1.7, kc=2, output_unit="m", lower="take away")
    before = bench.state, curves(bench)
    with pytest.raises(PidlabError, match=reason):
        bench.state = SAMPLE.replace(old, new)
    send_file(bench, "Open saved", "bad.json", SAMPLE.replace(old, new).encode())
    assert bench.message.endswith("Nothing was changed.")
    assert (bench.state, curves(bench)) == before
    assert any(getattr(w, "value", None) == Workbench.example for w in descendants(bench.widget))


def headline(panel):
    return re.sub("<[^>]*>", "", panel._headline.value)


def test_the_headline_names_a_design_and_its_price(bench):
    assert re.match("For loads, take DS-d PID: Kc = 2.73.*14 % above the best PID", headline(bench))


def test_where_no_row_reaches_the_target_the_headline_offers_one_that_can_be_met():
    bench = Workbench("exp(-0.4s)/(s-1)")
    assert "The least that can be had is 1.767" in headline(bench)
    click(bench, "set", unescape(re.search('data-value="([^"]*)', bench._headline.value)[1]))
    assert bench.knobs["ms"] == 1.86
    assert bench.loop.ms == pytest.approx(1.86, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("text", [*(entry.text for entry in GALLERY.values()), "4/((s+4)(s-1))"])
def test_a_plant_opens_on_curves_with_reasons_that_need_no_python(text):
    bench = Workbench(text)
    assert bench.loop.is_stable
    assert "take" in headline(bench)
    widths = {item.name: item.style.width for item in bench.columns[0].items if item.name}
    assert f"take {max(widths, key=widths.get)}" in headline(bench)
    bench.set(take="", rows="all")
    assert (bench.design.method == "PDA cascade") == (text == "exp(-s)/s")
    assert not re.search(r"pidlab\.|tau_c|\blam\b|order=", bench._sheet._absent.value)


def test_equal_settings_are_equally_far_over_one_named_baseline():
    bench = Workbench("2exp(-3s)/(10s+1)", terms="both", **WHOLE_TABLE)
    table = comparison(bench)
    assert table["SIMC PI"][:3] == table["SIMC PID"][:3]
    assert table["SIMC PI"][9] == table["SIMC PID"][9]
    assert named(bench, "% over best PID")


def test_the_speed_chart_agrees_with_the_table_and_with_the_exported_controller():
    bench = Workbench("exp(-s)/s", ms=1.6, terms="PI", view="speed", **WHOLE_TABLE)
    dot = dots(bench)["SIMC PI"]
    assert (f"{dot.y[0]:.3g}", f"{dot.x[0]:.3g}") == tuple(comparison(bench)["SIMC PI"][8:13:4])
    assert dot.y[0] == pytest.approx(19.7, abs=0.05)

    bench, knobs = Workbench(take="SIMC PID", **WHOLE_TABLE), Workbench().knobs
    controller = DiscretePID(bench.design.controller, knobs["sample_time"], (-1e9, 1e9))
    run = simulate_pid(bench.plant, controller, knobs["duration"], load=1, noise=Noise(0.005))
    assert float(comparison(bench)["SIMC PID"][12]) == pytest.approx(run.tv1_u, rel=0.005)


def test_a_saved_picture_stands_alone():
    bench = Workbench(view="speed", ticked="SIMC PID", gain_error=2, delay_error=1.2)
    assert "fragile" in bench.message
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        picture = download(bench, "SVG").decode()
    assert all(words in picture for words in ("SIMC PID", "noise up to", "sample time"))


def titles(panel):
    return [button.description for button in panel._sheet._row_of_titles.children]


def test_it_opens_on_three_curves_and_six_columns_and_the_advised_one_cannot_be_lost():
    bench = Workbench()
    assert drawn(bench) == set(comparison(bench)) == {"DS-d PID", "SIMC PID", "best PID"}
    assert titles(bench) == ["Kc", "Ti", "Td", "Ms", "set-point IAE", "load IAE"]
    bench.set(ticked="ART2 PID")
    assert drawn(bench) == {"DS-d PID", "ART2 PID"}
    assert "β" in titles(bench)


def test_a_ticked_row_that_loses_its_design_stays_and_says_why():
    bench = Workbench(ticked="DS-d PID", noise_gain=10)
    assert "noise gain of 10" in comparison(bench)["DS-d PID"][0]


@pytest.mark.slow
@pytest.mark.parametrize("measure", ["effort", "wobbling"])
def test_no_row_within_the_limits_beats_the_speed_views_front(measure):
    text = GALLERY["Surge tank: integrating"].text
    bench = Workbench(text, terms="both", view="speed", measure=measure, ticked="", **WHOLE_TABLE)
    front = next(item for item in bench.columns[0].items if item.name == "front")
    fair = {name for name, cells in comparison(bench).items() if float(cells[4]) <= 1.61}
    assert len(fair) > 8
    for name in fair - {"by hand"}:
        dot = dots(bench)[name]
        assert not ((dot.x < front.x) & (dot.y < front.y)).any(), name
    assert sum(hasattr(x, "marker") and x.x.size > 1 for x in bench.columns[0].items) == 1


def test_a_design_that_sampling_makes_unstable_is_named_and_does_not_stretch_the_axis():
    bench = Workbench(GALLERY["ART2's four lags"].text, view="speed")
    assert bench.columns[0].x.high < 1e8
    assert "Not drawn" in bench.message


def test_by_hand_takes_either_form_with_beta_and_n():
    bench = Workbench(take="by hand", kp=3, ki=0.25, kd=6, beta=0.5, n=4)
    assert bench.design.controller == PID(3, 12, 2, beta=0.5, n=4)
    bench.set(kp=1.5)
    assert bench.design.controller.to_parallel()[:3] == pytest.approx((1.5, 0.25, 6))
    bench.set(ti=10)
    assert bench.knobs["ki"] == 0.15
    other = Workbench()
    other.state = bench.state
    assert other.design.controller == bench.design.controller


@pytest.mark.parametrize(("preview", "button"), [("Python", "Python class"), ("C", "C file")])
def test_the_preview_is_the_file(bench, preview, button):
    bench.set(preview=preview, time_unit="<b>")
    code = download(bench, button).decode()
    assert unescape(re.search("<pre[^>]*>(.*)</pre>", markup(bench), re.DOTALL)[1]) == code


@pytest.mark.slow
def test_the_lesson_starts_with_two_methods_and_never_lists_raw_knobs():
    bench = GuidedWorkbench(**GuidedWorkbench.steps[0].start)
    assert drawn(bench) == set(comparison(bench)) == {"DS-d PID", "Ziegler–Nichols PID"}
    assert titles(bench) == ["Ms", "set-point IAE", "load IAE"]
    for index in range(len(bench.steps)):
        click(bench, "step", index)
        assert not re.search("“”|“[^”]*PID, ", markup(bench))
