import math

import pytest

from pidlab.core.notation.formatting import significant


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.5, "0.500"),
        (9.996, "10.0"),
        (1234.5, "1230"),
        (-0.001234, "−0.00123"),
        (2.5e-7, "2.50e−7"),
        (0, "0"),
        (math.inf, "∞"),
        (math.nan, "–"),
    ],
)
def test_three_significant_digits(value, text):
    assert significant(value) == text
