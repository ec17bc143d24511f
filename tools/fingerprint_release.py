"""Record the first release's lessons, so that `pidlab lab` knows an untouched copy of them.

git archive 993b7a9 notebooks | tar x -C FOLDER
python -m tools.fingerprint_release FOLDER/notebooks
"""

import sys
from pathlib import Path

from pidlab.cli.copies import FIRST_RELEASE, fingerprints, record_text

FIRST_RELEASE.write_text(record_text(fingerprints(Path(sys.argv[1]))), encoding="utf-8")
