"""Play a guide to its end, so that its author meets any mistake before a student does."""

from collections.abc import Iterator

from pidlab.kit.engine import Engine
from pidlab.kit.markup import plain
from pidlab.kit.teaching.guide import Guide
from pidlab.kit.teaching.step import mistake_in, written_at
from pidlab.support.blame import in_one_line


def mistakes_in(guide: Guide, engine: Engine) -> Iterator[str]:
    """Outside a kernel, where slow work is done at once."""
    for index, step in enumerate(guide.steps):
        try:
            guide.turn_to(index)
            guide.take_guess(step.right if step.guesses else -1)
            guide.show_me(at_once=True)
        except Exception as error:
            yield in_one_line(error, written_at(step))
        else:
            if not guide.explanation and (step.to or not step.goal):
                said = "" if engine.result else f" {engine.layout.status.text}"
                yield str(mistake_in(step, f"“Show me” does not complete step {index + 1}.{said}"))
    for name in unknown_names(guide, engine):
        yield f"The guide keeps {name!r} for later, and the panel has nothing of that name."


def unknown_names(guide: Guide, engine: Engine) -> list[str]:
    """Once every step has been played."""
    controls = engine.state.controls
    labels = (x for each in controls.values() for x in getattr(each, "labels", {}).values())
    return sorted(guide.staged - engine.arrivals.met - {*map(plain, [*controls, *labels])})
