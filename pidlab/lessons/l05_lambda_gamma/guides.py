"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

SLOW_POLE = (
    Step(
        ask="After the load, the temperature crawls back for a long time. The left chart has the "
        "loop's three slowest poles, as blue crosses. Which of them makes that tail?",
        guess_on="poles",
        truth=("slowest pole: real", "slowest pole: imaginary"),
        replies={
            "left": "A pole that far left fades within a few minutes.",
            "above": "A pole off the axis would swing, and this tail does not.",
            "below": "A pole off the axis would swing, and this tail does not.",
        },
        then="The tail comes from the pole nearest to zero: the oven's own, at −1/20. Point at "
        "it, and its part of the response lights up. The PI's zero lies on top of it. That hides "
        "it from the set point, which passes through the PI, but not from the load, which does "
        "not.",
    ),
    Step(
        ask="The knob $γ$ puts that pole at −1/$γ$. Move it to the left, to −1/5. What happens to "
        "the tail?",
        replies={
            "it gets shorter": "",
            "it only gets lower": "A pole further left fades sooner, and that shortens the tail.",
            "it starts to swing": "The pole stays on the real axis, so it does not swing.",
        },
        to={"gamma": 5},
        do="Drag the black dot to −0.2, or move $γ$ to 5.",
        then="The load IAE fell from {was load IAE} to {load IAE}. But the PI's zero is now "
        "slower than the pole, and such a zero makes $y$ overshoot. That grew from "
        "{was overshoot (%)} % to {overshoot (%)} %.",
        adds=["gamma"],
        reveals=["overshoot (%)"],
    ),
    Step(
        start={"gamma": 5},
        ask="Move it all the way, to −1. What is the second price, besides overshoot?",
        replies={
            "a lasting offset": "The integral is still there.",
            "a slower start": "The gain goes up, so it starts sooner.",
            "less robustness": "",
        },
        to={"gamma": 1},
        then="The load IAE is down to {load IAE}, but $M_s$ is {Ms}. The design treats the dead "
        "time only roughly, and at this speed it misses its aim: the slow pole stops short of −1, "
        "and the other two have moved towards the axis, and ring.",
        adds=["Ms"],
    ),
)
WEIGHT = (
    Step(
        start={"lam": 1, "gamma": 20},
        ask="The dashed curve is the |$S$| that the weight asks for. What does a small $γ$ ask at "
        "low frequencies?",
        replies={
            "a smaller |$S$|": "",
            "a larger |$S$|": "A small $γ$ makes slow errors count for more.",
            "the same |$S$|": "The second factor of the weight acts just there.",
        },
        to={"gamma": 1},
        then="Scaled by $ρ$, the weight rose there, and |$S$| dropped. The load IAE went from "
        "{was load IAE} to {load IAE}. The true |$S$| parts from the wish where 1 − $θs$ stops "
        "resembling the dead time.",
    ),
    Step(
        start={"lam": 1, "gamma": 20, "charts": "Bode and Nyquist"},
        ask="What does a smaller $γ$ do to the open loop?",
        replies={
            "more gain at low frequencies": "",
            "less gain at high frequencies": "The gain there goes up a little.",
            "more phase at low frequencies": "A stronger integral costs phase.",
        },
        to={"gamma": 3},
        then="The gain curve has risen on the left, which is what fights slow loads. It is paid "
        "for in phase: the curve below sags towards −180°.",
    ),
)
SERVO_REGULATION = (
    Step(
        ask="At one $λ$, the regulator looks far better at loads. Take its extra gain away, so "
        "that both have the same $K_c$. How much of its lead is left?",
        replies={
            "none of it": "Its integral is still far stronger.",
            "most of it": "",
            "the servo now leads": "The servo's slow pole has not moved.",
        },
        to={"match": "equivalent"},
        then="The regulator's $M_s$ fell from {was regulator: Ms} to {regulator: Ms}. Its load "
        "IAE is {regulator: load IAE}, against the servo's {servo: load IAE}. What remains is a "
        "hump in |$T$|, the gain from set point to output, and with it the overshoot.",
        pin=False,
    ),
)
PLANE = (
    Step(
        ask="The dot is a regulator. Keep its $λ$, and go straight up to the servo. What happens "
        "to $M_s$?",
        replies={
            "it falls": "",
            "it stays": "Moving the slow pole took gain, so moving it back gives some up.",
            "it rises": "The servo asks less of the feedback.",
        },
        to={"gamma": 20},
        then="$M_s$ fell from {was Ms} to {Ms}. Each orange curve joins the designs of one $M_s$. "
        "They lean to the left, so a servo can afford a smaller $λ$.",
        reveals=["equal Ms", "lam"],
    ),
    Step(
        start={"lock": "lock Ms"},
        ask="Now $M_s$ is locked, and the dot must stay on its curve. Go up again. Which IAE "
        "changes by the larger factor?",
        replies={
            "the set point's": "That one changes, but by less than a factor of two.",
            "both alike": "The slow pole hurts a load far more than it helps a set point.",
            "the load's": "",
        },
        to={"gamma": 20},
        then="The set-point IAE improved from {was set-point IAE} to {set-point IAE}, but the "
        "load IAE went from {was load IAE} to {load IAE}. Tuning for set points hurts loads more "
        "than the reverse.",
        adds=["lock"],
    ),
    Step(
        start={"lock": "lock Ms"},
        ask="Your turn. The two new numbers say how much worse this design is than the best one on "
        "its curve. Find one that is at most 50 % worse on both.",
        to={"gamma": 7.7},
        do="Drag the dot along its curve.",
        goal={"% worse on set points": (0, 50), "% worse on loads": (0, 50), "ms": (1.5, 1.7)},
        then="This design is {% worse on set points} % worse than the best on set points, and "
        "{% worse on loads} % worse on loads. That is nearly balanced. No design with this "
        "$M_s$ does much better on both.",
        adds=["% worse on set points", "% worse on loads"],
        pin=False,
    ),
)
BALANCE = (
    Step(
        ask="The design on the diamond is equally far from the best on both tasks. Now choose the "
        "square, which is the regulator. It loses nothing on loads. How much more does it lose on "
        "set points?",
        replies={
            "more than it gains on loads": "The curve is steep near the regulator's end.",
            "as much as it gains on loads": "That would be so on a straight line at 45°.",
            "less than it gains on loads": "",
        },
        to={"pick": "Javg"},
        then="The diamond lost a factor of {was Δs} on both tasks. The regulator is only a little "
        "worse on set points, at {Δs}, and wins back the whole loss on loads. That is why "
        "practice tunes for loads.",
        pin=False,
    ),
    Step(
        ask="Take a plant whose lag is only twice its dead time. How large is the conflict?",
        replies={
            "larger than before": "The conflict comes from a slow pole, and this one is not slow.",
            "the same as before": "It depends on how far the pole can be moved.",
            "almost gone": "",
        },
        to={"plant": "exp(-s)/(2s+1)"},
        then="The losses are {Δs} and {Δr}. There is no slow lag worth moving.",
        pin=False,
    ),
    Step(
        start={"beside": "the price of Ms"},
        ask="So far the rivals had the same $M_s$. The new chart's $J$* is the loss against the "
        "best design of any $M_s$. What does a very cautious loop cost?",
        replies={
            "a few percent of error": "Near $M_s$ = 1 the gain has to be very low.",
            "several times the error": "",
            "nothing but patience": "A load acts for as long as you are patient.",
        },
        to={"ms": 1.25},
        then="$J_max$* climbs to {Jmax*}: a load's error is that many times the least that can be "
        "had. Yet both $Δ$ look better, at {Δs}, because this loop's rivals are just as slow.",
        pin=False,
    ),
)
