"""What the lesson's panels ask, and then explain."""

from pidlab.kit import Step

BUDGET = 4.0  # for the goal
_DOT = ("effort", "load IAE")

TANK = (
    Step(
        ask="To make up for the extra stream, the PI must close the valve by one turn. How far "
        "will the wheel travel in all?",
        replies={
            "one turn": "One turn only stops the rise, and would leave the level too high.",
            "a few turns": "",
            "hundreds of turns": "The ripples do reach the wheel, but a PI passes little of them "
            "on.",
        },
        do="Press Start, and watch the wheel and its counter.",
        then="The valve closed further than one turn, to drain the surplus, and then glided back. "
        "That took {PI: needed} turns. The ripples under the float added as much again, making "
        "{PI: travel}.",
        reveals=["PI's run"],
    ),
    Step(
        ask="The next controller adds three derivatives of the level, to see the rise coming. "
        "Its name, “PDA cascade”, is explained below. It has the same $M_s$. How far will its "
        "wheel travel?",
        replies={
            "less than the PI's": "It does act sooner, but a derivative magnifies every ripple.",
            "about ten times as far": "Each derivative magnifies the ripples again, and it has "
            "three.",
            "over a hundred times as far": "",
        },
        to={"family": "PDA"},
        do="Choose “PDA cascade”, and press Start.",
        then="The shaded area has halved, to {PDA cascade: load IAE}. But the wheel travelled "
        "{PDA cascade: travel} turns, of which {PDA cascade: needed} were needed. We call the "
        "needless part the effort.",
        adds=["PDA cascade", "family"],
        reveals=["PDA cascade's run", "effort"],
    ),
    Step(
        start={"family": "PDA"},
        ask="The “PD cascade” has one derivative fewer. What does it give up?",
        replies={
            "most of the buzz, and a little speed": "",
            "half the buzz, and half the speed": "Speed and buzz do not go in step.",
            "most of the speed, and a little buzz": "It is the last derivative that buzzes most.",
        },
        to={"family": "PD"},
        do="Choose “PD cascade”, and press Start. “20×” is quicker.",
        then="The PD cascade's IAE is {PD cascade: load IAE} against {PDA cascade: load IAE}, and "
        "its effort {PD cascade: effort} against {PDA cascade: effort}. So some speed is cheap, "
        "and some is very dear. This lesson is about telling which is which.",
        adds=["PD cascade"],
        reveals=["PD cascade's run"],
    ),
)

_SLOW = 1.52  # the P cascade's τc for Ms = 2
CASCADE = (
    Step(
        start={"family": "P", "tau_c": _SLOW},
        ask="This inner loop has only a P term, with the highest gain that does not overshoot. "
        "Add a D term, which acts on the level's slope. What gain $K_P$ can it then bear?",
        replies={
            "a lower one": "D does add to the push at first, but then it brakes.",
            "the same": "Without D, the gain had to be low because nothing braked in time.",
            "a higher one": "",
        },
        to={"family": "PD"},
        then="D eases off while the level is still on its way, so $K_P$ can go from "
        "{was KP, on the level} to {KP, on the level}. The level arrives sooner than under P "
        "alone, in grey. It overshoots a little, as the rule allows for the filter only roughly.",
        reveals=["KD, on its slope"],
    ),
    Step(
        start={"family": "PD", "tau_c": _SLOW},
        ask="Now add an A term, which acts on the level's acceleration. How much does $K_P$ gain "
        "this time?",
        replies={
            "less than from D": "",
            "as much again": "The dead time is still there, and no term can see through it.",
            "more than from D": "D has already done most of the braking that can be done.",
        },
        to={"family": "PDA"},
        then="$K_P$ goes from {was KP, on the level} to {KP, on the level}: a quarter more, where "
        "D gave nearly a half. Each further term helps less than the one before.",
        adds=["PDA"],
        reveals=["KA, on its acceleration"],
    ),
    Step(
        start={"family": "PDA", "tau_c": _SLOW},
        ask="An outer loop now moves the inner loop's target until the level is on its mark. Its "
        "one knob is $τ_c$, as in SIMC. What does a shorter $τ_c$ do?",
        replies={
            "less IAE, and a lower $M_s$": "A faster loop comes nearer to −1, so it is less "
            "robust.",
            "less IAE, and a higher $M_s$": "",
            "more IAE, and a lower $M_s$": "That is what a longer $τ_c$ does.",
        },
        to={"tau_c": 0.968},
        then="The IAE fell from {was load IAE} to {load IAE}, and $M_s$ rose from {was Ms} to "
        "{Ms}. This is the design that buzzed in the tank. From here on we choose $M_s$, and let "
        "the computer find $τ_c$.",
        adds=["output", "tau_c", "load IAE", "Ms"],
    ),
)

FAMILY_CURVES = (
    Step(
        ask="The PI's run in the tank had an effort of about 1.8 and a load IAE of about 18. "
        "Where does it belong on this chart?",
        guess_on="chart",
        truth=_DOT,
        replies={
            "left": "The effort is read across, and 1.8 is between the marks 1 and 3.",
            "right": "The scale across is logarithmic: 1.8 is just to the right of 1.",
            "above": "The IAE is read upward, and 18 is a little below 20.",
            "below": "The IAE is read upward, and 18 is a little below 20.",
        },
        then="One whole run has become one dot. A lower dot recovers faster, and a dot further "
        "left spares the valve. The best place is the bottom left corner.",
        reveals=["dots"],
    ),
    Step(
        ask="Now retune the PI for more robustness, down to $M_s$ = 1.4. Which way will its dot "
        "go?",
        replies={
            "up and to the left": "",
            "down and to the left": "That would be better on both counts, and robustness is not "
            "free.",
            "up and to the right": "A gentler PI passes less of the ripples to the valve, not "
            "more.",
        },
        to={"ms": 1.4},
        then="Each stop of the slider is a run, and drops a dot. The IAE went from {was load IAE} "
        "to {load IAE}, and the effort from {was effort} to {effort}. We call all the "
        "tunings of one controller its family.",
        adds=["ms"],
        reveals=["PI's curve"],
        pin=False,
    ),
    Step(
        ask="Back at $M_s$ = 2. The P cascade has one derivative more than the PI. Where will its "
        "dot land?",
        guess_on="chart",
        truth=_DOT,
        replies={
            "left": "No derivative calms the valve.",
            "right": "Behind the filter, one derivative passes on very little of the ripples.",
            "above": "At the same $M_s$, a derivative makes the loop faster.",
            "below": "One derivative helps, but not that much.",
        },
        to={"family": "P"},
        then="The P cascade's IAE is {load IAE} against the PI's {was load IAE}, for an effort of "
        "{effort} against {was effort}. Its smaller dots are its own more robust tunings.",
        adds=["family"],
        reveals=["P cascade's curve"],
        pin=False,
    ),
    Step(
        start={"family": "P"},
        ask="The PD cascade has a second derivative. You saw it in the tank. Where will it land?",
        guess_on="chart",
        truth=_DOT,
        replies={
            "left": "The second derivative is not as cheap as the first.",
            "right": "Its wheel trembled, but it did not buzz.",
            "above": "It is faster again than the P cascade.",
            "below": "The dead time sets a limit to what a derivative can buy.",
        },
        to={"family": "PD"},
        then="The IAE is down to {load IAE}, and the effort up to {effort}. On the right, the "
        "valve has begun to tremble.",
        adds=["PD cascade"],
        reveals=["PD cascade's curve"],
        pin=False,
    ),
    Step(
        start={"family": "PD"},
        ask="And the PDA cascade, with a third derivative?",
        guess_on="chart",
        truth=_DOT,
        replies={
            "left": "Remember the counter on the tank: it ran into the hundreds.",
            "right": "It does buzz, but not quite that much.",
            "above": "It is the fastest of the four.",
            "below": "There is little speed left to buy.",
        },
        to={"family": "PDA"},
        then="The IAE is {load IAE}, and the effort {effort}. The dot has moved a little way "
        "down, and a very long way to the right.",
        adds=["PDA cascade"],
        reveals=["PDA cascade's curve"],
        pin=False,
    ),
    Step(
        start={"family": "PDA"},
        ask="How much of the buzzing can you stop by tuning this cascade more gently?",
        replies={
            "half, as with the PI": "For the PI, $M_s$ sets the gain that the ripples meet. Not "
            "here.",
            "all of it": "Even the gentlest tuning keeps the same derivatives.",
            "hardly any of it, however gentle": "",
        },
        to={"ms": 1.4},
        then="The effort went from {was effort} to {effort}. The buzz comes from the inner loop, "
        "which $τ_c$ does not touch. For the same reason the family ends: no $τ_c$ makes it more "
        "robust than the chart says.",
        pin=False,
    ),
)

DERIVATIVE_PRICE = (
    Step(
        ask="The four bold dots have the same $M_s$. From the PI on, each has one derivative "
        "more. Which derivative takes the largest share off the IAE?",
        replies={
            "the first": "",
            "the second": "It takes nearly as much, but the gaps shrink from the start.",
            "the third": "It makes the longest jump, but that is to the right, and not down.",
        },
        then="The three derivatives take off {P cascade: less IAE} %, {PD cascade: less IAE} % "
        "and {PDA cascade: less IAE} %, and multiply the effort by {P cascade: times}, "
        "{PD cascade: times} and {PDA cascade: times}. Each derivative buys less speed than the "
        "one before, for far more effort.",
        reveals=["stairs"],
    ),
    Step(
        ask="A longer filter lag $T_f$ keeps more of the ripples out. Make the PDA cascade's "
        "filter four times as long, and retune it to the same $M_s$. Where will its dot land?",
        guess_on="chart",
        truth=_DOT,
        replies={
            "left": "The filter calms the valve a great deal, but not that much.",
            "right": "The filter is a far stronger knob on the effort than $M_s$ was.",
            "above": "The filter does cost speed, but not that much.",
            "below": "A filter also delays the true signal, just as more dead time would.",
        },
        to={"tf": 0.4},
        then="The effort fell from {was effort} to {effort}, as calm as the PD cascade. But the "
        "IAE rose to {load IAE}, which is slower than the plain PI. The filter has taken back "
        "more than the derivatives bought.",
        adds=["tf"],
        reveals=["the filter's trail"],
        pin=False,
    ),
    Step(
        start={"family": "PD"},
        ask="Try the other way: the PD cascade, with half the filter lag. How does it do against "
        "the PDA cascade?",
        replies={
            "it stays behind": "A lighter filter buys speed too.",
            "it wins, with more buzz": "With a derivative fewer, it can afford less filter.",
            "it wins, and with less buzz": "",
        },
        to={"tf": 0.05},
        then="The PD cascade has an IAE of {load IAE} against {PDA cascade: load IAE}, and an "
        "effort of {effort} against {PDA cascade: effort}. It wins on both counts. That is why "
        "the third derivative is seldom worth having.",
        pin=False,
    ),
    Step(
        ask="Last, buy a better sensor, with a tenth of the noise. Which way do all the dots move?",
        replies={
            "down": "The IAE comes from the load, and the load is the same.",
            "to the left": "",
            "down and to the left": "The IAE comes from the load, and the load is the same.",
        },
        to={"sensor": "quiet"},
        then="The PDA cascade's effort fell from {was effort} to {effort}, and its IAE is still "
        "{load IAE}. All four move alike, so their order stays. But the same valve can now bear "
        "a faster design.",
        adds=["sensor"],
        pin=False,
    ),
)

VALVE_BUDGET = (
    Step(
        ask="All these designs have the usual filter. The upright line is the most effort that a "
        "valve can bear, and the ring is on the fastest dot to its left. Which wins if the valve "
        "can bear 30?",
        replies={
            "a gentler PDA cascade": "All of that family's dots have an effort above 400.",
            "the PD cascade": "",
            "the PI": "The PI is within the budget, but it is not the fastest that is.",
        },
        to={"budget": 30},
        do="Drag the line to the left, to 30.",
        then="The PD cascade wins, with an IAE of {load IAE}. It needs an effort of only {effort}, "
        "and no dot on this chart makes use of the rest of the budget.",
        pin=False,
    ),
    Step(
        start={"budget": 30, "family": "PD"},
        ask="Go on to a very delicate valve, which can bear 1. Which dots will the ring visit on "
        "its way?",
        replies={
            "every one": "The slower PD cascades have a P cascade below and left of them.",
            "only the PIs": "A P cascade is faster, for hardly more effort.",
            "some, but not all of them": "",
        },
        to={"budget": 1},
        do="Drag the line slowly to the left, to 1.",
        then="A dot never wins if another is both lower and further left. The dots that are not "
        "beaten in that way are the front. They stay bold, on a green band. Whatever the budget, "
        "the winner is on the front.",
        reveals=["front"],
        pin=False,
    ),
    Step(
        start={"budget": BUDGET, "family": "PI"},
        ask=f"Your turn. This valve can bear an effort of {BUDGET:g}. The best design is not among "
        f"these dots, for you may now choose the filter too.",
        do="Find the fastest design within the budget. The sentence under the chart says how near "
        "you are.",
        goal="task: done",
        to={"family": "P", "tf": 0.0707},
        then="That is it: an IAE of {load IAE}, for an effort of {effort}. The band is now the "
        "front over all the filters. A lighter filter on a simple controller often beats another "
        "derivative.",
        adds=["family", "ms", "tf"],
        reveals=["every filter"],
        pin=False,
    ),
)

WOBBLING = (
    Step(
        ask="On the right is the tank's true level, under the PDA cascade. After 25 s it looks "
        "still. What will a magnifying glass show?",
        replies={
            "a flat line": "The valve keeps buzzing, and what it lets through ends up in the tank.",
            "a small, endless wobble": "",
            "a slow creep to the mark": "The creep dies away, but something else goes on.",
        },
        to={"zoom": "100"},
        then="The sensor's noise moves the valve, and the valve moves the level. The level's "
        "needless travel adds up to {wobbling} cm. We call that the wobbling.",
        reveals=["wobbling"],
        pin=False,
    ),
    Step(
        start={"zoom": "100"},
        ask="In effort, this cascade is over 200 times as bad as the PI. How bad is it in "
        "wobbling?",
        replies={
            "under 10 times": "",
            "about 200 times too": "The tank adds up the flow, and quick buzzing mostly cancels.",
            "better than the PI": "It answers a load better, but it also answers the noise more.",
        },
        to={"measure": "wobbling"},
        then="These are the same dots at the same heights, but look at the scale across. It has "
        "{wobbling} against the PI's {PI: wobbling}. The tank smooths the buzz, so a trend of "
        "the level hides what the valve goes through. Click the PI to compare.",
        adds=["measure"],
        reveals=["family"],
        pin=False,
    ),
)

SPEED_COST = (
    Step(
        ask="At $w$ = 1 the P cascade has the least $J$. Every design on the dotted line would "
        "tie with it. What does the line do when speed counts for more?",
        replies={
            "it moves to the right": "It always touches the winner. Only its slope can change.",
            "it stands more upright": "An upright line would mean that only the effort counts.",
            "it turns until it lies flatter": "",
        },
        to={"weight": 10},
        then="A flat line means that a little speed is worth much effort. It now touches the PD "
        "cascade first, and the P cascade's $J$ is {P cascade}.",
        pin=False,
    ),
    Step(
        start={"weight": 10, "family": "PD"},
        ask="How much must speed count before the PDA cascade wins?",
        do="Raise $w$ until it does.",
        goal="task: done",
        to={"weight": 25},
        then="It takes a weight of about 23. You would then give 10 times the effort for a tenth "
        "less IAE. Few valves are as cheap as that.",
        pin=False,
    ),
)
