"""A rig's other half in the browser, which draws the scene and says how much time has passed.

Nothing happens in a simulation unless the browser asks, so a rig that nobody sees costs nothing.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import anywidget
import numpy as np
import traitlets

from pidlab.kit.guard import Guard
from pidlab.kit.running.rig import Rig
from pidlab.kit.views.basics import looks, script
from pidlab.rig.replay import Replay
from pidlab.rig.simulation import Simulation
from pidlab.support.errors import number

_LONGEST_TICK = 1.0  # seconds; after a stall, the process has waited too


class _Scene(anywidget.AnyWidget):
    _esm = script("plot", "scene", "strip", "rig")
    scene = traitlets.Unicode().tag(sync=True)
    state: Any = traitlets.Dict().tag(sync=True)


class RigView:
    def __init__(self, rig: Rig, guard: Guard, redraw: Callable[[], None]) -> None:
        self._rig, self._guard, self._redraw = rig, guard, redraw
        self.widget = _Scene(scene=rig.scene.markup, **looks("rig"))
        self.widget.on_msg(lambda _, request, __: guard(partial(self._act, request)))
        # A real run goes on in a hidden tab, whose timers are slowed but whose messages are not.
        rig.sampled = lambda: self.widget.send({"call": True})

    def show(self) -> None:
        rig = self._rig
        if not rig.is_ready:
            return
        equipment, orders = rig.loop.equipment, rig.loop.orders
        has_pipe = "data-delay" in rig.scene.markup  # or the browser has no call to know the plant
        self.widget.state = {
            "run": rig.runs,
            "drawn": rig.drawn,
            "isRunning": rig.is_running,
            "isOver": rig.is_over,
            "isReal": rig.is_real,
            "ending": rig.ending,
            "hasHand": rig.has_hand,
            "isReplay": isinstance(equipment, Replay),
            "more": list(rig.more),
            "hand": rig.hand,
            "kick": rig.kick.label if rig.kick and rig.kick.lasts < math.inf else "",
            "speed": 1 if rig.is_real else rig.speed,
            "speeds": sorted(rig.speeds),
            "shades": rig.shades,
            "limits": equipment.limits,
            "rest": equipment.rest,
            "setpoint": None if math.isnan(orders.setpoint) else orders.setpoint,
            "delay": equipment.plant.delay if has_pipe and isinstance(equipment, Simulation) else 0,
            "axes": [[chart.x.ends, chart.y.ends] for chart in (rig.output, rig.input)],
        }

    def _act(self, request: dict[str, Any]) -> None:
        rig, action = self._rig, request.get("do")
        if not rig.is_ready:
            return
        before = rig.runs, rig.is_running, rig.is_shown_how, rig.speed
        if action == "start":
            self._redraw()  # its panel may by now have another process for it
            rig.start()
        if "hand" in request:
            rig.take_hand(number("The input", request["hand"]))
        match action:
            case "pause":
                rig.pause()
            case "restart":
                rig.restart()
            case "kick" if rig.is_running and not rig.is_real:
                rig.loop.kick()
            case "speed" if request.get("value") in rig.speeds:
                rig.speed = request["value"]
            case "leave" if rig.is_real:
                rig.pause("The page was closed.")
        seconds = min(max(number("The time", request.get("seconds", 0)), 0), _LONGEST_TICK)
        rig.advance(seconds * rig.speed)
        if before != (rig.runs, rig.is_running, rig.is_shown_how, rig.speed):
            try:
                self._redraw()
            finally:  # a fault in the panel must not hide how a real run ended
                self.show()
        first = int(request.get("from", 0)) if request.get("run") == rig.runs else 0
        rows = np.array(rig.loop.rows[first:], float).reshape(-1, 5)
        more = (np.resize(x[first : first + len(rows)], len(rows)) for x in rig.more.values())
        news = {"run": rig.runs, "from": first, "more": list(rig.more)}
        self.widget.send(news, [np.column_stack([rows, *more]).astype("<f4").tobytes()])
