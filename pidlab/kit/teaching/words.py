"""The guide and the toolbar as HTML. panel.js reports a click on any button with `data-do`."""

from collections.abc import Mapping, Sequence, Set
from html import escape

from pidlab.kit.controls import Choice, Control, Slider
from pidlab.kit.markup import plain, symbols
from pidlab.kit.teaching.guide import Guide
from pidlab.kit.teaching.step import CHARTS, PLANT, Step, instruction
from pidlab.support.rounding import rounded

_TOOLS = {
    "full": ("Full screen", "Fill the screen with this panel"),
    "link": ("Link", "Copy a link to this panel as it is now"),
    "picture": ("Picture", "Download the charts as a PNG"),
    "data": ("Data", "Download the curves as CSV"),
}
_MISSES = {
    "left": "too far left",
    "right": "too far right",
    "above": "too high",
    "below": "too low",
}


def toolbar(views: Sequence[str], present: str, shows_everything: bool | None) -> str:
    """`shows_everything` is None where nothing is ever hidden."""
    tabs = "".join(_button("charts", name, name, pressed=name == present) for name in views)
    tools = "".join(_button(name, words, title=title) for name, (words, title) in _TOOLS.items())
    if shows_everything is not None:
        title = "Every control, curve and number, for free play"
        tools = (
            _button("everything", "Show everything", pressed=shows_everything, title=title) + tools
        )
    tabs = tabs if views[1:] else ""
    return (
        f'<div class="pidlab-tabs" role="group" aria-label="Charts">{tabs}</div>'
        f'<div class="pidlab-tools">{tools}</div>'
    )


def guide_page(guide: Guide, controls: Mapping[str, Control], hidden: Set[str], scope: str) -> str:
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
        f"<li>{symbols(step.ask)} {_boxes(step)}<b>{symbols(instruction(step, controls))}</b></li>"
        for step in guide.steps
    )
    return (
        f'<div class="pidlab-steps"><b>Try this</b><div>{numbers}</div></div>'
        f'<div class="pidlab-words">{_words(guide, controls, hidden)}</div>'
        f'<div class="pidlab-moves">{moves}</div><ol class="pidlab-printed">{listed}</ol>'
        f"{_foreground(guide, controls, scope)}{_options_to_come(controls, hidden, scope)}"
    )


def _boxes(step: Step) -> str:
    """The guesses, to tick on paper."""
    if step.guess_on:
        return "Mark your guess on the chart. "
    return "".join(f"☐\N{NO-BREAK SPACE}{symbols(guess)}\N{EM SPACE}" for guess in step.guesses)


def _words(guide: Guide, controls: Mapping[str, Control], hidden: Set[str]) -> str:
    step, question = guide.step, f"<p>{symbols(guide.step.ask)}</p>"
    if not guide.is_on_example:
        back = _button("set-up", "Back to the example")
        words = "These steps are about the example, not your plant or file."
        return f"{question}<p><b>{words}</b> {back}</p>"
    if guide.explanation and guide.is_withheld:
        return f"{question}<p><b>What has happened, and why?</b> {_button('on', 'Explain')}</p>"
    if guide.explanation:
        kind, aside = (
            ("past", " (The panel has changed since.)") if guide.has_moved_on else ("told", "")
        )
        told = f"{_verdict(guide)} {symbols(guide.explanation)}{aside}"
        return f'<div class="pidlab-past">{question}</div><p class="pidlab-{kind}">{told}</p>'
    if rewound := _rewound(guide, controls, hidden):
        rewound = f' <span class="pidlab-past">({symbols(rewound)})</span>'
    if guide.is_asking:
        guesses = "".join(_button("guess", symbols(x), i) for i, x in enumerate(step.guesses))
        guesses = guesses or "<span>click on the chart.</span>"
        return f'{question}<p class="pidlab-guesses"><b>Guess:</b>{guesses}{rewound}</p>'
    choice = guide.guess.choice
    guessed = f"You guess “{symbols(step.guesses[choice])}”. " if choice >= 0 else ""
    task = f"<b>{symbols(instruction(step, controls))}</b>"
    if unmet := [getattr(controls.get(x), "symbol", f"“{x}”") for x in guide.still_unmet]:
        task += f' <span class="pidlab-past">Not yet met: {symbols(", ".join(unmet))}.</span>'
    if guide.is_passing_the_goal:
        guessed = "That meets the goal, if you let go here. "
    if guide.is_nearly_there:
        guessed = "Nearly: go on to the red mark. "
    if guide.has_run_in_vain:
        guessed = "Not yet. " if step.goal else "That run had other settings than this step needs. "
    if guide.has_strayed:
        task = f"Other controls have moved. {_button('set-up', 'Set this step up again')}"
    return f"{question}<p>{guessed}{task}{rewound if guide.guess.is_made else ''}</p>"


def _verdict(guide: Guide) -> str:
    step, guess = guide.step, guide.guess
    reply = f"{symbols(guess.reply)} " if guess.reply else ""
    if guess.place and guess.miss:
        return f"<b>Your guess is {_MISSES[guess.miss]}.</b> {reply}".strip()
    if guess.place:
        return '<b class="pidlab-guessed">✓ Well guessed.</b>'
    if not step.guesses:
        return ""
    right = symbols(step.guesses[step.right])
    if guess.choice == step.right:
        return f'<b class="pidlab-guessed">✓ As you guessed: {right}.</b>'
    said = f"You said “{symbols(guess.miss)}”. " if guess.miss else ""
    return f"{said}{reply}<b>The answer is “{right}”.</b>"


def _options_to_come(controls: Mapping[str, Control], hidden: Set[str], scope: str) -> str:
    buttons = [
        f".{scope} .pidlab-knob-{name} button:nth-child({place})"
        for name, control in controls.items()
        if isinstance(control, Choice)
        for place, (option, label) in enumerate(control.labels.items(), 1)
        if plain(label) in hidden and option != control.value
    ]
    return f"<style>{', '.join(buttons)} {{ display: none }}</style>" if buttons else ""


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


def _rewound(guide: Guide, controls: Mapping[str, Control], hidden: Set[str]) -> str:
    """Only what the reader can see is named, and only if that is little."""
    if PLANT in guide.rewound:
        return "This step has another plant."
    moved = [controls[x] for x in guide.rewound if plain(x) not in hidden and controls[x].visible]
    values = [f"{x.symbol} = {rounded(x.value):g}" for x in moved if isinstance(x, Slider)]
    values += [f"“{x.labels[x.value]}”" for x in moved if isinstance(x, Choice)]
    if len(values) > 2 or sum(isinstance(x, Choice) for x in moved) > 1:
        return "The controls are set afresh for this step."
    return f"This step starts from {' and '.join(values)}." if values else ""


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
