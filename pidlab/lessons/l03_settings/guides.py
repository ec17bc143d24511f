"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

HALF_RULE = (
    Step(
        ask="The model may have one lag. Keep the plant's largest, and drop the rest: how does "
        "that model answer a step?",
        replies={
            "too early": "",
            "about right": "The dropped lags and the pipe all take time.",
            "too late": "Dropping a lag can only make it quicker.",
        },
        to={"largest": "to the lag"},
        do="Drag the dot on the longest bar down to the row “model's lag”.",
        then="With $τ$ = {model's lag τ} it ends in the right place, but it starts far too soon. "
        "A controller tuned on it would be much too bold. The other bars have to go somewhere.",
        pin=False,
    ),
    Step(
        start={"largest": "to the lag"},
        ask="Leave the bar of 4 for last. Where do the three small ones belong?",
        replies={
            "to the model's lag": "A small lag hardly changes the shape of the rise.",
            "they are left out": "Then the model would start too soon.",
            "to the dead time": "",
        },
        to={"others": "to the dead time"},
        do="Drag their dot to the row “its dead time”.",
        then="A small lag mostly just makes things late. The model now waits for "
        "$θ$ = {model's dead time θ}, but it is still ahead of the plant.",
        pin=False,
    ),
    Step(
        start={"largest": "to the lag", "others": "to the dead time"},
        ask="The last bar is neither large nor small. Where does it bring the model nearest to "
        "the plant?",
        replies={
            "all in the lag": "That model starts too soon, and is too slow at the end.",
            "half in each": "",
            "all in the dead time": "That model starts too late, and then rises too steeply.",
        },
        to={"second": "half to each"},
        do="Try its dot in each row. Then drop it between the two, to split it.",
        then="Splitting it is a compromise between two errors. The model has $τ$ = {model's lag τ} "
        "and $θ$ = {model's dead time θ}. It starts a little later than the plant, which errs on "
        "the safe side.",
        pin=False,
    ),
)
SIMC = (
    Step(
        ask="Ask for a loop that is three times slower. What do you get in return?",
        replies={
            "a smaller $M_s$": "",
            "a smaller load error": "A slower loop lets a load act for longer.",
            "nothing at all": "Speed is always traded for something.",
        },
        to={"tau_c": 9},
        then="$M_s$ fell from {was Ms} to {Ms}, and the load IAE rose from {was load IAE} to "
        "{load IAE}.",
    ),
    Step(
        ask="Now ask for three times faster. How far does the load IAE fall?",
        replies={
            "to a third": "The wait for the dead time stays, however small $τ_c$ is.",
            "to about two thirds": "",
            "it rises instead": "The loop rings, but it is still a little quicker.",
        },
        to={"tau_c": 1},
        then="The load IAE only went from {was load IAE} to {load IAE}, and $M_s$ is {Ms}. The "
        "dead time cannot be hurried. The new chart shows this bargain for every $τ_c$. Its bend "
        "is near $τ_c$ = $θ$, where you started.",
        reveals=["tradeoff"],
    ),
    Step(
        ask="A derivative can cancel the plant's second lag. What does that do to the curve?",
        replies={
            "the dot moves along it": "Only $τ_c$ does that. A new term opens new bargains.",
            "the whole curve rises": "Cancelling a lag takes lateness out of the loop.",
            "the whole curve drops": "",
        },
        to={"terms": "PID"},
        then="Half of that lag no longer counts as dead time, so the panel has lowered $τ_c$ to "
        "the new $θ$. The load IAE is {load IAE} at an $M_s$ of {Ms}: faster than the PI that you "
        "began with, and safer too.",
        adds=["terms", "Td"],
        pin=False,
    ),
)
REDUCTION = (
    Step(
        ask="The half rule's model is only a rough match. A closer one, the three-point fit, is "
        "laid through the step test itself. What does its loop become?",
        replies={
            "safer": "The half rule's error was on the safe side.",
            "bolder": "",
            "the same": "SIMC's gain follows $τ$/$θ$, and both have changed.",
        },
        to={"rule": "three-point"},
        then="The half rule overstated the dead time, which left a reserve. The loop is now "
        "faster, and $M_s$ on the plant went from {was Ms} to {Ms}.",
        pin=False,
    ),
    Step(
        ask="Someone fits a model by eye, with more lag and less dead time. You will see that its "
        "step test looks passable. What will the loop be like?",
        replies={
            "very fragile": "",
            "sluggish": "More lag and less dead time both raise SIMC's gain.",
            "passable too": "A step test hides errors in the phase, and the loop feels them.",
        },
        to={"lag": 3, "delay": 1},
        then="The model promises $M_s$ = {model: Ms}, and the plant gives {Ms}. Look at the phase "
        "near −180°: that is where a model has to be right.",
        adds=["lag", "delay", "by hand"],
        reveals=["phase"],
        pin=False,
    ),
    Step(
        ask="A tank that fills for as long as the tap is open never settles. What does the half "
        "rule do with its integrator?",
        replies={
            "keeps it": "",
            "counts it as dead time": "Only small lags look like a dead time.",
            "gives up": "An integrator is just a very long lag.",
        },
        to={"plant": "1/(s(s+1)^2)"},
        then="The integrator 1/$s$ counts as an endless lag, and is the one that is kept. Half of "
        "the next lag and all of the last make $θ$ = {delay}.",
        pin=False,
    ),
)
CLASSIC_RULES = (
    Step(
        ask="SIMC and DS-d are given the same $τ_c$, and DS-d swings more. What does a larger "
        "$τ_c$ do for it?",
        replies={
            "it still swings as much": "In every such rule, a larger $τ_c$ means less gain.",
            "it calms down, and slows down": "",
            "it gets an offset": "It keeps its integral, so there is none.",
        },
        to={"tau_c_ratio": 2.5},
        then="DS-d's $M_s$ fell from {was DS-d: Ms} to {DS-d: Ms}. The same $τ_c$ does not mean "
        "the same robustness in two rules.",
        pin=False,
    ),
    Step(
        ask="Ziegler–Nichols joins them, and is the wildest. What does it do on a plant with much "
        "more dead time?",
        replies={
            "it goes unstable": "Its gain falls as the dead time grows.",
            "it stays the wildest": "Its integral time grows with the dead time.",
            "it turns sluggish": "",
        },
        to={"plant": "exp(-20s)/((10s+1)(2s+1))"},
        do="Type the plant exp(-20s)/((10s+1)(2s+1)), and press Enter.",
        then="Ziegler–Nichols' $T_i$ grows with $θ$, to {Ziegler–Nichols: Ti}, and its load IAE "
        "is {Ziegler–Nichols: load IAE} against SIMC's {SIMC: load IAE}. A rule holds for the "
        "plants that it was made on.",
        adds=["Kc", "Ti", "Ziegler–Nichols"],
        pin=False,
    ),
    Step(
        ask="Your turn. AMIGO, the last to join, is calm by design. To be compared with it fairly, "
        "DS-d must be just as robust.",
        to={"tau_c_ratio": 3.2},
        do="Turn the knob until DS-d's $M_s$ is between 1.28 and 1.34.",
        goal={"DS-d: Ms": (1.28, 1.34)},
        then="At $M_s$ = {DS-d: Ms} its load IAE is {DS-d: load IAE}, and AMIGO's is "
        "{AMIGO: load IAE}. At equal robustness, two rules that looked so different are close.",
        adds=["AMIGO"],
        pin=False,
    ),
)
