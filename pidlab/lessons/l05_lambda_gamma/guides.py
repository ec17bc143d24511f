"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

SLOW_POLE = (
    Step(
        ask="The set point is followed quickly, but after the load $y$ crawls back. That is a "
        "slow pole of the loop, at −1/$γ$. Shorten its lag $γ$. What happens to that tail?",
        guesses=["it gets shorter", "it gets lower, but stays as long"],
        to={"gamma": 5},
        do="Drag the dot to 5, or move $γ$ there.",
        then="The load IAE fell from {was load IAE} to {load IAE}. But look at the left of the "
        "Output chart: the overshoot grew from {was overshoot (%)} % to {overshoot (%)} %.",
    ),
    Step(
        start={"gamma": 5},
        ask="Move it all the way, onto the fast lag. Is there a second price, besides overshoot?",
        guesses=["no", "an offset", "robustness"],
        right=2,
        to={"gamma": 1},
        then="The load IAE is down to {load IAE}, but $M_s$ is {Ms}. The loop even rings, which "
        "two lags cannot: the design only approximates the dead time, and misses its aim at this "
        "speed. The other knob, $λ$, will have to put that right.",
    ),
    Step(
        start={"charts": "Bode and Nyquist"},
        ask="Where in frequency does a smaller $γ$ act?",
        guesses=["more gain at low frequencies", "less gain at high ones"],
        to={"gamma": 3},
        then="The gain curve has risen on the left, which is what fights slow loads. It is paid "
        "for in phase: the curve below sags towards −180°.",
    ),
)
WEIGHT = (
    Step(
        start={"lam": 1, "gamma": 20},
        ask="The dashed curve is the |$S$| that the weight asks for. What does a small $γ$ ask at "
        "low frequencies?",
        guesses=["a smaller |$S$|", "a larger |$S$|"],
        to={"gamma": 1},
        then="Scaled by $ρ$, the weight rose there, and |$S$| dropped. The load IAE went from "
        "{was load IAE} to {load IAE}. The true |$S$| parts from the wish where 1 − $θs$ stops "
        "resembling the dead time.",
    ),
)
SERVO_REGULATION = (
    Step(
        ask="At one $λ$, the regulator looks far better at loads. Take its extra gain away, so "
        "that both have the same $K_c$. Is its lead gone?",
        guesses=["yes", "no, most of it stays"],
        right=1,
        to={"match": "equivalent"},
        then="Its $M_s$ fell from {was regulator: Ms} to {regulator: Ms}. Its load IAE is "
        "{regulator: load IAE}, against the servo's {servo: load IAE}. What remains is a hump in "
        "|$T$|, the gain from set point to output, and with it the overshoot.",
        pin=False,
    ),
)
PLANE = (
    Step(
        ask="Each orange curve joins the designs of one $M_s$. Go straight up, towards the servo. "
        "What happens to $M_s$?",
        guesses=["it falls", "it stays", "it rises"],
        to={"gamma": 20},
        then="It fell from {was Ms} to {Ms}. That is robustness that you did not ask for, and "
        "could spend.",
    ),
    Step(
        start={"lock": "lock Ms"},
        ask="Now $M_s$ is locked, and the dot must stay on its curve. Go up again. Which IAE "
        "changes by the larger factor?",
        guesses=["the set point's", "the load's"],
        right=1,
        to={"gamma": 19},
        then="The set-point IAE improved from {was set-point IAE} to {set-point IAE}, but the "
        "load IAE went from {was load IAE} to {load IAE}. Tuning for set points hurts loads more "
        "than the reverse.",
    ),
)
BALANCE = (
    Step(
        ask="You stand on the diamond, where both losses are equal. The square is best on "
        "average, and here that is the regulator. It removes the loss on loads. What does it add "
        "on set points?",
        guesses=["more than it removes", "as much", "less than it removes"],
        right=2,
        to={"pick": "Javg"},
        then="The diamond lost a factor of {was Δs} on both tasks. The regulator is only a little "
        "worse on set points, at {Δs}, and wins back the whole loss on loads. That is why "
        "practice tunes for loads.",
        pin=False,
    ),
    Step(
        ask="Take a plant whose lag is only twice its dead time. How large is the conflict?",
        guesses=["larger", "the same", "almost gone"],
        right=2,
        to={"plant": "exp(-s)/(2s+1)"},
        then="The losses are {Δs} and {Δr}. There is no slow lag worth moving.",
        pin=False,
    ),
    Step(
        start={"beside": "the price of Ms"},
        ask="So far the rivals had the same $M_s$. The new chart's $J$* is the loss against the "
        "best design of any $M_s$. What does a very cautious loop cost?",
        guesses=["a few percent", "several times the error"],
        right=1,
        to={"ms": 1.25},
        then="$J_max$* climbs to {Jmax*}: a load's error is that many times the least that can be "
        "had. Yet both $Δ$ look better, at {Δs}, because this loop's rivals are just as slow.",
        pin=False,
    ),
)
