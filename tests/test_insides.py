"""Where another package's insides have changed, pidlab falls back or says so."""

from types import SimpleNamespace

import ipywidgets
import pytest
import traitlets

from pidlab import PidlabError, insides, panels
from tests.kit.driving import click, curves, messenger


def test_a_missing_name_is_named_with_the_cure():
    with pytest.raises(PidlabError, match=r"ipywidgets has no _dom_classes.*constraints\.txt"):
        insides.css_classes(object, "a")
    assert ipywidgets.HTML(**insides.css_classes(ipywidgets.HTML, "a"))._dom_classes == ("a",)


def test_work_that_waits_to_be_seen_starts_at_once_if_that_cannot_be_told():
    started = []
    insides.when_drawn(widget := ipywidgets.HTML(), lambda: started.append("seen"))
    insides.when_drawn(traitlets.HasTraits(), lambda: started.append("at once"))
    widget.set_state({"_view_count": 1})
    assert started == ["at once", "seen"]


def test_a_widget_without_the_usual_channel_is_left_alone():
    insides.divert_messages(widget := SimpleNamespace(comm=None), lambda *_: True)
    assert widget.comm is None


def test_a_browser_that_cannot_unpack_parcels_is_sent_none():
    panel, sent = panels.SimcKnob(), []
    messenger(panel).send = lambda news, buffers=(): sent.append(news)
    click(panel, "parcels", True)
    click(panel, "parcels", False)
    before = curves(panel)
    panel.set(tau_c=2 * panel.knobs["tau_c"])
    assert curves(panel) != before
    assert sent == []
