"""Synthetic surveys of any size, made band by band so that they need not fit in memory."""

from __future__ import annotations

import numpy as np
from osgeo import gdal, osr

CELL = 50.0


def rows(size: int, band: slice, *, ragged: bool) -> np.ndarray:
    """Waves of all lengths and some noise. A ragged one has a wavy outline, holes and 40% gaps."""
    random = np.random.default_rng(0)
    y, x = np.arange(size)[band, None] / size, np.arange(size) / size
    values = np.random.default_rng(band.start).standard_normal((len(y), size), np.float32) / 50
    for cycles in np.geomspace(0.7, size / 15, 12):
        u, v = 2 * np.pi * cycles * random.uniform(0.5, 1, 2)
        values += (300 / cycles * np.sin(u * x + cycles)).astype("f4") * np.cos(v * y).astype("f4")
    if ragged:
        waves = ((0.03, 17), (0.01, 71), (0.003, 290))
        rough = sum(
            (a * np.sin(k * x + 1)).astype("f4") * np.sin(k * y).astype("f4") for a, k in waves
        )
        radius = np.sqrt((x - 0.5).astype("f4") ** 2 + (y - 0.5).astype("f4") ** 2)
        holes = np.sin(60 * x).astype("f4") * np.sin(70 * y).astype("f4") > 0.985
        values[(radius + rough > 0.4385) | holes] = np.nan
    return values


def grid(size: int, *, ragged: bool = False) -> np.ndarray:
    return np.vstack([rows(size, slice(at, at + 256), ragged=ragged) for at in range(0, size, 256)])


def save(path: str, size: int, *, ragged: bool = False) -> str:
    dataset = gdal.GetDriverByName("GTiff").Create(path, size, size, 1, gdal.GDT_Float32)
    reference = osr.SpatialReference()
    reference.ImportFromEPSG(32613)
    dataset.SetSpatialRef(reference)
    dataset.SetGeoTransform((500_000 - size * CELL / 2, CELL, 0, 4_500_000, 0, -CELL))
    for at in range(0, size, 256):
        dataset.GetRasterBand(1).WriteArray(rows(size, slice(at, at + 256), ragged=ragged), 0, at)
        dataset.FlushCache()
    return path
