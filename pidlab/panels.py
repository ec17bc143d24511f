"""The course's interactive panels. Show one by making it the last line of a notebook cell."""

import sys

from pidlab.homework.page import assignment
from pidlab.kit.cards.card import exercise
from pidlab.kit.cards.progress_box import progress
from pidlab.kit.panel import Panel
from pidlab.kit.teaching.review import review
from pidlab.lessons import tables
from pidlab.lessons.l01_by_hand.dead_time import DeadTime
from pidlab.lessons.l01_by_hand.first_loop import FirstLoop
from pidlab.lessons.l01_by_hand.hand_tuning import DerivativeAction, HandTuning, IntegralAction
from pidlab.lessons.l01_by_hand.open_loop import HeaterStep
from pidlab.lessons.l01_by_hand.returning_wave import ReturningWave
from pidlab.lessons.l01_by_hand.shower import OpenShower, Shower
from pidlab.lessons.l02_robustness.gang_of_four import GangOfFour
from pidlab.lessons.l02_robustness.pade_error import PadeError
from pidlab.lessons.l02_robustness.robustness import GainMargin, PhaseMargin, Robustness
from pidlab.lessons.l02_robustness.sine_test import NyquistPoints, SineTest
from pidlab.lessons.l02_robustness.stabilising_gains import StabilisingGains
from pidlab.lessons.l03_settings.classic_rules import ClassicRules
from pidlab.lessons.l03_settings.half_rule_bars import HalfRule
from pidlab.lessons.l03_settings.reduction import Reduction
from pidlab.lessons.l03_settings.simc_knob import SimcKnob
from pidlab.lessons.l04_art2.art2_knob import Art2Knob
from pidlab.lessons.l04_art2.art2_target import Art2Formula, Art2Target
from pidlab.lessons.l04_art2.beta_alone import BetaAlone
from pidlab.lessons.l04_art2.equal_robustness import EqualRobustness
from pidlab.lessons.l04_art2.families import Art2Families
from pidlab.lessons.l04_art2.setpoint_weight import SetpointWeight
from pidlab.lessons.l05_lambda_gamma.balanced_tuning import BalancedTuning
from pidlab.lessons.l05_lambda_gamma.plane import LambdaGammaPlane
from pidlab.lessons.l05_lambda_gamma.servo_regulation import ServoRegulation
from pidlab.lessons.l05_lambda_gamma.slow_pole import SlowPole
from pidlab.lessons.l05_lambda_gamma.weighted_sensitivity import WeightedSensitivity
from pidlab.lessons.l06_load_shaping.against_horn import ShapingAgainstHorn
from pidlab.lessons.l06_load_shaping.heater import HeaterTest
from pidlab.lessons.l06_load_shaping.ise_map import IseMap
from pidlab.lessons.l06_load_shaping.placement import PolePlacement, ShapingWithDelay
from pidlab.lessons.l06_load_shaping.plateau import Plateau
from pidlab.lessons.l06_load_shaping.shaping import LoadShaping, ShapingTraps
from pidlab.lessons.l07_higher_order.cascade import Cascade
from pidlab.lessons.l07_higher_order.derivative_price import DerivativePrice
from pidlab.lessons.l07_higher_order.family_curves import FamilyCurves
from pidlab.lessons.l07_higher_order.further.excess_movement import ExcessMovement
from pidlab.lessons.l07_higher_order.further.multiple_lag import MultipleLag
from pidlab.lessons.l07_higher_order.further.speed_charts import SpeedCharts
from pidlab.lessons.l07_higher_order.further.speed_weight import FanTest, SpeedWeight
from pidlab.lessons.l07_higher_order.tank import Tank
from pidlab.lessons.l07_higher_order.winners import SpeedCost, ValveBudget
from pidlab.lessons.l07_higher_order.wobbling import Wobbling
from pidlab.lessons.l08_step_test.detuned_loops import DetunedLoops
from pidlab.lessons.l08_step_test.disturbed import DisturbedTest
from pidlab.lessons.l08_step_test.margin_study import DriftSpeed, MarginStudy
from pidlab.lessons.l08_step_test.nomograms import Nomograms
from pidlab.lessons.l08_step_test.own_record import StepTest
from pidlab.lessons.l09_real.dead_sensor import DeadSensor
from pidlab.lessons.l09_real.derivative_filter import DerivativeFilter
from pidlab.lessons.l09_real.live_windup import LiveWindup
from pidlab.lessons.l09_real.manual_switch import ManualSwitch
from pidlab.lessons.l09_real.sampling import Sampling
from pidlab.lessons.l09_real.windup import Windup
from pidlab.lessons.l10_workbench.workbench import GuidedWorkbench, Workbench
from pidlab.lessons.l11_laboratory.closed_loop import HeaterLoop
from pidlab.lessons.l11_laboratory.relay_test import HeaterRelayTest, RelayTest
from pidlab.lessons.l11_laboratory.step_test import HeaterStepTest
from pidlab.lessons.worked import worked_example

__all__ = [
    "Art2Families",
    "Art2Formula",
    "Art2Knob",
    "Art2Target",
    "BalancedTuning",
    "BetaAlone",
    "Cascade",
    "ClassicRules",
    "DeadSensor",
    "DeadTime",
    "DerivativeAction",
    "DerivativeFilter",
    "DerivativePrice",
    "DetunedLoops",
    "DisturbedTest",
    "DriftSpeed",
    "EqualRobustness",
    "ExcessMovement",
    "FamilyCurves",
    "FanTest",
    "FirstLoop",
    "GainMargin",
    "GangOfFour",
    "GuidedWorkbench",
    "HalfRule",
    "HandTuning",
    "HeaterLoop",
    "HeaterRelayTest",
    "HeaterStep",
    "HeaterStepTest",
    "HeaterTest",
    "IntegralAction",
    "IseMap",
    "LambdaGammaPlane",
    "LiveWindup",
    "LoadShaping",
    "ManualSwitch",
    "MarginStudy",
    "MultipleLag",
    "Nomograms",
    "NyquistPoints",
    "OpenShower",
    "PadeError",
    "Panel",
    "PhaseMargin",
    "Plateau",
    "PolePlacement",
    "Reduction",
    "RelayTest",
    "ReturningWave",
    "Robustness",
    "Sampling",
    "ServoRegulation",
    "SetpointWeight",
    "ShapingAgainstHorn",
    "ShapingTraps",
    "ShapingWithDelay",
    "Shower",
    "SimcKnob",
    "SineTest",
    "SlowPole",
    "SpeedCharts",
    "SpeedCost",
    "SpeedWeight",
    "StabilisingGains",
    "StepTest",
    "Tank",
    "ValveBudget",
    "WeightedSensitivity",
    "Windup",
    "Wobbling",
    "Workbench",
    "assignment",
    "exercise",
    "progress",
    "review",
    "tables",
    "worked_example",
]

sys.modules[f"{__name__}.tables"] = tables  # for `from pidlab.panels.tables import ...`
