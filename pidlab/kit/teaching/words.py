"""The guide and the toolbar as HTML. lectern.js reports a click on any button with `data-do`."""

from collections.abc import Mapping, Sequence
from html import escape

from pidlab.kit.controls import Choice, Control, Slider
from pidlab.kit.markup import symbols
from pidlab.kit.teaching.guide import Guide
from pidlab.kit.teaching.step import CHARTS, PLANT, instruction

_TOOLS = {
    "full": ("Full screen", "Fill the screen with this panel"),
    "link": ("Link", "Copy a link to this panel as it is now"),
    "picture": ("Picture", "Download the charts as a PNG"),
    "data": ("Data", "Download the curves as CSV"),
}


def toolbar(views: Sequence[str], present: str) -> str:
    tabs = "".join(_button("charts", name, name, pressed=name == present) for name in views)
    tools = "".join(_button(name, words, title=title) for name, (words, title) in _TOOLS.items())
    tabs = tabs if views[1:] else ""
    return (
        f'<div class="pidlab-tabs" role="group" aria-label="Charts">{tabs}</div>'
        f'<div class="pidlab-tools">{tools}</div>'
    )


def guide_page(guide: Guide, controls: Mapping[str, Control], scope: str) -> str:
    """`scope` is a class that only this panel has."""
    numbers = "".join(
        _button(
            "step",
            "✓" if index in guide.finished else str(index + 1),
            index,
            pressed=index == guide.index,
            title=f"Step {index + 1}",
        )
        for index in range(len(guide.steps))
    )
    moves = _button("show", "Show me") if guide.is_on_example else ""
    if guide.index + 1 < len(guide.steps):
        words, kind = ("Next →", "primary") if guide.explanation else ("Skip →", "")
        moves += _button("step", words, guide.index + 1, kind=kind)
    listed = "".join(
        f"<li>{symbols(step.ask)} <b>{symbols(instruction(step, controls))}</b></li>"
        for step in guide.steps
    )
    return (
        f'<div class="pidlab-steps"><b>Try this</b><div>{numbers}</div></div>'
        f'<div class="pidlab-words">{_words(guide, controls)}</div>'
        f'<div class="pidlab-moves">{moves}</div><ol class="pidlab-printed">{listed}</ol>'
        f"{_foreground(guide, controls, scope)}"
    )


def _words(guide: Guide, controls: Mapping[str, Control]) -> str:
    step, question = guide.step, f"<p>{symbols(guide.step.ask)}</p>"
    if not guide.is_on_example:
        back = _button("set-up", "Back to the example")
        words = "These steps are about the example, not your plant or file."
        return f"{question}<p><b>{words}</b> {back}</p>"
    if guide.explanation:
        kind, aside = (
            ("past", " (The panel has changed since.)") if guide.has_moved_on else ("told", "")
        )
        told = f"{_verdict(guide)} {symbols(guide.explanation)}{aside}"
        return f'<div class="pidlab-past">{question}</div><p class="pidlab-{kind}">{told}</p>'
    if guide.is_asking:
        guesses = "".join(_button("guess", symbols(x), i) for i, x in enumerate(step.guesses))
        if guide.rewound:
            guesses += f'<span class="pidlab-past">({symbols(_rewound(guide, controls))})</span>'
        return f'{question}<p class="pidlab-guesses"><b>Guess:</b>{guesses}</p>'
    guessed = f"You guess “{symbols(step.guesses[guide.guess])}”. " if guide.guess >= 0 else ""
    task = f"<b>{symbols(instruction(step, controls))}</b>"
    if guide.is_nearly_there:
        guessed = "Nearly: go on to the red mark. "
    if guide.has_run_in_vain:
        guessed = "Not yet. " if step.goal else "That run had other settings than this step needs. "
    if guide.has_strayed:
        task = f"Other controls have moved. {_button('set-up', 'Set this step up again')}"
    return f"{question}<p>{guessed}{task}</p>"


def _verdict(guide: Guide) -> str:
    if not guide.step.guesses:
        return ""
    right = symbols(guide.step.guesses[guide.step.right])
    if guide.guess == guide.step.right:
        return f'<b class="pidlab-guessed">✓ As you guessed: {right}.</b>'
    said = f"You said “{symbols(guide.step.guesses[guide.guess])}”. " if guide.guess >= 0 else ""
    return f"{said}<b>The answer is “{right}”.</b>"


def _foreground(guide: Guide, controls: Mapping[str, Control], scope: str) -> str:
    """Dim the controls that the step does not need, and mark where the others are to go."""
    if guide.explanation or not guide.is_on_example or not guide.step.to or guide.step.goal:
        return ""
    rules = [f".{scope} .pidlab-knob {{ --pidlab-presence: 0.45 }}"]
    for name, value in guide.step.to.items():
        style = "--pidlab-presence: 1;"
        if not guide.is_asking and isinstance(slider := controls.get(name), Slider):
            style += f"--pidlab-marker: block; --pidlab-target: {slider.share_of(float(value)):.2%}"
        elif not guide.is_asking:
            style += "--pidlab-beckon: 2px"
        target = (
            f'[data-value="{escape(str(value))}"]' if name == CHARTS else f".pidlab-knob-{name}"
        )
        rules.append(f".{scope} {target} {{ {style} }}")
    return f"<style>{''.join(rules)}</style>"


def _rewound(guide: Guide, controls: Mapping[str, Control]) -> str:
    if PLANT in guide.rewound:
        return "This step has another plant."
    moved = (controls[name] for name in guide.rewound[:3])
    values = [
        f"{x.symbol} = {x.value:.3g}"
        if isinstance(x, Slider)
        else f"“{x.labels[x.value] if isinstance(x, Choice) else x.value}”"
        for x in moved
    ]
    return f"This step starts from {', '.join(values)}."


def _button(
    action: str,
    markup: str,
    value: object = "",
    *,
    pressed: bool | None = None,
    title: str = "",
    kind: str = "",
) -> str:
    attributes = f'data-do="{action}" data-value="{escape(str(value))}"'
    if pressed is not None:
        attributes += f' aria-pressed="{str(pressed).lower()}"'
    if title:
        attributes += f' title="{title}"'
    if kind:
        attributes += f' class="pidlab-{kind}"'
    return f'<button type="button" {attributes}>{markup}</button>'
