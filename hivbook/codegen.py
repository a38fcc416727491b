"""The derivative for the solvers, in as few operations as we can manage.

Every rate is split into terms of the form coefficient × variable, where the coefficient holds the
parameters that are mere factors, and is worked out once for a whole run. Proportions are first
rescaled to add up to 1, for the reason that `compiled.stepping_rates` gives.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from .compiled import Array, anonymous
from .model import Model, derived


@dataclass(frozen=True)
class _Terms:
    coefficients: list[sp.Expr]
    variables: list[sp.Expr]
    signs: Array  # a row for each state: 1 where a term enters it, -1 where one leaves


@derived
def _terms(model: Model) -> _Terms:
    y, _, renamed = anonymous(model)
    terms: dict[tuple[str | None, str | None, sp.Expr], sp.Expr] = {}
    for flow, rate in zip(model.flows, model.rates, strict=True):
        for part in sp.Add.make_args(rate.xreplace(renamed)):
            coefficient, variable = part.as_independent(*y, as_Add=False)
            key = flow.source, flow.target, variable
            terms[key] = terms.get(key, 0) + coefficient
    signs = [[(end == x) - (origin == x) for origin, end, _ in terms] for x in model.states]
    return _Terms(list(terms.values()), [key[2] for key in terms], np.array(signs, float))


@derived
def on_floats(model: Model) -> Callable[..., Callable[[Array, float], list[float]]]:
    """Given the parameters, f(y, t) in plain floats, which beat NumPy on a handful of states."""
    y, p, renamed = anonymous(model)
    terms = _terms(model)
    c = sp.symbols(f"c:{len(terms.variables)}")
    products = [sp.Mul(*pair) for pair in zip(c, terms.variables, strict=True)]
    shared, slopes = sp.cse(
        [sp.Add(*map(sp.Mul, row, products)) for row in terms.signs.astype(int)]
    )
    rescaling = []
    for group in model.groups:
        shares = [renamed[sp.Symbol(state)] for state in group]
        rescaling += [f"total = {sp.Add(*shares)}", *(f"{x} /= total" for x in shares)]
    lines = [
        f"def with_parameters({', '.join(map(str, p))}):",
        *(
            f"  {name} = {sp.pycode(value)}"
            for name, value in zip(c, terms.coefficients, strict=True)
        ),
        "  def derivative(y, t):",
        f"    {', '.join(map(str, y))}, = y.tolist()",
        *(f"    {line}" for line in rescaling),
        *(f"    {name} = {sp.pycode(value)}" for name, value in shared),
        f"    return [{', '.join(map(sp.pycode, slopes))}]",
        "  return derivative",
    ]
    namespace: dict[str, Any] = {"math": math}
    exec("\n".join(lines), namespace)  # printed by SymPy from y0, p0, ...: none of the user's text
    return namespace["with_parameters"]


@derived
def on_arrays(model: Model) -> Callable[[Array], Callable[[Array, Array], None]]:
    """Given a row for each parameter, f(y, out), which writes a row for each state.

    A NumPy call has a fixed cost, so the terms that are linear in a state share one call.
    """
    y, p, _ = anonymous(model)
    terms = _terms(model)
    order = sorted(range(len(terms.variables)), key=lambda k: terms.variables[k] not in y)
    linear = np.array([y.index(x) for x in terms.variables if x in y], int)
    others = sp.lambdify([*y, *p], [x for x in terms.variables if x not in y], "numpy", cse=True)
    coefficients = sp.lambdify(p, [terms.coefficients[k] for k in order], "numpy")
    signs = np.ascontiguousarray(terms.signs[:, order])
    same_group = np.array(
        [
            [any(a in g and b in g for g in model.groups) for a in model.states]
            for b in model.states
        ],
        float,
    )

    def with_parameters(table: Array) -> Callable[[Array, Array], None]:
        parameters = list(table)
        factors = np.array(np.broadcast_arrays(*coefficients(*parameters), table[0])[:-1], float)
        values = np.empty_like(factors)

        def derivative(y: Array, out: Array) -> None:
            if model.groups:
                y = y / (same_group @ y)
            y.take(linear, 0, values[: len(linear)], "clip")  # any other mode buffers its output
            for k, value in enumerate(others(*y, *parameters), len(linear)):
                values[k] = value
            np.dot(signs, np.multiply(values, factors, out=values), out=out)

        return derivative

    return with_parameters
