"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

_UNWEIGHTED: dict[str, float | str] = {"terms": "PID", "beta": 1}
SETPOINT_WEIGHT = (
    Step(
        start=_UNWEIGHTED,
        ask="The valve is asked for far more than 100 %. Let the P term see only a quarter of the "
        "set point. What happens to the load response?",
        replies={
            "it gets slower": "The feedback has not changed.",
            "it gets larger": "A load never passes through $β$.",
            "nothing at all": "",
        },
        to={"beta": 0.25},
        then="The peak of $u$ fell from {was peak u (%)} % to {peak u (%)} %, and the overshoot "
        "from {was overshoot (%)} % to {overshoot (%)} %. The right-hand chart has not moved at "
        "all.",
        pin=False,
    ),
    Step(
        start={"terms": "PID", "beta": 1, "charts": "Bode and Nyquist"},
        ask="Here is the same loop in frequency. Which margin does $β$ change?",
        replies={
            "neither of them": "",
            "the gain margin": "The gain round the loop is $K_c$, whatever $β$ is.",
            "the phase margin": "$β$ is outside the loop, so it delays nothing in it.",
        },
        to={"beta": 0},
        then="Nothing moved, and $M_s$ is still {Ms}. A wave on its way round the loop never "
        "passes $β$.",
    ),
    Step(
        start=_UNWEIGHTED,
        ask="If $β$ is free, why not take 0?",
        replies={
            "$y$ keeps an offset": "The integral still sees the whole error.",
            "$y$ gets slow": "",
            "the loop gets fragile": "$M_s$ does not depend on $β$.",
        },
        to={"beta": 0},
        then="The integral still sees the whole error, so $y$ does arrive. But $u$ has no jump to "
        "start it, and the set-point IAE is {set-point IAE} in place of {was set-point IAE}.",
        pin=False,
    ),
)
KNOB = (
    Step(
        ask="With $α$ = 0.5 the closed loop is twice as fast as the plant. What does 0.8 do?",
        replies={
            "safer and slower": "",
            "safer and faster": "Robustness and speed pull against each other.",
            "bolder and faster": "A larger $α$ asks for longer lags.",
        },
        to={"tau_c": 0.8},
        then="$M_s$ fell from {was Ms} to {Ms}, and the load IAE grew from {was load IAE} to "
        "{load IAE}. As always, that is given for a load of one, so it is a tenth of the shaded "
        "area.",
    ),
    Step(
        ask="The design asks for a response that does not swing, and at $α$ = 0.5 it nearly gets "
        "one. What does it deliver at 0.25?",
        replies={
            "the same shape, sooner": "That would need formulas that treat the dead time exactly.",
            "a slower response": "The gain does go up.",
            "a response that swings more": "",
        },
        to={"tau_c": 0.25},
        then="The response swings, and $M_s$ is {Ms}. The formulas treat the dead time only "
        "roughly, which will not do for so fast a loop. So the authors advise only the green "
        "range of the new chart, from 0.5 up. You can drag its dot.",
        reveals=["robustness"],
    ),
)
TARGET = (
    Step(
        ask="Now name the robustness, and let the panel find $α$. It works on the model. Ask for "
        "$M_s$ = 1.3: what will the true plant have?",
        replies={
            "exactly that": "The model has one lag, and the plant has four.",
            "a little less, so safer": "",
            "much more, so less safe": "The model's dead time stands for small lags, which are "
            "kinder.",
        },
        to={"ms": 1.3},
        then="The true plant has $M_s$ = {Ms on the plant}. $α$ went from {was α} to {α}, the "
        "fastest design that is safe enough on the model. The new chart gives it for every "
        "target. Its level end is where $α$ stops at the lowest advised value.",
        reveals=["answers", "Ms on the plant"],
        pin=False,
    ),
)
FAMILIES = (
    Step(
        ask="Keep $α$, and give the plant much more dead time. What happens to $M_s$?",
        replies={
            "it rises": "",
            "it stays": "The rule allows for the dead time, but only roughly.",
            "it falls": "The gain is lowered, but not by enough.",
        },
        to={"delay_ratio": 1.5},
        then="The rule lowers the gain from {was k·Kc} to {k·Kc}, and yet $M_s$ goes from "
        "{was Ms} to {Ms}. So the least safe $α$ grows with $τ_o$, nearly along a straight line.",
        pin=False,
    ),
)
CONTEST = (
    Step(
        ask="All three have $M_s$ = 2. Only ART2 stays within the valve's range, and only ART2 "
        "has a $β$ so far. Give the other two $β$ = 0.2. What happens to their peaks in $u$?",
        replies={
            "they hardly change": "Most of each peak is the P term's jump, and $β$ scales that.",
            "they nearly halve": "",
            "they vanish altogether": "The integral still has to drive the valve past its end "
            "value.",
        },
        to={"rival_beta": 0.2},
        then="DS-d's peak fell from {was DS-d: peak u (%)} % to {DS-d: peak u (%)} %. So ART2's "
        "gentleness was mostly $β$, which any controller can have.",
        pin=False,
    ),
    Step(
        start={"rival_beta": 0.2},
        ask="That leaves the loads, on which $β$ has no effect. At this equal $M_s$, which of the "
        "three lets a load do the least harm?",
        replies={
            "ART2": "Its PID has the weakest integral action of the three.",
            "SIMC": "SIMC is designed for set points first.",
            "DS-d": "",
        },
        then="DS-d's load IAE is {DS-d: load IAE}, against SIMC's {SIMC: load IAE} and ART2's "
        "{ART2: load IAE}. Equal robustness does not make equal loops.",
        reveals=["load", "load IAE"],
    ),
    Step(
        start={"rival_beta": 0.3},
        ask="Your turn. Keep all three valves at or below 100 %, with a target $M_s$ of 1.6 or "
        "more.",
        to={"ms": 1.6, "rival_beta": 0.1},
        do="Use both sliders.",
        adds=["ms"],
        goal={
            "ms": (1.6, 2),
            "ART2: peak u (%)": (0, 100),
            "DS-d: peak u (%)": (0, 100),
            "SIMC: peak u (%)": (0, 100),
        },
        then="For the rivals you had to search, and found $β$ = {rival_beta}. ART2 worked its own "
        "out. Given a $β$, DS-d is as gentle as ART2, and still the fastest.",
        pin=False,
    ),
)
BETA_ALONE = (
    Step(
        ask="The set point steps up. The power runs into its limit, and the temperature "
        "overshoots. Let the P term see only a fifth of the set point. What happens to the power?",
        replies={
            "it no longer reaches its limit": "",
            "it ends at a lower level": "The integral sees the whole error, and ends at what is "
            "needed.",
            "it hits its limit later": "The integral takes over gradually, so the power peaks "
            "below the limit.",
        },
        to={"beta": 0.2},
        then="The heater was at full power for {was seconds at full power} s, and now for "
        "{seconds at full power} s. The overshoot fell from {was overshoot (%)} % to "
        "{overshoot (%)} %.",
        reveals=["dip after the load (°C)"],
    ),
    Step(
        start={"beta": 0.2},
        ask="Later, colder water comes in, which is a load. Go back to $β$ = 1. What happens to "
        "the dip after that load?",
        replies={
            "it gets shallower": "That would take more feedback, and $β$ touches only the set "
            "point.",
            "it gets deeper": "The set point does not move at that moment, so $β$ has nothing to "
            "act on.",
            "nothing": "",
        },
        to={"beta": 1},
        then="The dip is {dip after the load (°C)} °C, as before, and $M_s$ is still {Ms}. A wave "
        "on its way round the loop never passes $β$. So $β$ costs neither robustness nor load "
        "rejection.",
        adds=["Ms"],
    ),
    Step(
        start={"beta": 0.5},
        ask="If $β$ is free, why not take 0?",
        replies={
            "an offset stays": "The integral still sees the whole error.",
            "the rise is slow": "",
            "the loop gets fragile": "$M_s$ does not depend on $β$.",
        },
        to={"beta": 0},
        then="The power has no jump to start it, so the temperature needs {run: rise time} s for "
        "nine tenths of the way, against {was run: rise time} s with $β$ = 0.5, in grey. Take the "
        "largest $β$ that the actuator and the overshoot allow.",
    ),
)
FORMULA = (
    Step(
        start={"terms": "PID", "ms": 2},
        ask="The authors' formula for the $α$ of a PID ignores the dead time. What will it make of "
        "a target of 2, on a plant with a long one?",
        replies={
            "it meets the target": "A longer dead time needs a larger $α$, and the formula does "
            "not know that.",
            "it is too timid": "Ignoring lateness errs on the other side.",
            "it is a good deal too bold": "",
        },
        to={"plant": "exp(-s)/((s+1)(0.15s+1))", "ms": 2},
        do="Type the plant exp(-s)/((s+1)(0.15s+1)), and press Enter.",
        then="Their formula gives $M_s$ = {estimate: Ms on the model}, well past the target. Our "
        "search stops at the fastest $α$ that they advise, with $M_s$ = {Ms on the model}. A "
        "fitted formula is a first guess.",
        pin=False,
    ),
)
