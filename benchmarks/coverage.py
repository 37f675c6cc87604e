"""How often 95% limits hold a known value. Run it with `make coverage`; words pick cases."""

import sys

from benchmarks import fit_coverage, mortality_coverage, trend_coverage

CASES = {
    "fit": fit_coverage.main,
    "mortality": mortality_coverage.main,
    "trend": trend_coverage.main,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or CASES:
        CASES[name]()
