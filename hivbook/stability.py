"""Jacobians, the Routh–Hurwitz conditions, and tools for symbolic proofs."""

import numbers
import random
from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from .errors import ModelError, require, unknown
from .model import Model
from .parsing import Rate, spelling


def jacobian(
    model: Model, at: Mapping[str, Rate] | None = None, eliminate: Sequence[str] = ()
) -> sp.Matrix:
    """The Jacobian of the equations, everywhere or ``at`` a state.

    In proportions, ``eliminate`` names a state of each group to write as 1 minus the others.
    The eigenvalues of that smaller matrix are the ones that decide stability.

    >>> hb.jacobian(sis, hb.disease_free_state(sis))
    Matrix([
    [0, -beta + gamma],
    [0,  beta - gamma]])
    """
    require(at or {}, Mapping, "a state as {'S': 990}, such as an equilibrium's .state")
    for name in [*(at or {}), *eliminate]:
        if name not in model.states:
            raise unknown("state", name, model.states)
    others = {}
    for group in model.groups:
        for name in [state for state in group if state in eliminate][:1]:
            others[sp.Symbol(name)] = 1 - sp.Add(*(sp.Symbol(s) for s in group if s != name))
    if len(others) != len(eliminate):
        raise ModelError("Only one state of each group of proportions can be eliminated.")
    kept = [i for i, state in enumerate(model.states) if state not in eliminate]
    matrix = (
        model.rhs[kept, :].xreplace(others).jacobian([sp.Symbol(model.states[i]) for i in kept])
    )
    point = {
        sp.Symbol(name): value if isinstance(value, sp.Expr) else model.expression(value)
        for name, value in (at or {}).items()
    }
    return matrix.xreplace(point)


def characteristic_coefficients(matrix: sp.Matrix) -> list[sp.Expr]:
    """[a₁, ..., aₙ], where det(λI - matrix) = λⁿ + a₁λⁿ⁻¹ + ... + aₙ.

    >>> hb.characteristic_coefficients(sp.Matrix([[-1, 2], [0, -3]]))
    [4, 3]
    """
    matrix = sp.Matrix(matrix)
    if not matrix.is_square:
        raise ModelError(f"The matrix must be square, not {matrix.rows} by {matrix.cols}.")
    return matrix.charpoly(sp.Dummy("lambda"), simplify=lambda x: x).all_coeffs()[1:]


def routh_hurwitz(system: sp.Matrix | Sequence[sp.Expr]) -> list[sp.Expr]:
    """The Hurwitz determinants of a matrix, or of the coefficients [a₁, ..., aₙ].

    Every eigenvalue has a negative real part exactly when all of them are positive.

    >>> a, b, c = sp.symbols("a b c")
    >>> hb.routh_hurwitz([a, b, c])
    [a, a*b - c, c*(a*b - c)]
    """
    is_matrix = isinstance(system, sp.MatrixBase)
    coefficients = characteristic_coefficients(system) if is_matrix else list(map(sp.S, system))
    # Expanding determinants of single letters is far quicker than of long coefficients.
    letters = sp.symbols(f"a:{len(coefficients)}", cls=sp.Dummy)
    a = dict(enumerate([1, *letters]))
    hurwitz = sp.Matrix(len(letters), len(letters), lambda i, j: a.get(2 * j - i + 1, 0))
    minors = [sp.factor(hurwitz[:k, :k].det("berkowitz")) for k in range(1, len(letters) + 1)]
    return [minor.xreplace(dict(zip(letters, coefficients, strict=True))) for minor in minors]


def always_positive(expression: sp.Expr) -> bool:
    """Whether the expression is a ratio of polynomials whose coefficients all have one sign.

    True proves that it is positive whenever its symbols are. False proves nothing.

    >>> u, v = sp.symbols("u v")
    >>> hb.always_positive((u + v) ** 2 - u * v), hb.always_positive(u - v)
    (True, False)
    """
    require(expression, sp.Expr | numbers.Number, "an expression (Model.expression reads text)")
    if sp.S(expression).is_number:
        return bool(sp.S(expression).is_positive)
    try:
        top, bottom = _polynomials(expression)
    except ValueError:
        return False

    def one_sign(top: Any, bottom: Any) -> bool:
        return bool(top) and len({c > 0 for c in top.coeffs() + bottom.coeffs()}) == 1

    return one_sign(top, bottom) or one_sign(*top.cancel(bottom))


def _polynomials(expression: sp.Expr) -> list[Any]:
    """Numerator and denominator, multiplied out; a sparse ring does it far faster than expand."""
    ring = sp.ring(sorted(expression.free_symbols, key=str), sp.QQ)[0]
    return [ring.from_expr(part) for part in sp.fraction(sp.together(expression))]


def identical(first: Any, second: Any) -> bool:
    """Whether two expressions, or two lists or matrices of them, are equal for all values.

    A difference at a random point settles "no". "Yes" is proved by cancelling; what does not
    cancel because of roots or logarithms counts as equal if it vanishes to 40 digits at eight
    points with positive coordinates.

    >>> x = sp.Symbol("x")
    >>> hb.identical((x**2 - 1) / (x - 1), x + 1), hb.identical([x, 1], [x, 2])
    (True, False)
    """
    first, second = comparable(first), comparable(second)
    return first.shape == second.shape and all(map(_vanishes, first - second))


def comparable(formula: Any) -> sp.Matrix:
    """A matrix with exact decimals and plain Latin symbols, so that notation is ignored."""
    if isinstance(formula, sp.MatrixBase):
        formula = list(formula) if 1 in formula.shape else formula
    elif not isinstance(formula, list | tuple):
        formula = [formula]
    for entry in sp.flatten(formula):
        require(entry, sp.Expr | numbers.Number, "expressions (Model.expression reads text)")
    matrix = sp.Matrix(formula)
    plain = {x: sp.Symbol(spelling(x.name)) for x in matrix.free_symbols if not x.is_Dummy}
    exact = {x: sp.Rational(f"{float(x):.14g}") for x in matrix.atoms(sp.Float)}
    return matrix.xreplace(plain | exact)


def _vanishes(expression: sp.Expr) -> bool:
    pick = random.Random(0)
    symbols = sorted(expression.free_symbols, key=str)
    rational = expression.is_rational_function()
    for _ in range(1 if rational else 8):
        point = {x: sp.Rational(pick.randrange(1, 30011), 10007) for x in symbols}
        value = sp.S(expression.xreplace(point)).evalf(60)
        if not value.is_finite or abs(value) > 1e-40:
            return False
    try:
        return not rational or not _polynomials(expression)[0]
    except ValueError:  # an irrational constant
        return bool(sp.simplify(expression) == 0)
