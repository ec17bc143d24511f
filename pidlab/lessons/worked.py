"""The lessons' worked examples, by name."""

from pidlab import PidlabError
from pidlab.kit import WorkedExample
from pidlab.lessons.l03_settings.worked import from_a_record
from pidlab.lessons.l04_art2.worked import from_ms_to_settings
from pidlab.lessons.l05_lambda_gamma.worked import the_regulator
from pidlab.lessons.l06_load_shaping.worked import matching_powers
from pidlab.lessons.l11_laboratory.worked import from_your_record

EXAMPLES = {
    "step test": from_a_record,
    "ART2": from_ms_to_settings,
    "λ and γ": the_regulator,
    "matching powers": matching_powers,
    "your record": from_your_record,
}


def worked_example(name: str) -> WorkedExample:
    """Return one of the course's examples to work line by line.

    Parameters
    ----------
    name : {"step test", "ART2", "λ and γ", "matching powers", "your record"}
    """
    if name not in EXAMPLES:
        raise PidlabError(f"The worked examples are {', '.join(EXAMPLES)}; not {name!r}.")
    return EXAMPLES[name]()
