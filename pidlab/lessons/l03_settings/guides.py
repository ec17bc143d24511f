"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

HALF_RULE = (
    Step(
        ask="The model may have one lag. Keep the plant's largest, and drop the rest: how does "
        "that model answer a step?",
        guesses=["too early", "about right", "too late"],
        to={"stage": 1},
        then="With $τ$ = {model's lag τ} it ends in the right place, but it starts far too soon. "
        "A controller tuned on it would be much too bold. The other bars have to go somewhere.",
        pin=False,
    ),
    Step(
        start={"stage": 1},
        ask="The next bar is large enough to matter. Where does it go?",
        guesses=["to the lag", "to the dead time", "half to each"],
        right=2,
        to={"stage": 2},
        then="All to the lag would be too hopeful. All to the dead time would be too gloomy, "
        "since a lag at least weakens the waves that it delays. Now $τ$ = {model's lag τ} and $θ$ "
        "= {model's dead time θ}.",
        pin=False,
    ),
    Step(
        start={"stage": 2},
        ask="And the small ones?",
        guesses=["to the lag", "to the dead time", "they are dropped"],
        right=1,
        to={"stage": 3},
        then="A small lag mostly just makes things late. The model has $τ$ = {model's lag τ} and "
        "$θ$ = {model's dead time θ}, and it starts a little later than the plant, which errs on "
        "the safe side.",
        pin=False,
    ),
)
SIMC = (
    Step(
        ask="Ask for a loop that is three times slower. What do you get in return?",
        guesses=["a smaller $M_s$", "a smaller load error", "nothing"],
        to={"tau_c": 9},
        then="$M_s$ fell from {was Ms} to {Ms}, and the load IAE rose from {was load IAE} to "
        "{load IAE}. The dot slid along a curve of such bargains. You can drag it.",
    ),
    Step(
        ask="Now ask for three times faster. Does the load IAE fall to a third?",
        guesses=["yes", "no, by much less"],
        right=1,
        to={"tau_c": 1},
        then="It only went from {was load IAE} to {load IAE}, and $M_s$ is {Ms}. The dead time "
        "cannot be hurried. The bend of the curve is near $τ_c$ = $θ$, where you started.",
    ),
    Step(
        ask="A derivative can cancel the plant's second lag. What does that do to the curve?",
        guesses=["the dot moves along it", "the whole curve drops"],
        right=1,
        to={"terms": "PID"},
        then="Half of that lag no longer counts as dead time, and $τ_c$ has followed it down. The "
        "load IAE is {load IAE} at an $M_s$ of {Ms}: faster than the PI that you began with, and "
        "safer too.",
        pin=False,
    ),
    Step(
        ask="This PI is $K_c$(11$s$+1)/(11$s$), and the model has 11$s$+1 in its denominator. "
        "What shape is left for the open loop's gain?",
        guesses=["level", "nearly a straight slope", "a hump"],
        right=1,
        to={"charts": "Bode and Nyquist"},
        then="$L$ is about an integrator with a dead time, whatever the plant was. Move $τ_c$: it "
        "only slides the gain curve up and down, and leaves the phase alone.",
        pin=False,
    ),
)
REDUCTION = (
    Step(
        ask="The half rule's model is only a rough match. A closer one passes through two points "
        "of the step test. Is its loop safer?",
        guesses=["safer", "bolder"],
        right=1,
        to={"rule": "three-point"},
        then="The half rule overstated the dead time, which left a reserve. The loop is now "
        "faster, and $M_s$ on the plant went from {was Ms} to {Ms}.",
        pin=False,
    ),
    Step(
        ask="Someone fits a model by eye, with more lag and less dead time. Its step test looks "
        "passable. Will the loop be?",
        guesses=["yes", "no"],
        right=1,
        to={"lag": 3, "delay": 1},
        then="The model promises $M_s$ = {model: Ms}, and the plant gives {Ms}. Look at the phase "
        "near −180°: that is where a model has to be right.",
        pin=False,
    ),
    Step(
        ask="A tank that fills for as long as the tap is open never settles. Can the half rule "
        "still be used?",
        guesses=["yes", "no"],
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
        guesses=["it still swings", "it calms down"],
        right=1,
        to={"tau_c_ratio": 2.5},
        then="Its $M_s$ fell from {was DS-d: Ms} to {DS-d: Ms}. The same $τ_c$ does not mean the "
        "same robustness in two rules.",
        pin=False,
    ),
    Step(
        ask="Ziegler–Nichols is the wildest here. What does it do on a plant with much more dead "
        "time?",
        guesses=["it goes unstable", "it turns sluggish"],
        right=1,
        to={"delay": 20, "plant": "exp(-20s)/((10s+1)(2s+1))"},
        # The slider will do too, but it keeps the short experiment, whose load then comes early.
        do="Type the plant exp(-20s)/((10s+1)(2s+1)), and press Enter.",
        then="Its $T_i$ grows with $θ$, to {Ziegler–Nichols: Ti}, and its load IAE is "
        "{Ziegler–Nichols: load IAE} against SIMC's {SIMC: load IAE}. A rule holds for the plants "
        "that it was made on.",
        pin=False,
    ),
)
