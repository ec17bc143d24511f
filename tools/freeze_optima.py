"""Print the optima that two tuning exercises are marked against, as their first release found them.

A better search would move the marks of stored answers, so run this with that release:

    git worktree add ../first 993b7a9 && cp tools/freeze_optima.py ../first
    (cd ../first && python freeze_optima.py) > pidlab/lessons/optima.json
"""

import json
from itertools import product

from pidlab.exercises.registry import find


class LoadedDice:
    """Makes the given picks, and notes how many options each had."""

    def __init__(self, picks):
        self.picks, self.sizes = iter(picks), []

    def pick(self, *options):
        self.sizes.append(len(options))
        return options[next(self.picks, 0)]


def variants(name):
    find(name).make(probe := LoadedDice([]))
    for picks in product(*map(range, probe.sizes)):
        yield find(name).make(LoadedDice(picks))


optima = {
    f"{question.plant}, Ms {question.requirements[0].at_most}": [
        float(f"{value:.3g}") for value in question.optimum()
    ]
    for name in ("best-on-the-circle", "beat-the-rule")
    for question in variants(name)
}
print("{" + ",\n".join(json.dumps({key: optima[key]})[1:-1] for key in optima) + "}")
