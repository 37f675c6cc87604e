"""The numerical routines that the models share."""

import numpy as np
import pytest

from hammer_cli.core.arrays import LEVELS, interval, quantiles
from hammer_cli.core.matrices import dominant_eigenvalue, eigensystem
from hammer_cli.core.roots import rising_root
from hammer_cli.core.work import run_tasks
from tests.support import shared_json


def test_roots_are_found_far_outside_the_first_bracket():
    cubes = np.array([-1e9, -3.0, 0.0, 0.2, 5e6])
    roots = rising_root(lambda x, rows: x**3 + x - cubes[rows], np.zeros(5), np.ones(5))
    np.testing.assert_allclose(roots**3 + roots, cubes, rtol=1e-12, atol=1e-13)


def test_a_function_that_never_crosses_has_no_root():
    assert np.isnan(rising_root(lambda x, rows: np.tanh(x) + 2, np.zeros(1), np.ones(1)))


@pytest.mark.parametrize("size", [1, 2, 3, 255, 513, 10_000])
def test_quantiles_are_exact_for_ordered_tied_and_periodic_values(size):
    noise, levels = np.random.default_rng(size).normal(size=size), [0, 0.002, 0.025, 0.5, 0.975, 1]
    for values in (noise, np.sort(noise), noise.round(), noise + 9 * (np.arange(size) % 39 == 0)):
        before = values.copy()
        assert quantiles(values, levels) == pytest.approx(np.quantile(values, levels), rel=1e-12)
        assert (values == before).all()


def test_intervals_are_numpys_quantiles_and_leave_out_nan():
    values = np.random.default_rng(1).normal(size=777)
    assert interval(np.append(values, np.nan)) == pytest.approx(np.quantile(values, LEVELS))


def test_an_infinite_value_keeps_its_rank():
    assert interval(np.array([1.0, 2.0, 3.0, np.inf, np.inf])) == (3, 1.1, np.inf)


def test_matrices_match_popbio():
    for case in shared_json("cases/matrices.json")["cases"]:
        matrix, expected = np.array(case["A"], float), case["popbio"]
        found = eigensystem(matrix)
        assert found.growth == pytest.approx(expected["lambda"], abs=1e-6)
        assert dominant_eigenvalue(matrix) == pytest.approx(expected["lambda"], abs=1e-6)
        np.testing.assert_allclose(found.stable, expected["stable"], atol=1e-6)
        np.testing.assert_allclose(found.elasticity, expected["elasticity"], atol=1e-6)


def test_the_first_failure_is_raised_whatever_the_threads():
    def task(number):
        if number >= 3:
            raise ValueError(number)

    with pytest.raises(ValueError, match="3"):
        run_tasks(task, 50, 2, "")
