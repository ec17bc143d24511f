"""Slow work, as it runs in a kernel: under an event loop."""

import asyncio

import pytest

from pidlab import panels
from tests.kit.driving import axes, curves, drawn, engine, markup


async def finished(panel):
    for _ in range(3000):
        if not panel.background.busy:
            assert "<progress" not in markup(panel).rpartition("</style>")[2]
            return
        await asyncio.sleep(0.01)
    raise TimeoutError


def test_sliders_answer_at_once_and_the_charts_fill_in_with_the_last_request():
    async def scene():
        panel = panels.SpeedCharts()
        assert panel.background.busy
        await finished(panel)
        opening_axes = axes(panel)
        for tf in (0.3, 0.2):
            panel.set(tf=tf)
            assert panel.design.knobs["tf"] == tf
            assert "PI" not in drawn(engine(panel).charts[0])
        assert len(panel.background._jobs) == 4  # one for each family, and none for Tf = 0.3
        await finished(panel)
        assert axes(panel) == opening_axes
        return curves(panel)

    waited = panels.SpeedCharts()
    waited.set(tf=0.2)
    assert asyncio.run(scene()) == curves(waited)


def test_the_workbench_draws_its_curves_at_once_and_its_table_when_the_slider_rests():
    knobs = {"rows": "all", "terms": "PI", "ticked": "SIMC PI"}

    async def scene():
        panel = panels.Workbench(**knobs)
        await finished(panel)
        opening = curves(panel)
        panel.set(ms=1.4)
        assert curves(panel) != opening
        assert panel.loop.ms == pytest.approx(1.4, rel=1e-3)
        assert markup(panel).count("<span>1.60</span>") >= 5
        assert "pidlab-behind" in panel.widget._dom_classes
        await finished(panel)
        assert "pidlab-behind" not in panel.widget._dom_classes
        return markup(panel)

    waited = panels.Workbench(**knobs)
    waited.set(ms=1.4)
    assert markup(waited).count("<span>1.40</span>") >= 5
    assert asyncio.run(scene()) == markup(waited)
