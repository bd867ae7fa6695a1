"""Tilt of a ragged 20,000 x 20,000 grid under a memory budget of 2 GB. It needs 20 GB of disk."""

from __future__ import annotations

import os
import tempfile

import surveys
from measure import peak_memory, table

SIZES = (4000, 20_000)

if __name__ == "__main__":
    os.environ["POTFIELD_MEMORY_BUDGET"] = "2048"
    rows: list[list[object]] = []
    with tempfile.TemporaryDirectory(dir="/var/tmp") as folder:  # /tmp may be memory
        for size in SIZES:
            source = surveys.save(f"{folder}/survey.tif", size, ragged=True)
            runs = [
                peak_memory("tilt", source, f"{folder}/tilt.tif")
                for _ in range(3 if size == SIZES[0] else 1)
            ]
            _, whole, seconds = min(runs, key=lambda run: run[2])
            rows.append([f"{size:,}²", seconds, 1e9 * seconds / size**2, whole / 2**30])
    table("Tilt from file to file", ["Cells", "s", "ns per cell", "Peak memory of QGIS, GB"], rows)
    print(f"\nOut of core, a cell costs {rows[1][2] / rows[0][2]:.2f} times as much.")
