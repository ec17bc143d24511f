"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

WINDUP = (
    Step(
        ask="The orange loop is unprotected. Take an even weaker heater. When does that loop ease "
        "off?",
        replies={
            "as $y$ reaches the set point": "There the integral only stops growing.",
            "long after that": "",
            "before the set point": "By then the integral alone is above the limit.",
        },
        to={"limit": 0.55},
        then="The orange loop stays at the limit for {none: time at umax} s, and the blue one for "
        "{back: time at umax} s. Look at the orange integral: it climbed far above what the "
        "heater can give, and has to come all the way down.",
        pin=False,
    ),
    Step(
        ask="The blue loop drains its integral while $u$ is at the limit. What if it drains ten "
        "times more slowly?",
        replies={
            "it is hardly any use": "",
            "it never reaches the set point": "The integral is drained less, so it pushes more.",
            "it works just as well": "The draining must keep up with the filling.",
        },
        to={"tracking_time": 80},
        then="The blue loop's overshoot is {back: overshoot (%)} %, against {none: overshoot (%)} "
        "% unprotected. Go the other way, and it resembles the green loop, which just stops its "
        "integral.",
        pin=False,
    ),
    Step(
        start={"limit": 1.4},
        ask="This valve has all the range that it needs, but make it slow. What does the "
        "unprotected loop do?",
        replies={
            "it winds up all the same": "",
            "it stops short": "The valve gets there in the end.",
            "it just arrives later": "The integral goes on summing while the valve lags behind.",
        },
        to={"rate_limit": 0.03},
        then="Unprotected, the loop overshoots by {none: overshoot (%)} %. A limit on speed winds "
        "the integral up just as a limit on size does, and the same cures work.",
        pin=False,
    ),
)
DERIVATIVE = (
    Step(
        ask="The spike in $u$ is the derivative of the set point's step. Hide the set point from "
        "the derivative. What happens to $M_s$?",
        replies={
            "it falls": "The spike comes from the set point, which is outside the loop.",
            "it stays": "",
            "it rises": "The derivative still sees the measurement.",
        },
        to={"derivative_weight": 0},
        then="The peak of $u$ fell from {was peak of u} to {peak of u}, and $M_s$ is still {Ms}. "
        "The set point comes from outside the loop, so its weight cannot affect the robustness.",
    ),
    Step(
        start={"derivative_weight": 0, "noise": 0.02, "n": 2},
        ask="Now the sensor is noisy, and the derivative is smoothed heavily. A larger $N$ "
        "smooths less, and gives a truer derivative. What changes most?",
        replies={
            "$u$ gets much noisier": "",
            "$y$ gets much noisier": "The plant's lag smooths the noise away.",
            "$M_s$ gets much better": "It gains a little, and that is soon used up.",
        },
        to={"n": 50},
        then="The noise gain went from {was noise gain} to {noise gain}, and $M_s$ only from "
        "{was Ms} to {Ms}. The true $y$ hardly notices. It is the actuator that pays.",
        adds=["n", "noise", "noise gain"],
        pin=False,
    ),
)
SAMPLING = (
    Step(
        ask="Let the controller look only once in each dead time. What is that like?",
        replies={
            "more dead time": "",
            "a lower loop gain": "The held output is as large as before, only older.",
            "more sensor noise": "Each reading is as exact as before.",
        },
        to={"sample_time": 3},
        then="The overshoot is {overshoot (%)} %, where a continuous controller has "
        "{continuous: overshoot (%)} %. The held output is on average half a sample old.",
        pin=False,
    ),
    Step(
        ask="This sensor will read 0.9 or 1.2, but never 1. What does the loop do?",
        replies={
            "it rests near the set point": "The integral rests only at an error of exactly zero.",
            "it hunts for ever": "",
            "it runs away": "Each crossing turns the integral round again.",
        },
        to={"resolution": 0.3},
        then="The measured error is never zero, so the integral never rests. No tuning removes "
        "that. With steps of 0.25 the sensor can read exactly 1: try it.",
        adds=["resolution", "measured"],
        pin=False,
    ),
)
MANUAL = (
    Step(
        ask="At the switch, the orange loop kicks the plant. What if the operator had set exactly "
        "the right output?",
        replies={
            "there would be no kick": "The error was large during the warm-up, whatever it is now.",
            "it would kick downwards": "The water was too cold, so the integral is too high.",
            "it would still kick": "",
        },
        to={"output": 0.5},
        then="$u$ still jumps by {running: bump in u}. The integral has summed the whole error of "
        "the warm-up, though nobody was listening to it.",
        pin=False,
    ),
)
DEAD_SENSOR = (
    Step(
        ask="Here $y$ is 0 for cold water. If the sensor's wire breaks, it reads −0.5, which is "
        "colder still. What does the controller do then?",
        replies={
            "it switches off": "Nothing tells it that the reading is false.",
            "it keeps its last output": "It sees a large error, and acts on it.",
            "it gives full power": "",
        },
        to={"wire": "breaks"},
        then="The controller believes the reading. It sees water that is far too cold, and heats "
        "as hard as it can. The true $y$ climbs to {y at the end}, and the controller never "
        "learns of it.",
        pin=False,
    ),
    Step(
        start={"wire": "breaks", "defence": "hold"},
        ask="This controller knows that −0.5 is impossible, and keeps its last output. What if the "
        "wire breaks while the water is still warming up?",
        replies={
            "it heats far beyond the set point": "",
            "it stays where it is": "The output that it keeps is not the one for staying.",
            "it ends at the set point": "The early output is more than the set point needs.",
        },
        to={"break_time": 3},
        do="Drag the black dot to the left, into the time of full power.",
        goal={"u at the end": (0.97, 1)},
        then="The last output was full power, so $y$ climbs to {y at the end}. Keeping the "
        "output is right for one bad reading, and wrong for a sensor that stays dead.",
        adds=["break_time", "defence"],
        pin=False,
    ),
    Step(
        start={"wire": "breaks", "defence": "hold", "break_time": 3},
        ask="Let the controller give up after three bad readings in a row, and switch the heater "
        "off. Where does $y$ end?",
        replies={
            "at the set point": "With the heater off, nothing holds it there.",
            "where it started": "",
            "where the wire broke": "The water cools again.",
        },
        to={"defence": "off"},
        then="Without a sensor, nothing can hold the set point. The controller can only choose "
        "the harmless way to fail. The water that was already heated still comes down the pipe, "
        "and after that $y$ falls back.",
        adds=["switch off"],
    ),
    Step(
        start={"wire": "breaks", "defence": "hold", "break_time": 3},
        ask="Your turn. Keeping the last output is safe if the loop had nearly settled. How early "
        "may the wire break, for $y$ to end below 1.2?",
        to={"break_time": 11.5},
        do="Find such a time, no later than 12.",
        goal={"break_time": (0, 12), "y at the end": (0.8, 1.2)},
        then="At {break_time} it ends at {y at the end}. But nobody can choose when a wire breaks, "
        "and the next load would go unanswered. So give every controller a safe output to fall "
        "back on.",
        pin=False,
    ),
)
LIVE = (
    Step(
        ask="The heater starts from cold, so the power goes to 100 %. When will it come down "
        "again?",
        replies={
            "before the set point is reached": "By then the integral alone asks for more than 100 "
            "%.",
            "just as the set point is reached": "There the integral only stops growing.",
            "long after the set point": "",
        },
        do="Press Start, and watch the column marked “integral”.",
        then="The integral filled to {fullest integral (%)} %, although the heater could give only "
        "100. It drains only while the water is too hot, so the temperature overshot by "
        "{overshoot (°C)} °C. This is windup.",
    ),
    Step(
        ask="The first cure is clamping: stop integrating while the power is at its limit. What "
        "will the column do at first?",
        replies={
            "stay empty for a while": "",
            "fill as far as 100 %": "The P term alone puts the power at its limit.",
            "fill, but more slowly": "Clamping does not slow the integral. It stops it.",
        },
        to={"cure": "clamping"},
        do="Choose “clamping”, and press Start.",
        then="The integral waited until the power had left its limit, and never passed "
        "{fullest integral (%)} %. The overshoot is {overshoot (°C)} °C.",
        adds=["cure"],
    ),
    Step(
        ask="The second cure, back-calculation, drains the integral by whatever the heater could "
        "not give. What will the column do now?",
        replies={
            "stay empty": "The error still fills it, while the shortfall drains it.",
            "fill, but not past 100 %": "",
            "fill as high as with no cure": "The fuller it gets, the faster it is drained.",
        },
        to={"cure": "back-calculation"},
        do="Choose “back-calculation”, and press Start.",
        then="The integral reached {fullest integral (%)} %, and the overshoot is "
        "{overshoot (°C)} °C. The integral is already about where it will be needed when the "
        "water arrives.",
        adds=["back-calculation"],
    ),
    Step(
        start={"mode": "manual"},
        ask="Now you are the operator, and there is no cure. You warm the heater up by hand, and "
        "then hand over. What does the power do at the switch?",
        replies={
            "it carries on smoothly": "The integral has been summing your error all along.",
            "it drops to zero": "The water was too cold for most of the time.",
            "it jumps to its limit": "",
        },
        do="Set the power to between 80 and 88 %. When the water is warm, choose “automatic”, and "
        "let the run end.",
        goal="run: handed over with none",
        then="The power jumped by {run: bump} %. Nobody was listening to the integral, and it "
        "filled to {fullest integral (%)} % all the same.",
        adds=["mode"],
    ),
    Step(
        start={"mode": "manual", "cure": "back-calculation"},
        ask="Do the same with a cure switched on. In manual, this controller then keeps its "
        "integral in step with your hand.",
        do="Set the power to between 80 and 88 %. When the water is warm, choose “automatic”, and "
        "let the run end.",
        goal="run: handed over with back-calculation",
        then="The power jumped by {run: bump} %. The controller was already asking for just what "
        "you were giving, so the switch is bumpless.",
    ),
)
