"""The vectors of a MAT file, also from inside its structures and matrices."""

import io
from collections.abc import Iterator

import numpy as np

from pidlab.identify.reading.files.matlab_size import is_larger
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError
from pidlab.support.numerics import has_scipy

_MAX_NUMBERS = 50_000_000
_SAVE_AS = "Save plain vectors with save(…, '-v7'), or write a CSV file."


def vectors(data: bytes) -> dict[str, Floats]:
    """Those of the length that holds the most numbers, by name."""
    if not has_scipy():
        raise PidlabError(
            "A MAT file cannot be opened here, because that needs SciPy. "
            "In MATLAB, write the columns to a CSV file with writematrix."
        )
    from scipy.io import loadmat

    try:
        if is_larger(data, _MAX_NUMBERS):
            raise PidlabError(f"The file has over {_MAX_NUMBERS:,} numbers. Save only the test.")
        found = dict(_inside("", loadmat(io.BytesIO(data), simplify_cells=True)))
    except PidlabError:
        raise
    except Exception as error:  # SciPy raises whatever a damaged file leads to
        raise PidlabError(f"This MAT file is damaged, or of version 7.3. {_SAVE_AS}") from error
    if not (lengths := [len(vector) for vector in found.values()]):
        raise PidlabError(f"This MAT file has no vectors of numbers. {_SAVE_AS}")
    length = max(lengths, key=lambda rows: (lengths.count(rows) > 1, rows * lengths.count(rows)))
    return {name: _usable(vector) for name, vector in found.items() if len(vector) == length}


def _usable(vector: Floats) -> Floats:
    values = vector.astype(float)
    values[(values > 1e100) | (values < -1e100)] = np.nan
    return values


def _inside(name: str, value: object) -> Iterator[tuple[str, Floats]]:
    if isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value, 1):
            if not str(key).startswith("__"):
                yield from _inside(f"{name}.{key}".lstrip("."), part)
    elif isinstance(value, np.ndarray) and value.dtype.kind in "biuf" and value.size > 3:
        if value.ndim == 1:
            yield name, value
        elif value.ndim == 2 and min(value.shape) <= 100:
            yield from _inside(name, list(value.T if len(value) > len(value.T) else value))
