"""Errors that come from borders and gaps, beside GMT and Harmonica; and reduction to the pole."""

from __future__ import annotations

import gmt_peer
import numpy as np
import peers
from measure import table

import checkout  # noqa: F401

from potfield import algorithms
from potfield.algorithms import Direction, Field

# isort: split
import survey_window

SEEDS = (1, 2, *range(100, 118))
HARMONICA = """
import harmonica, xarray, xrft
from scipy import ndimage
down, up = [], []
for values in grids:
    nearest = ndimage.distance_transform_edt(np.isnan(values), return_indices=True)[1]
    axes = [(name, 100.0 * np.arange(n)) for name, n in zip(("northing", "easting"), values.shape)]
    grid = xarray.DataArray(values[tuple(nearest)], axes)
    width = {name: size // 3 for name, size in grid.sizes.items()}
    padded = xrft.pad(grid, width, mode="edge", constant_values=None)
    down.append(-xrft.unpad(harmonica.derivative_upward(padded), width).values)
    up.append(xrft.unpad(harmonica.upward_continuation(padded, 500), width).values)
result = {"down": down, "up": up}
"""


def borders() -> None:
    windows = [survey_window.window(seed) for seed in SEEDS]
    cases = [(each, mask) for each in windows for mask in (np.ones_like(each.ragged), each.ragged)]
    grids = [np.where(mask, each.gravity(), np.nan) for each, mask in cases]
    truths = [(each.gravity_down(), each.gravity(500)) for each, _ in cases]
    fields = [Field(grid, 100) for grid in grids]
    harmonica = peers.run(HARMONICA, grids=grids)
    results = {
        "PotField": [
            (algorithms.vertical_derivative(f), algorithms.upward_continuation(f, 500))
            for f in fields
        ],
        "GMT": [(gmt_peer.derivative(g, 100), gmt_peer.continuation(g, 100, 500)) for g in grids],
        "Harmonica": list(zip(harmonica["down"], harmonica["up"])),
    }
    rows = []
    for name, pairs in results.items():
        down, up = np.transpose(
            [
                [survey_window.error(found, exact, mask) for found, exact in zip(pair, truth)]
                for pair, truth, (_, mask) in zip(pairs, truths, cases)
            ]
        )
        means = (
            down[:4].mean(),
            down.mean(),
            down[::2].mean(),
            down[1::2].mean(),
            up.mean(),
            up.max(),
        )
        rows.append([name, *map(float, means)])
    header = [
        "",
        "fz, seeds 1 and 2",
        "fz",
        "fz, full",
        "fz, ragged",
        "500 m up",
        "500 m up, worst",
    ]
    table(f"Mean error on {len(SEEDS)} survey windows, %", header, rows)


def pole() -> None:
    rows = []
    for inclination in (-50, -30, -20, -10, -3, 0):
        correlations = []
        for seed in SEEDS:
            window, random = survey_window.window(seed), np.random.default_rng(seed)
            direction = Direction(inclination, random.uniform(-30, 30))
            values = window.total_field(*direction)
            values += random.normal(0, 0.02 * values.std(), values.shape)
            found = algorithms.reduce_to_pole(Field(values, 100), direction)
            correlations.append(np.corrcoef(found.ravel(), window.total_field(90, 0).ravel())[0, 1])
        rows.append([f"{inclination}°", f"{np.mean(correlations):.3f}", f"{min(correlations):.3f}"])
    table(
        "Reduction to the pole with 2% noise: correlation", ["Inclination", "Mean", "Worst"], rows
    )


if __name__ == "__main__":
    borders()
    pole()
