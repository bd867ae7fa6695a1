"""find_edges: its scores on known bodies, what it draws on pure noise, and its speed."""

from __future__ import annotations

import numpy as np
from measure import seconds, table
from outlines import found_points, score
from shapes import CELL, SHAPES, X, Y, anomaly, noise_like

import checkout  # noqa: F401

from potfield.algorithms import Field, find_edges, tilt

# isort: split
import buried_blocks

SEEDS = range(100, 130)


def blocks() -> None:
    rows = []
    for noise in (0, 0.02, 0.05, 0.1):
        scores = []
        for seed in SEEDS:
            values, truth = buried_blocks.scene(seed, noise)
            field = Field(values, CELL)
            scores.append(buried_blocks.f1(found_points(find_edges(field), field), truth))
        rows.append([f"{noise:.0%}", f"{np.mean(scores):.3f}", f"{min(scores):.3f}"])
    table(f"Buried blocks, F1 over {len(SEEDS)} seeds", ["Noise", "Mean", "Worst"], rows)


def other_shapes() -> None:
    noises = {
        "Clean": (0, 0),
        "2% white": (0.02, 0),
        "5% white": (0.05, 0),
        "2% blurred": (0.02, 1.5),
    }
    rows = []
    for name, bodies in SHAPES.items():
        for kind, inducing in (("gravity", None), ("magnetics at the pole", (90, 0))):
            clean, outlines = anomaly(bodies, inducing=inducing), [each.outline for each in bodies]
            row = [f"{name}, {kind}"]
            for share, blur in noises.values():
                fields = [
                    Field(clean + noise_like(clean, share, seed, blur), CELL) for seed in SEEDS[:5]
                ]
                row.append(f"{np.mean([score(find_edges(f), f, outlines).f1 for f in fields]):.2f}")
            rows.append(row)
    table("Other shapes, F1 over 5 seeds", ["Model", *noises], rows)


def pure_noise() -> None:
    rows = []
    for blur in (0, 1, 2, 3):
        fields = (Field(noise_like(X + Y, 1, seed, blur), CELL) for seed in SEEDS)
        drawn = [find_edges(field).table["length"].sum() / 1000 for field in fields]
        rows.append([blur, float(np.mean(drawn)), float(max(drawn))])
    table(f"Pure noise, km of line over {len(SEEDS)} seeds", ["Blur, cells", "Mean", "Worst"], rows)


def speed() -> None:
    sparse = np.tile(buried_blocks.scene(0, 0.05)[0], (9, 7))[:2000, :2000]
    # Bursts of short anomalies, as over volcanic rock, give lines on most of the grid.
    busy = noise_like(sparse, 1, 0, 2) * np.exp(2 * noise_like(sparse / sparse.std(), 1, 1, 25))
    rows = []
    for name, values in (("blocks", sparse), ("busy", busy)):
        grid = values.astype(np.float32)
        ours, plain = (seconds(lambda: work(Field(grid, CELL))) for work in (find_edges, tilt))  # noqa: B023
        rows.append([name, len(find_edges(Field(grid, CELL))), ours, plain, ours / plain])
    table("2,000 x 2,000 cells", ["Grid", "Lines", "find_edges, s", "tilt, s", "Ratio"], rows)


if __name__ == "__main__":
    for part in (blocks, other_shapes, pure_noise, speed):
        part()
