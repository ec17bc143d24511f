"""Leva and Seva: the plants of test 2, and the four controllers of the laboratory test."""

from pidlab import PID

B1 = "(1-2s)/((s+1)(0.4s+1))"
B2 = "(1-0.4s)/((s+1)(0.9s+1))"

# The paper does not print its heater. This plant, with τQ = 10, nearly gives Table 2's first row.
INFERRED_HEATER = "0.17/(70s+1)"
LOAD = 40.0
TABLE_2 = {
    "load shaping": PID(88, 15, 0.35, 0.03),
    "Horn": PID(41, 30),
    "AMIGO": PID(31, 30, 3.5, 20),
    "SIMC": PID(33.5, 56),
}
