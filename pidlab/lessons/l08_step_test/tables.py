"""The worked example of Bożek and Trybus, recomputed."""

from pidlab.kit import Html
from pidlab.lessons.l08_step_test import printed
from pidlab.lessons.recomputed import beside, recomputed
from pidlab.methods import detuning


def detuning_table() -> Html:
    """Return the worked example of Bożek and Trybus."""
    gain, lag, delay = printed.EXAMPLE_GAIN, printed.EXAMPLE_LAG, printed.EXAMPLE_DELAY
    kc = detuning.simc_settings(gain, (lag,), delay).kc
    factor = detuning.gain_factor(printed.EXAMPLE_R, delay / lag)
    steps = {
        "the limit $r_max$": (detuning.r_max(delay / lag), printed.EXAMPLE_R_MAX),
        "SIMC's $K_c$": (kc, printed.EXAMPLE_KC),
        "the factor $κ$": (factor, printed.EXAMPLE_FACTOR),
        "detuned $K_c$": (factor * kc, printed.EXAMPLE_DETUNED_KC),
    }
    rows = [[name, beside(f"{ours:.3f}", f"{was:g}")] for name, (ours, was) in steps.items()]
    return recomputed("The worked example", [], rows)
