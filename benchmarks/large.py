"""Tilt of a ragged 20,000 x 20,000 grid under a memory budget of 2 GB. It needs 20 GB of disk."""

from __future__ import annotations

import os
import tempfile

import headless
import surveys
from measure import peak_memory, seconds, table

SMALL, LARGE = 4000, 20_000


def main(folder: str) -> None:
    small, large = (surveys.save(f"{folder}/{n}.tif", n, ragged=True) for n in (SMALL, LARGE))
    output, processing = f"{folder}/tilt.tif", headless.start()
    repeated = seconds(lambda: processing.run("potfield:tilt", {"INPUT": small, "OUTPUT": output}))
    first = min(peak_memory("tilt", small, output)[2] for _ in range(3))
    _, peak, on_disk = peak_memory("tilt", large, output)
    rows = [
        [name, time, on_disk / LARGE**2 / (time / size**2)]
        for name, size, time in (
            ("Out of core, a new QGIS", LARGE, on_disk),
            ("In memory, a new QGIS", SMALL, first),
            ("In memory, repeated", SMALL, repeated),
        )
    ]
    table("Tilt from file to file", ["", "s", "Out of core over this, per cell"], rows)
    print(f"\nOut of core, the whole of QGIS peaks at {peak / 2**30:.2f} GB.")


if __name__ == "__main__":
    os.environ["POTFIELD_MEMORY_BUDGET"] = "2048"
    with tempfile.TemporaryDirectory(dir="/var/tmp") as scratch:  # /tmp may be memory
        main(scratch)
