"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

WINDUP = (
    Step(
        ask="The orange loop is unprotected. Take an even weaker heater. When does that loop ease "
        "off?",
        guesses=["when $y$ reaches the set point", "long after that"],
        right=1,
        to={"limit": 0.55},
        then="It stays at the limit for {none: time at umax} s, and the blue one for "
        "{back: time at umax} s. Look at its integral: that climbed far above what the heater can "
        "give, and has to come all the way down.",
        pin=False,
    ),
    Step(
        ask="The blue loop drains its integral while $u$ is at the limit. What if it drains ten "
        "times more slowly?",
        guesses=["it is hardly better than nothing", "it never reaches the set point"],
        to={"tracking_time": 80},
        then="Its overshoot is {back: overshoot (%)} %, against {none: overshoot (%)} % "
        "unprotected. Go the other way, and it resembles the green loop, which just stops its "
        "integral.",
        pin=False,
    ),
    Step(
        start={"limit": 1.4},
        ask="This valve has all the range that it needs, but make it slow. Is there windup?",
        guesses=["no", "yes"],
        right=1,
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
        guesses=["it falls", "it stays", "it rises"],
        right=1,
        to={"derivative_weight": 0},
        then="The peak of $u$ fell from {was peak of u} to {peak of u}, and $M_s$ is still {Ms}. "
        "Like $β$, this weight is outside the loop.",
    ),
    Step(
        start={"derivative_weight": 0, "noise": 0.02},
        ask="Now the sensor is noisy. A larger $N$ smooths less, and gives a truer derivative. Is "
        "it worth it?",
        guesses=["yes", "no"],
        right=1,
        to={"n": 50},
        then="The noise gain went from {was noise gain} to {noise gain}, and $M_s$ only from "
        "{was Ms} to {Ms}. The true $y$ hardly notices. It is the actuator that pays.",
        pin=False,
    ),
)
SAMPLING = (
    Step(
        ask="Let the controller look only once in each dead time. What is that like?",
        guesses=["a lower gain", "more dead time", "noise"],
        right=1,
        to={"sample_time": 3},
        then="The overshoot is {overshoot (%)} %, where a continuous controller has "
        "{continuous: overshoot (%)} %. The held output is on average half a sample old.",
        pin=False,
    ),
    Step(
        ask="This sensor will read 0.9 or 1.2, but never 1. What does the loop do?",
        guesses=["it rests near the set point", "it hunts for ever"],
        right=1,
        to={"resolution": 0.3},
        then="The measured error is never zero, so the integral never rests. No tuning removes "
        "that. With steps of 0.25 the sensor can read exactly 1: try it.",
        pin=False,
    ),
)
MANUAL = (
    Step(
        ask="At the switch, the orange loop kicks the plant. Would it be calm if the operator had "
        "set exactly the right output?",
        guesses=["yes", "no"],
        right=1,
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
        guesses=["it switches off", "it keeps its output", "it gives full power"],
        right=2,
        to={"wire": "breaks"},
        then="The controller believes the reading. It sees water that is far too cold, and heats "
        "as hard as it can. The true $y$ climbs to {y at the end}, and the controller never "
        "learns of it.",
        pin=False,
    ),
    Step(
        start={"wire": "breaks", "defence": "hold"},
        ask="This controller knows that −0.5 is impossible, and keeps its last output. That looks "
        "safe. Is it still safe if the wire breaks while the water is warming up?",
        guesses=["yes", "no"],
        right=1,
        to={"break_time": 3},
        then="The last output was full power, so $y$ climbs to {y at the end}. Keeping the "
        "output is right for one bad reading, and wrong for a sensor that stays dead.",
        pin=False,
    ),
    Step(
        start={"wire": "breaks", "defence": "hold", "break_time": 3},
        ask="Let the controller give up after three bad readings in a row, and switch the heater "
        "off. Where does $y$ end?",
        guesses=["at the set point", "where it started"],
        right=1,
        to={"defence": "off"},
        then="Without a sensor, nothing can hold the set point. The controller can only choose "
        "the harmless way to fail. The water that was already heated still comes down the pipe, "
        "and after that $y$ falls back.",
    ),
)
