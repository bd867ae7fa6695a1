"""Speed and memory of the filters on 4,000 x 4,000 float32 cells, beside Harmonica and GMT."""

from __future__ import annotations

import functools
import tempfile
from collections.abc import Callable

import gmt_peer
import headless
import numpy as np
import peers
import surveys
from measure import in_own_process, peak_memory, seconds, table

import checkout  # noqa: F401

from potfield import algorithms
from potfield.algorithms import Field
from potfield.plugin.tools.composite_filters import CHANNEL_FILTERS
from potfield.plugin.tools.edge_filters import FILTERS

SIZE = 4000
HARMONICA = """
import time, harmonica, xarray, xrft
axes = [(name, 50.0 * np.arange(len(values))) for name in ("northing", "easting")]
grid = xarray.DataArray(values, axes)
width = dict.fromkeys(("northing", "easting"), len(values) // 4)
times = []
for _ in range(3):
    start = time.perf_counter()
    padded = xrft.pad(grid, width, mode="edge", constant_values=None)
    xrft.unpad(harmonica.tilt_angle(padded), width)
    times.append(time.perf_counter() - start)
result = {"seconds": min(times)}
"""
LOADING = """
import time, checkout, potfield
from qgis.core import QgsApplication
application = QgsApplication([], False)
application.initQgis()
sys.path.append(application.pkgDataPath() + "/python/plugins")
from processing.core.Processing import Processing
Processing.initialize()
start = time.perf_counter()
plugin = potfield.classFactory(None)
plugin.initProcessing()
import potfield.plugin.drop, potfield.plugin.edit_model
result = time.perf_counter() - start
"""


def timed(function: Callable[[Field], object], values: np.ndarray) -> float:
    return seconds(lambda: function(Field(values, surveys.CELL)))


def main(folder: str) -> None:
    processing, full = headless.start(), surveys.grid(SIZE)
    source = surveys.save(f"{folder}/survey.tif", SIZE)

    def from_file(tool: str) -> float:
        arguments = {"INPUT": source, "OUTPUT": f"{folder}/result.tif"}
        return seconds(lambda: processing.run(f"potfield:{tool}", arguments))

    harmonica = float(peers.run(HARMONICA, values=full)["seconds"])
    gmt_peer.gmt("grdconvert survey.tif -Gsurvey.nc --IO_NC4_DEFLATION_LEVEL=0", folder)
    gmt = seconds(lambda: gmt_peer.gmt("grdfft survey.nc -D -Gresult.nc", folder))
    plain = "grdfft survey.nc -D -Gresult.nc --IO_NC4_DEFLATION_LEVEL=0"
    gmt_plain = seconds(lambda: gmt_peer.gmt(plain, folder))
    tilt, tilt_file, derivative = (
        timed(algorithms.tilt, full),
        from_file("tilt"),
        from_file("derivative"),
    )
    ragged = timed(algorithms.tilt, surveys.grid(SIZE, ragged=True))
    tenth = timed(algorithms.tilt, surveys.grid(round(SIZE / 10**0.5)))
    rows = [
        ["Tilt in memory: times as fast as Harmonica", tilt, harmonica, harmonica / tilt],
        [
            "Tilt, file to file: times as fast as Harmonica in memory",
            tilt_file,
            harmonica,
            harmonica / tilt_file,
        ],
        [
            "Vertical derivative, file to file: times as fast as GMT",
            derivative,
            gmt,
            gmt / derivative,
        ],
        ["The same, with GMT's compression off", derivative, gmt_plain, gmt_plain / derivative],
        ["Tilt with 40% gaps: cost over a full grid", ragged, tilt, ragged / tilt],
        ["Tilt: cost over a tenth of the cells", tilt, tenth, tilt / tenth],
    ]
    table("Speed", ["", "PotField, s", "Compared with, s", "Ratio"], rows)

    names = [*(entry.id for entry in FILTERS), "monogenic_signal", "hybrid_curvature"]
    costs = {name: timed(getattr(algorithms, name), full) for name in names}
    rows = []
    for name in [*names, "colour_decomposition"]:
        coloured: object = ""
        if name in dict(map(reversed, CHANNEL_FILTERS)):
            decompose = functools.partial(
                algorithms.colour_decomposition, edge_filter=getattr(algorithms, name)
            )
            coloured = timed(decompose, full) / costs[name]
        memory = [
            peak_memory(name, source, f"{folder}/result.tif", height)[0] / full.nbytes
            for height in (0, 100)
        ]
        rows.append([name, costs[name] / costs["tilt"] if name in costs else "", coloured, *memory])
    header = [
        "Filter",
        "Time over tilt's",
        "Colour decomposition over the filter",
        "Peak memory over the grid",
        "The same, continued upward",
    ]
    table("Filters", header, rows)
    print(f"\nLoading the plugin takes {min(in_own_process(LOADING) for _ in range(3)):.3f} s.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
