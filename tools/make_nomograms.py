"""Regenerate pidlab/methods/parts/nomograms.json: python tools/make_nomograms.py"""

import json
from pathlib import Path

from pidlab.methods.parts import disturbed_tests

SEED = 2024
TESTS = 10_000
RATIOS = (0.02, 0.032, 0.056, 0.1, 0.18, 0.32, 0.56, 1.0)


def main() -> None:
    lines = [f'  "made by": "tools/make_nomograms.py, {TESTS} tests a row, seed {SEED}"']
    lines.append('  "columns": ["delay / lag", "b", "c"]')
    for name, order in disturbed_tests.ORDERS.items():
        rows = []
        for index, ratio in enumerate(RATIOS):
            b, c = disturbed_tests.parabola(
                disturbed_tests.run(ratio, order, TESTS, [SEED, order, index])
            )
            rows.append("    " + json.dumps([ratio, round(b, 1), round(c)]))
        lines.append(f'  "{name}": [\n' + ",\n".join(rows) + "\n  ]")
    target = Path(__file__).parents[1] / "pidlab" / "methods" / "parts" / "nomograms.json"
    target.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
