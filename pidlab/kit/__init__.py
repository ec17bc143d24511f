"""Build a panel of your own, from the same parts as the course's."""

from pidlab.kit import markup, numbers, styles, widgets
from pidlab.kit.background import Background
from pidlab.kit.cards.progress_box import student_name
from pidlab.kit.cards.worked_example import WorkedExample
from pidlab.kit.charts import frequency
from pidlab.kit.charts.band import show_band
from pidlab.kit.charts.chart import Chart, joined
from pidlab.kit.charts.excess import show_excess
from pidlab.kit.charts.frequency import Bode, GainChart, PhaseChart, SensitivityChart
from pidlab.kit.charts.nyquist import NyquistChart
from pidlab.kit.charts.poles import PoleChart
from pidlab.kit.charts.speed import SpeedChart
from pidlab.kit.charts.speed_view import SpeedView, Sweep
from pidlab.kit.charts.time import TimeChart
from pidlab.kit.controls import Choice, Control, Slider
from pidlab.kit.experiments.contest import Contest, Entrant
from pidlab.kit.experiments.sampled import SampledRun, SampledTest, thinned
from pidlab.kit.experiments.scenario import LoadRun, LoadStep, Run, Scenario, StepRun
from pidlab.kit.experiments.trial import Trial, time_to_settle
from pidlab.kit.fields import Menu, NumberField, TextField
from pidlab.kit.markup import Html
from pidlab.kit.panel import Panel
from pidlab.kit.parts import Group, button
from pidlab.kit.picture.charts import picture
from pidlab.kit.pid_sliders import PidSliders
from pidlab.kit.result import Result, if_unstable
from pidlab.kit.running.rig import Rig
from pidlab.kit.state import Snapshot
from pidlab.kit.styles import Style
from pidlab.kit.teaching import glossary, stored
from pidlab.kit.teaching.step import Step
from pidlab.rig.live import InputStep, Kick, Orders, Signals, Station, run_through
from pidlab.rig.relay import Relay
from pidlab.rig.replay import Replay
from pidlab.rig.simulation import Simulation

__all__ = [
    "Background",
    "Bode",
    "Chart",
    "Choice",
    "Contest",
    "Control",
    "Entrant",
    "GainChart",
    "Group",
    "Html",
    "InputStep",
    "Kick",
    "LoadRun",
    "LoadStep",
    "Menu",
    "NumberField",
    "NyquistChart",
    "Orders",
    "Panel",
    "PhaseChart",
    "PidSliders",
    "PoleChart",
    "Relay",
    "Replay",
    "Result",
    "Rig",
    "Run",
    "SampledRun",
    "SampledTest",
    "Scenario",
    "SensitivityChart",
    "Signals",
    "Simulation",
    "Slider",
    "Snapshot",
    "SpeedChart",
    "SpeedView",
    "Station",
    "Step",
    "StepRun",
    "Style",
    "Sweep",
    "TextField",
    "TimeChart",
    "Trial",
    "WorkedExample",
    "button",
    "frequency",
    "glossary",
    "if_unstable",
    "joined",
    "markup",
    "numbers",
    "picture",
    "run_through",
    "show_band",
    "show_excess",
    "stored",
    "student_name",
    "styles",
    "thinned",
    "time_to_settle",
    "widgets",
]
