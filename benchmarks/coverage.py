"""The cases of `make coverage`, which check results against known values."""

import sys

from benchmarks import fit_coverage, mortality_coverage, shark_coverage, trend_coverage

CASES = {
    "fit": fit_coverage.main,
    "mortality": mortality_coverage.main,
    "sharks": shark_coverage.main,
    "trend": trend_coverage.main,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or CASES:
        CASES[name]()
