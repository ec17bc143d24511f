"""The papers' tables, which `panels.tables` offers."""

from pidlab.kit import Html, glossary, markup
from pidlab.lessons.l03_settings.tables import simc_table
from pidlab.lessons.l04_art2.tables import art2_table
from pidlab.lessons.l05_lambda_gamma.tables import (
    automatic_rules_table,
    guidelines_table,
    model_error_table,
)
from pidlab.lessons.l06_load_shaping.tables import load_shaping_table
from pidlab.lessons.l08_step_test.tables import detuning_table

__all__ = [
    "art2_table",
    "automatic_rules_table",
    "detuning_table",
    "glossary_table",
    "guidelines_table",
    "load_shaping_table",
    "model_error_table",
    "simc_table",
]


def glossary_table() -> Html:
    """Return the course's terms, with the lesson that brings each in."""
    rows: list[list[markup.Cell]] = [
        [term["name"], term.get("symbol", ""), str(term["lesson"]), markup.Reason(term["meaning"])]
        for term in glossary.terms()
    ]
    return markup.table(["", "symbol", "lesson", ""], rows)
