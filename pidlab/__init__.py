"""Learn PID tuning, with the dead time kept exact."""

from pidlab import exercises, export, helpers, identify, lessons, methods
from pidlab.core.controller import Controller
from pidlab.core.loop import Loop, Sensitivities
from pidlab.core.pid import PID, ParallelForm, SeriesForm
from pidlab.core.plant import Plant
from pidlab.core.sampled.discrete_controller import DiscreteController
from pidlab.core.sampled.discrete_pid import DiscretePID
from pidlab.core.sampled.noise import Noise
from pidlab.core.sampled.runs import SampledResponse, simulate, simulate_pid
from pidlab.core.sampled.shape import tv0, tv1
from pidlab.core.time.response import StepResponse
from pidlab.methods.design import Design
from pidlab.server.request import requested_page
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError
from pidlab.support.page import find_page_with

__all__ = [
    "PID",
    "Cause",
    "Controller",
    "Design",
    "DiscreteController",
    "DiscretePID",
    "Loop",
    "Noise",
    "ParallelForm",
    "PidlabError",
    "Plant",
    "SampledResponse",
    "Sensitivities",
    "SeriesForm",
    "StepResponse",
    "export",
    "helpers",
    "identify",
    "methods",
    "simulate",
    "simulate_pid",
    "tv0",
    "tv1",
]

# The two things that a lower layer needs from a higher one, and may not import.
exercises.registry.start_with(lessons.define_exercises)
find_page_with(requested_page)
