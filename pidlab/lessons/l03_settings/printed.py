"""Skogestad (2003): the robustness of SIMC with τc = θ."""

# plant: Ms, gain margin, phase margin, delay margin ÷ θ
ROBUSTNESS = {
    "exp(-s)/(s+1)": (1.59, 3.14, 61.4, 2.14),
    "exp(-s)/s": (1.70, 2.96, 46.9, 1.59),
}
