"""A grid's values between its cell centres, at points or along a line."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import map_coordinates

from .arrays import Array
from .errors import InputError
from .workspace import bands

MOST_STATIONS = 1_000_000


@dataclass(frozen=True)
class SampledProfile:
    """Stations at a ground `distance` from the line's start, with NaN `values` in gaps.

    `path` holds each one's metres east and north of the start.
    """

    distance: Array
    values: Array
    row: Array
    column: Array
    path: Array


def sample_profile(
    grid: Array,
    spacing: tuple[ArrayLike, ArrayLike],
    row: ArrayLike,
    column: ArrayLike,
    *,
    step: float | None = None,
) -> SampledProfile:
    """The grid along a line whose vertices have these rows and columns, as far as it is surveyed.

    `spacing` is the cells' width and height in metres, each a number or one for each row.
    Stations lie every `step` metres, by default the smaller cell size, and at the line's end.
    """
    dx, dy = (np.broadcast_to(np.asarray(size, float), grid.shape[0]) for size in spacing)
    step = float(min(np.median(dx), np.median(dy))) if step is None else step
    if not 0 < step < math.inf:
        raise InputError("The distance between stations must be above zero.")
    vertices = np.array([row, column], float)
    # Cells may change in size along a leg, so each is measured in pieces.
    places = np.linspace(0, vertices.shape[1] - 1, 16 * vertices.shape[1] - 15)
    rows, columns = (np.interp(places, np.arange(each.size), each) for each in vertices)
    width, height = (np.interp((rows[1:] + rows[:-1]) / 2, np.arange(dx.size), s) for s in (dx, dy))
    steps = np.append(0, np.diff(columns) * width - 1j * np.diff(rows) * height)
    run = np.cumsum(np.abs(steps))
    if not 0 < run[-1] <= MOST_STATIONS * step:
        raise InputError(
            f"The line is {run[-1]:.4g} m long, but must be longer than zero and have at most "
            f"{MOST_STATIONS:,} stations. Check the line, its CRS and the spacing."
        )
    distance = np.append(np.arange(0, run[-1] - min(step, run[-1]) / 10, step), run[-1])
    rows, columns, path = (
        np.interp(distance, run, each) for each in (rows, columns, steps.cumsum())
    )
    values = interpolate(grid, rows, columns)
    surveyed = np.flatnonzero(np.isfinite(values))
    if not surveyed.size:
        raise InputError(
            "The line misses the grid, or lies in a gap. Check where it is, and its CRS."
        )
    stations = distance, values, rows, columns, np.column_stack([path.real, path.imag])
    return SampledProfile(*(each[surveyed[0] : surveyed[-1] + 1] for each in stations))


def interpolate(grid: Array, row: ArrayLike, column: ArrayLike, *, cubic: bool = True) -> Array:
    """The grid at fractional rows and columns, where whole numbers are cell centres.

    A point in a gap or off the grid gives NaN. Where a gap is among the 4 x 4 cells
    of the cubic, the surveyed ones of the nearest four are interpolated linearly.
    """
    rows, columns = np.broadcast_arrays(np.asarray(row, float), np.asarray(column, float))
    result = np.full(rows.shape, np.nan)
    inside = np.abs(columns - (grid.shape[1] - 1) / 2) <= grid.shape[1] / 2
    for band in bands(grid.shape):
        chosen = inside & (rows >= band.start - 0.5) & (rows <= band.stop - 0.5)
        if chosen.any():
            top = max(band.start - 3, 0)
            block = grid[top : band.stop + 3]
            points = rows[chosen] - top, columns[chosen]
            values = _cubic(block, *points) if cubic else np.full(points[0].size, np.nan)
            missing = ~np.isfinite(values)
            values[missing] = _linear(block, points[0][missing], points[1][missing])
            result[chosen] = values
    return result


def _cubic(block: Array, row: Array, column: Array) -> Array:
    """Lagrange's polynomials through the 4 x 4 cells around each point."""
    firsts, weights = [], []
    for position, size in zip((row, column), block.shape):
        if size < 4:
            return np.full(row.size, np.nan)
        first = np.clip(np.floor(position).astype(np.intp) - 1, 0, size - 4)
        a, b, c, d = (position - first - node for node in range(4))
        firsts.append(first[:, None] + np.arange(4))
        weights.append([-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6])
    cells = block[firsts[0][:, :, None], firsts[1][:, None, :]]
    return np.einsum("ip,jp,pij->p", *weights, np.where(np.isfinite(cells), cells, np.nan))


def _linear(block: Array, row: Array, column: Array) -> Array:
    def at(cells: Array, order: int) -> Array:
        return map_coordinates(cells, [row, column], float, order, "nearest")

    surveyed = np.isfinite(block)
    if surveyed.all():
        return at(block, 1)
    weight = np.where(at(surveyed, 0), at(surveyed, 1), np.nan)
    return at(np.where(surveyed, block, 0), 1) / weight
