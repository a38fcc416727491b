"""Solve a model for many parameter sets at once."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from .compiled import varied_values
from .model import Model
from .simulation import Solution, solve, starting_values, time_grid


def sweep(
    model: Model, initial: Mapping[str, float], times: ArrayLike, varied: Mapping[str, ArrayLike]
) -> Solution:
    start, grid = starting_values(model, initial), time_grid(times)
    parameters = varied_values(model, varied)
    shape = np.broadcast_shapes(*map(np.shape, parameters))
    table = np.stack([np.broadcast_to(p, shape).ravel() for p in parameters], 1)
    values = np.stack([solve(model, start, grid, row.tolist()) for row in table], 1)
    columns = [np.asarray(p)[..., None] for p in parameters]
    return Solution(model, grid, values.reshape(len(start), *shape, len(grid)), columns)
