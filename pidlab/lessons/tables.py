"""The papers' tables, which `panels.tables` offers."""

from pidlab.lessons.l03_settings.tables import simc_table
from pidlab.lessons.l04_art2.tables import art2_table
from pidlab.lessons.l05_lambda_gamma.tables import automatic_rules_table, guidelines_table
from pidlab.lessons.l06_load_shaping.tables import load_shaping_table
from pidlab.lessons.l08_step_test.tables import detuning_table

__all__ = [
    "art2_table",
    "automatic_rules_table",
    "detuning_table",
    "guidelines_table",
    "load_shaping_table",
    "simc_table",
]
