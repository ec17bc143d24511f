"""What each exercise shows, and the marks that it gives. This file also runs under Pyodide."""

import json
import sys

from pidlab.exercises.registry import by_lesson, find, variant

STUDENTS = ("", "Zoë", "s1234567")


def answers_to(question):
    """The right one, and some that are not."""
    right = question.reference()
    if question.kind == "Tune":
        return [{name: x * factor for name, x in right.items()} for factor in (1, 0.97, 1.04)]
    if question.kind == "Calculate":
        return [right, *(str(x) for x in question.slips.values())]
    return [right] if question.kind == "Code" else list(question.replies)


def facts(name, student, answers):
    question = variant(find(name), student, 0)
    shown = [question.text, str(question.plant), *question.hints, question.worked_solution()]
    return [shown, [marked(question, answer) for answer in answers]]


def marked(question, answer):
    try:
        mark = question.mark(answer)
    except ValueError as refusal:
        return str(refusal)
    return [mark.score, mark.feedback]


def everything():
    names = [
        each.name for lesson, own in by_lesson().items() for each in own if lesson in range(12)
    ]
    found = []
    for name in names:
        for student in STUDENTS:
            answers = answers_to(variant(find(name), student, 0))
            found.append([name, student, answers, facts(name, student, answers)])
    return json.loads(json.dumps(found))


def report(expected):
    agreeing = 0
    for name, student, answers, theirs in expected:
        if (ours := facts(name, student, answers)) == theirs:
            agreeing += 1
        else:
            pairs = zip([*ours[0], *ours[1]], [*theirs[0], *theirs[1]], strict=True)
            print(name, student, *(pair for pair in pairs if pair[0] != pair[1]))
    print(f"{agreeing} of {len(expected)} agree on {sys.platform}")
