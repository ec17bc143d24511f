"""A plant for the workbench from an uploaded step test."""

from typing import NamedTuple

from pidlab.core.plant import Plant
from pidlab.identify import fit, read_record
from pidlab.kit import markup
from pidlab.methods import detuning
from pidlab.support.errors import PidlabError


class Fitted(NamedTuple):
    plant: Plant
    remarks: markup.Html  # the columns that were guessed, and every doubt


def fitted(name: str, data: bytes) -> Fitted:
    try:
        found = fit(read_record(data))
    except PidlabError as error:
        raise PidlabError(
            f"{name}: {error} Lesson 8 has options for such a file; type its model here."
        ) from error
    verdict = detuning.tune(found)
    columns = "; ".join(f"{role}: {text}" for role, text in found.record.columns.items())
    origin = markup.remark(f"Fitted to {name}, with r = {found.r:.3g}. Columns: {columns}.")
    doubts = verdict.warnings if verdict.accepted else (verdict.advice, *verdict.warnings)
    return Fitted(found.plant, sum((markup.remark(x, warning=True) for x in doubts), origin))
