import random

import numpy as np
import pytest

from pidlab import PidlabError, Plant
from pidlab.core.notation.tokens import read_number
from tests.references import random_plant


def assert_same(plant, expected):
    assert plant.num == pytest.approx(expected.num, rel=1e-4)
    assert plant.den == pytest.approx(expected.den, rel=1e-4)
    assert plant.delay == pytest.approx(expected.delay, rel=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        "2e^(-3s)/(10s+1)",
        "2*exp(-3*s)/(10*s + 1)",
        "2 EXP(−3S) / (10S+1)",
        "2e^-3s/(10s+1)",
        "2e^{-3s}/[10s+1]",
        "2·e⁻³ˢ/(1+10s)",
        "2/(10s+1) e^(-3s)",
        "2/(10s+1)*e**(-s*3)",
        "G(s) = 0,2exp(-3s)/(s+0,1)",
        "2exp(-s)exp(-2s)(10s+1)^-1",
        "2/((10s+1)exp(3s))",
        "\t2exp(-6s/2)/(1e1s+1)\u00a0\n",
        "[2]/[10,1] exp(-3s)",
        "exp(-3*s)*[0 2]/[10 1]",
        "[0,0,2]/[1e1, 1] * e^(-3s)",
        "[0,2]exp(-3s)/[s+0,1]",
        "sys = 2*np.exp(-3*s)/(10*s+1);",
        "s = tf('s'); G = 2*exp(-3*s)./(10*s+1);  % the heater",
        *(
            f"G = tf(2,[10 1],'{name}',3);"
            for name in ("InputDelay", "OutputDelay", "IODelay", "ioDelayMatrix", "inputdelay")
        ),
        'tf([2], [10, 1], "InputDelay", 1, "OutputDelay", 2, "Name", "G", "TimeUnit", "minutes")',
        ">> tf(2, [10 1], InputDelay=3)",
        "ct.tf([2.], [10., 1.], delay=3, name='heater')",
        "control.matlab.tf(num=(2,), den=(10, 1), dt=0, input_delay=3)",
        "signal.TransferFunction(np.array([2]), np.array([10, 1])) * numpy.exp(-3*s)",
        "tf(2, [10 1]) * exp(-3*tf('s'))",
        "zpk([], [-0.1], 0.2, 'InputDelay', 3)",
        "zpk([], -1/10, 0.2) * exp(-3*s)",
        r"\frac{2e^{-3s}}{10s+1}",
        r"$$G_{p}\left(s\right) = \dfrac{2}{10\,s + 1} \cdot \mathrm{e}^{-3 s}.$$",
        r"\[ \frac{Y(s)}{U(s)} = {0{,}2 \exp(-3s) \over s + 1 \times 10^{-1}} \]",
        r"\tfrac21 \cfrac{{\mathrm{e}}^{-3\,s}}{\bigl(10s+1\bigr)}",
        "G =\n \n                 2\n  exp(-3*s) * --------\n              10 s + 1\n \n"
        "Continuous-time transfer function.\nModel Properties",
        "G =     2   exp(-3*s) * --------   10 s + 1   Continuous-time transfer function.",
        "2 e^(-3s)\r\n─────────\r\n10s + 1",
    ],
)
def test_many_spellings_of_one_plant(text):
    assert_same(Plant.parse(text), Plant([2], [10, 1], 3))


@pytest.mark.parametrize(
    ("text", "num", "den"),
    [
        ("1/(s+1)^4", [1], [1, 4, 6, 4, 1]),
        ("(1-2s)/((s+1)(0.4s+1))", [-2, 1], [0.4, 1.4, 1]),
        ("1/(s**2+s)", [1], [1, 1, 0]),
        ("1/s²", [1], [1, 0, 0]),
        ("s⁻¹", [1], [1, 0]),
        ("1/(-s^2-1)", [-1], [1, 0, 1]),
        ("1/(2e-3s+1)", [1], [0.002, 1]),
        ("2e-3*s/(s+1)", [0.002, 0], [1, 1]),
        ("10^-2/(0,125s+1)", [0.01], [0.125, 1]),
        ("1/2/s", [0.5], [1, 0]),
        ("1/s + 1/s^2", [1, 1], [1, 0, 0]),
        ("1/(s-1) + 1/(2s-2)", [1.5], [1, -1]),
        ("(1/s)/(1+1/s)", [1], [1, 1]),
        ("(s-1)/((s-1)(s+1))", [1, -1], [1, 0, -1]),
        ("-3", [-3], [1]),
        ("[2]/[10,1]", [2], [10, 1]),
        ("[4]/[1 -3]", [4], [1, -3]),
        ("[-1 +2]/[1; 3; 2]", [-1, 2], [1, 3, 2]),
        ("[1 - 3]/[1/2 (1 + 2) 0]", [-2], [0.5, 3, 0]),
        ("[1 2]/([1 1][1 3])", [1, 2], [1, 4, 3]),
        ("tf(3*[1 2], conv([1 1], conv([1 0], [1 3])))", [3, 6], [1, 4, 3, 0]),
        ("tf([[[1, 2]]], [[[1,100]]])", [1, 2], [1, 100]),
        ("zpk([1], [-1+2i -1-2i 0], 3)", [3, -3], [1, 2, 5, 0]),
        ("ct.zpk(zeros=[], poles=np.array([-1+1j, -1-1j]), gain=2)", [2], [1, 2, 2]),
        (r"\frac1s\frac{1}{s+\pi}", [1], [1, np.pi, 0]),
        ("1\n-\ns", [1], [1, 0]),
        ("   s - 2\n-----------\ns^2 - s + 1", [1, -2], [1, -1, 1]),
        ("1 -\n2/(s+1)", [1, -1], [1, 1]),
        ("Transfer function 'G' from input 'u1' to output ...\n   1\n y1: ---\n  2 s", [1], [2, 0]),
    ],
)
def test_rational_forms(text, num, den):
    assert_same(Plant.parse(text), Plant(num, den))


@pytest.mark.parametrize(
    ("text", "reason", "position"),
    [
        ("1/2s", r"Write 1/\(2s\) or 1/2\*s", 3),
        ("1/s(s+1)", r"1/\(s\(s\+1\)\)", 3),
        ("1/(s+1)(s+2)", "above or below", 7),
        ("2e-3s/(s+1)", r"2exp\(-3s\) or 2e-3\*s", 0),
        ("1/(1,000s+1)", "1.000 or 1000", 3),
        ("1/(s+1", "never closed", 2),
        ("1/(s+1]", "never closed", 2),
        ("1/s+1)", "closes nothing", 5),
        ("1/(x+1)", "“x” is not known", 3),
        ("1/(s2+1)", "sign is missing", 4),
        ("1.2.3", "sign is missing", 3),
        ("1/(s+)", "should stand here", 5),
        ("1/", "stops too early", 2),
        ("1/(s-s)", "divides by zero", 2),
        ("exp(2s)/(s+1)", "positive", 0),
        ("exp(-2)/(s+1)", "times s", 0),
        ("e^-2*s/(s+1)", "times s", 0),
        ("exp(-s^2)", "times s", 0),
        ("1/(s+exp(-s))", "different dead times", 4),
        ("1/s^0.5", "whole number", 3),
        ("1/(s+1)^21", "limit is 20", 7),
        ("1/((s+1)^20)^20", "limit is 20", 12),
        ("9^9^9^9", "needs brackets", 3),
        ("1e999/s", "limits", 0),
        ("1/(1e-999s+1)", "too small", 3),
        ("(" * 21 + "1" + ")" * 21, "limit is 20", 20),
        ("__import__('os')", "no meaning", 0),
        ("[1]/[0,5 1]", "decimal marks", 4),
        ("[0,5]/[2 1]", "decimal marks", 0),
        ("tf(1, [1 2], 0.1)", "sampled", 13),
        ("tf(1, [1 2], 'Variable', 'z')", "sampled", 25),
        ("tf(1, [1 2], 'Lag', 3)", "“Lag” is not known", 13),
        ("tf(1, [1 2], 'InputDelay', -3)", "zero or more", 13),
        ("tf([1 2])", "lacks its den", 0),
        ("tf(1, [0 0])", "divides by zero", 0),
        ("zpk([], [-1+2j], 1)", "conjugate", 8),
        (f"1/[{'1 ' * 22}]", "limit is 20", 2),
        (r"\frac{K}{s+1}", "“K” is not known", 6),
        ("G = 1/(s+1); G.InputDelay = 3", "no meaning", 11),
        ("1\n-----\nz - 1", "“z” is not known", 8),
        ("1/s\u200b", "U.200B", 3),
    ],
)
def test_a_mistake_is_pointed_at(text, reason, position):
    with pytest.raises(PidlabError, match=reason) as caught:
        Plant.parse(text)
    assert str(caught.value).splitlines()[-1] == " " * (2 + position) + "^"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (" ", "Nothing was typed"),
        ("s+1", "improper"),
        ("0/(s+1)", "is zero"),
        ("1+" * 300, "limit is 500"),
        (None, "must be text"),
    ],
)
def test_other_refusals(text, reason):
    with pytest.raises(PidlabError, match=reason):
        Plant.parse(text)


def test_any_text_gives_a_plant_or_a_refusal():
    rng, plants = random.Random(1), []
    pieces = [*"s()+-*/^e210.,²⁻ ", "exp(", "(s+1)", "e^", "1e90", "1e-90", "20", "/(", "İ", "ſ"]
    pieces += [
        "[",
        "]",
        "[1 2]",
        "tf(",
        "zpk(",
        "conv(",
        "'s'",
        "j",
        r"\frac",
        "{",
        "}",
        "---",
        "pi",
    ]
    for _ in range(20_000):
        try:
            plants.append(Plant.parse("".join(rng.choices(pieces, k=rng.randint(1, 9)))))
        except PidlabError:
            continue
    assert len(plants) > 300
    assert all(np.isfinite([*plant.num, *plant.den, plant.delay]).all() for plant in plants)


def test_a_printed_plant_parses_back():
    rng = np.random.default_rng(0)
    plants = [random_plant(rng) for _ in range(200)] + [Plant([1e-7], [1e-9, 1e-5, 1], 1e-6)]
    for plant in plants:
        assert_same(Plant.parse(str(plant)), plant)


def test_what_latex_and_python_control_print_parses_back():
    rng = np.random.default_rng(0)
    for _ in range(40):
        plant = random_plant(rng, delay=False)
        system = plant.to_control()
        for text in (
            plant._repr_latex_(),
            str(system),
            " ".join(str(system).split()),
            repr(system),
        ):
            if " - s" not in text:  # on one line, the short bar of k/s is a minus sign
                found = Plant.parse(text).frequency_response([0.01, 30])
                assert found == pytest.approx(plant.frequency_response([0.01, 30]), rel=2e-3)


@pytest.mark.parametrize(
    ("text", "value"), [("0,5", 0.5), (" −2 ", -2), ("1E-2", 0.01), (".5", 0.5)]
)
def test_a_typed_number(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize("text", ["", "abc", "1 2", "2s", "--1", "1,000", "nan"])
def test_not_a_typed_number(text):
    with pytest.raises(PidlabError, match=r"not a number|could mean"):
        read_number(text)
