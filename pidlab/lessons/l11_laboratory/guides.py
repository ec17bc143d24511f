"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

STEP_TEST = (
    Step(
        ask="A careful person tries a small step, for a short time. What will the record show?",
        replies={
            "a small but clean curve": "The sensor is too coarse for so small a rise.",
            "a few stairs, and no end": "",
            "nothing but noise": "It does rise, but not by much.",
        },
        do="Press Start.",
        then="The temperature rose by {run: rise} °C, and the sensor moves in stairs of a third "
        "of a degree. The room drifts too. Press “Fit a model”, and read what it says under the "
        "charts.",
    ),
    Step(
        ask="What would make a record that you can trust?",
        replies={
            "a larger step": "That beats the noise, but without the flat end the gain is unknown.",
            "a longer wait": "That shows the end, but the room drifts meanwhile.",
            "both": "",
        },
        to={"size": 35, "minutes": 15},
        do="Take a step of at least 30 %, for at least 12 minutes, and press Start.",
        goal="run: is ample",
        then="A rise of {run: rise} °C dwarfs the noise and the drift, and the flat end gives the "
        "gain. Read it by eye in the example below, and only then press “Fit a model”.",
    ),
)

RELAY = (
    Step(
        ask="The plant feels mainly the dashed sine in the relay's square wave. That sine's "
        "height, divided by the swing of $y$, is the relay's gain. Double both levels. What does "
        "that gain do?",
        replies={
            "it doubles": "The swing of $y$ doubles as well.",
            "it stays": "",
            "it halves": "The sine's height doubles too.",
        },
        to={"high": 2, "low": -2},
        then="Both doubled, so the ratio is still {ratio Ku}. The relay acts as a gain, and the "
        "swing grows until that gain just sustains it. So it estimates $K_u$, a little below "
        "the true {true: ratio Ku}.",
        reveals=["true"],
    ),
    Step(
        ask="To ignore noise, the relay can wait until $y$ is past the set point by $ε$. What does "
        "that do to the swing?",
        replies={
            "smaller and faster": "The relay now switches later.",
            "larger and faster": "To go further, $y$ needs more time.",
            "larger and slower": "",
        },
        to={"hysteresis": 0.15},
        then="Waiting is more lateness. The period grew from {was period Tu} to {period Tu}, and "
        "the estimate of $K_u$ fell to {ratio Ku}. The error is on the side of less gain.",
        adds=["hysteresis"],
    ),
    Step(
        ask="Now push up harder than down. What more can that tell you?",
        replies={
            "the plant's gain": "",
            "the plant's dead time": "That shows in the period, which you had before.",
            "nothing more at all": "Look at the means of the two signals.",
        },
        to={"high": 2.5},
        then="The means are no longer zero. Over whole swings, a mean passes through the plant "
        "as a constant does, so their ratio, {mean y ÷ mean u}, is the gain $k$.",
        reveals=["mean y ÷ mean u"],
    ),
)

RELAY_TEST = (
    Step(
        ask="The relay heats at 50 % until it is 1.5 °C too warm, and then rests until it is as "
        "much too cold. Where does the temperature turn?",
        replies={
            "at the two grey lines": "The relay switches there, but the heat takes time to arrive.",
            "beyond those lines": "",
            "short of those lines": "The relay does not switch until it has reached them.",
        },
        do="Press Start.",
        then="Heat that is already on its way carries it on. So wide a band gives $K_u$ = "
        "{run: ratio Ku} and $T_u$ = {run: period Tu} s, but much of that swing is the band's.",
    ),
    Step(
        ask="Narrow the band to just over one stair of the sensor. What happens to the estimate "
        "of $K_u$?",
        replies={
            "it rises": "",
            "it stays": "A narrower band makes a smaller swing, from the same power.",
            "it falls": "The estimate is the power divided by the swing.",
        },
        to={"hysteresis": 0.4},
        do="Move $ε$ to 0.4, and press Start.",
        then="Now $K_u$ = {run: ratio Ku} and $T_u$ = {run: period Tu} s. Even this band is a "
        "good part of the swing, so the true $K_u$ is well above that: you err on the safe side. "
        "With no band at all, noise may flick the relay to and fro.",
    ),
)

CLOSED_LOOP = (
    Step(
        ask="The dashed curve is the model's prediction, with a draught at 500 s. After a good "
        "test, how near will the heater come?",
        replies={
            "within a degree": "",
            "several degrees off": "Feedback corrects the model's errors as they appear.",
            "exactly on the curve": "The heater is not quite linear, and the room drifts.",
        },
        do="Press Start.",
        then="The heater is typically {run: gap} °C from the prediction. Feedback corrects a "
        "wrong model as it corrects a draught. Whether these settings do the job is another "
        "matter. You will tune them last.",
    ),
    Step(
        ask="Ziegler and Nichols's PID (ZN) has far more gain. What will take the temperature "
        "furthest from its prediction?",
        replies={
            "the sensor's noise": "That shakes the power, and hardly the temperature.",
            "the room's drift": "The integral removes so slow a load.",
            "the heater's limit": "",
        },
        to={"rule": "Ziegler–Nichols PID"},
        do="Choose “ZN PID”, and press Start.",
        then="The prediction asks for more power than there is. Held to 100 %, the same model "
        "follows the green curve, and so does the heater. See how noise shakes the power.",
        adds=["rule", "kc", "ti", "td", "my own"],
    ),
    Step(
        start={"rule": "Ziegler–Nichols PID"},
        ask="Tyreus and Luyben's PI (TL) comes from the same relay test. What does it trade?",
        replies={
            "calmer power, deeper dip": "",
            "smaller dip, more overshoot": "It has less gain, so the dip grows.",
            "calmer power, smaller dip": "Calm is paid for in speed.",
        },
        to={"rule": "Tyreus–Luyben PI"},
        do="Choose “TL PI”, and press Start.",
        then="With half of ZN PID's gain and no derivative, the power shakes by only "
        "{run: shake (%)} %. But the draught takes it {run: dip (°C)} °C down, further "
        "than under ZN PID.",
    ),
    Step(
        start={"rule": "Tyreus–Luyben PI"},
        ask="Now the job. Keep the curve out of both shaded zones, and the power calm. A rule "
        "alone will seldom do it: try all three sliders.",
        goal="run: does the job",
        to={"kc": 7.5, "ti": 270, "td": 6},
        do="Start from any rule, move the sliders, and press Start.",
        then="The job is done, with an IAE of {run: IAE (°C·s)}. Can you lower that, and "
        "still do the job? When you are content, download the report on your last run.",
        adds=["mode"],
    ),
)
