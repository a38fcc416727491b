import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from textbook import sis

import hivbook as hb
from hivbook import ModelError

x, y = sp.symbols("x y")


@given(st.lists(st.integers(-5, 3), min_size=16, max_size=16), st.integers(1, 4), st.integers(0, 8))
def test_routh_hurwitz_agrees_with_the_eigenvalues(entries, size, damping):
    matrix = np.reshape(entries, (4, 4))[:size, :size] - damping * np.eye(size, dtype=int)
    leading = np.linalg.eigvals(matrix).real.max()
    assume(abs(leading) > 1e-3)
    assert all(minor > 0 for minor in hb.routh_hurwitz(sp.Matrix(matrix))) == (leading < 0)


def test_eliminating_a_proportion_leaves_the_eigenvalues_that_matter():
    model = hb.in_proportions(sis())
    assert hb.identical(
        hb.jacobian(model, {"I": 0}, eliminate=["S"]), [model.expression("beta - gamma - mu")]
    )
    with pytest.raises(ModelError, match="proportions"):
        hb.jacobian(sis(), eliminate=["S"])


@pytest.mark.parametrize(
    ("expression", "proved"),
    [
        (x / (x + y), True),
        (1 - x / (x + y), True),
        ((x**2 - y**2) / (x - y), True),
        (-x / (-1 - y), True),
        (x - y, False),
        (-x, False),
        (sp.S.Zero, False),
        ((x + 1) ** 2 - x**2 - 2 * x - 1, False),
        (sp.log(x), False),
    ],
)
def test_always_positive(expression, proved):
    assert hb.always_positive(expression) is proved


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        (1 / x + 1 / y, (x + y) / (x * y), True),
        (0.1 * x + x / 5, 0.3 * x, True),
        (sp.sqrt(x * y), sp.sqrt(x) * sp.sqrt(y), True),
        (x, x + sp.Rational(1, 10**50), False),
        (sp.Max(x, y), x, False),
        ([x, y], [x], False),
        (sp.Matrix([[x, y]]), [x, y], True),
        (sp.Symbol("β", positive=True), sp.Symbol("beta"), True),
        (sp.eye(2), sp.eye(2).as_immutable(), True),
    ],
)
def test_identical(first, second, same):
    assert hb.identical(first, second) is same
