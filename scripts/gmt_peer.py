"""GMT's vertical derivative and continuation, as a peer for tests and benchmarks."""

from __future__ import annotations

import subprocess
import tempfile
from pathlib import Path

import numpy as np


def gmt(command: str, folder: str, content: bytes | None = None) -> bytes:
    """Run one GMT module in `folder`, where it leaves its history file."""
    run = subprocess.run(["gmt", *command.split()], cwd=folder, input=content, capture_output=True)
    if run.returncode:
        raise RuntimeError(run.stderr.decode())
    return run.stdout


def derivative(values: np.ndarray, cell: float) -> np.ndarray:
    """The downward derivative of a north-up grid of up to 512 cells a side, by GMT at its best."""
    return _transform(values, cell, "-D -N512/512+d")


def continuation(values: np.ndarray, cell: float, height: float) -> np.ndarray:
    """Upward continuation, likewise. GMT does not put its plane back, so that is done here."""
    level = _transform(values, cell, "-C0.000001 -N512/512+d")
    return _transform(values, cell, f"-C{height} -N512/512+d") + values - level


def _transform(values: np.ndarray, cell: float, options: str) -> np.ndarray:
    """Fill the gaps with `surface`, then run `grdfft` with `options`."""
    rows, columns = values.shape
    row, column = np.nonzero(np.isfinite(values))
    points = np.column_stack([column * cell, (rows - 1 - row) * cell, values[row, column]])
    region = f"-R0/{(columns - 1) * cell}/0/{(rows - 1) * cell} -I{cell}"
    with tempfile.TemporaryDirectory() as folder:
        points.tofile(Path(folder, "points"))
        module = "xyz2grd" if row.size == values.size else "surface"
        gmt(f"{module} points -bi3d {region} -Gfull.nc", folder)
        gmt(f"grdfft full.nc {options} -Gresult.nc", folder)
        return np.frombuffer(gmt("grd2xyz result.nc -ZTLd", folder)).reshape(values.shape)
