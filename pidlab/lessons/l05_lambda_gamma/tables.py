"""The slides' guidelines and automatic rules, recomputed."""

from pidlab import Loop, Plant
from pidlab.identify import first_order
from pidlab.kit import Html
from pidlab.lessons.l05_lambda_gamma import printed
from pidlab.lessons.recomputed import beside, recomputed
from pidlab.methods import lambda_gamma


def guidelines_table() -> Html:
    """Return the slides' table of balanced λ and γ for one lag, at Ms = 1.6."""
    rows = []
    for ratio, pairs in printed.GUIDELINES.items():
        plant, cells = Plant([1], [1 / ratio, 1] if ratio else [1, 0], delay=1), []
        for index, (lam, spread) in zip(("max", "avg"), pairs, strict=True):
            knobs = lambda_gamma.balance(plant, 1.6, index).knobs
            cells.append(beside(f"{knobs['lam']:.3f}", f"{lam:.3f}"))
            cells.append(beside(f"{knobs['gamma'] / knobs['lam']:.3f}", f"{spread:.3f}"))
        rows.append([f"{ratio:g}", *cells])
    header = ["$θ$/$τ$", "$J_max$: $λ$/$θ$", "$γ$/$λ$", "$J_avg$: $λ$/$θ$", "$γ$/$λ$"]
    return recomputed("Balanced tuning at Ms = 1.6", header, rows)


def automatic_rules_table() -> Html:
    """Return λ = γ by the automatic rules, and the Ms that it gives, for each plant family."""
    rows = []
    for text in printed.AUTOMATIC_EXAMPLES:
        design = lambda_gamma.automatic(text)
        loop = Loop(text, design.controller)
        rows.append([text, design.knobs["lam"] / loop.plant.delay, loop.ms])
    header = ["plant", "$λ$/$θ$ = $γ$/$θ$", "$M_s$"]
    return recomputed("The automatic rules", header, rows, printed=False)


def model_error_table() -> Html:
    """Return the Ms of the two balanced designs, when the plant is not what they were tuned on."""
    model = Plant.parse(printed.EXAMPLE)
    gain, lag, delay = first_order(model)
    plants = {
        "as the model": model,
        "gain × 1.5": Plant([1.5 * gain], [lag, 1], delay),
        "gain × 0.5": Plant([0.5 * gain], [lag, 1], delay),
        "lag × 2": Plant([gain], [2 * lag, 1], delay),
        "dead time × 2": Plant([gain], [lag, 1], 2 * delay),
    }
    designs = [lambda_gamma.balance(model, 1.6, index) for index in ("max", "avg")]
    rows = [
        [name, *(Loop(x, each.controller).ms for each in designs)] for name, x in plants.items()
    ]
    return recomputed(
        "Ms under model error", ["the plant", "$J_max$", "$J_avg$"], rows, printed=False
    )
