"""Runs the main job through QGIS Processing: a grid to edge maps and lines, a project, a picture.

With no argument it uses two of the published models, and draws the lines over their true outlines.
"""

from __future__ import annotations

import os
import sys
from pathlib import Path

import headless
from qgis.core import QgsMapLayer, QgsProcessingException, QgsProject, QgsRasterLayer
from qgis.PyQt.QtGui import QImage

import checkout

FOLDER = Path(os.environ.get("DEMO_FOLDER", checkout.ROOT / "demo"))
MODELS = {"crossed_prisms": (5, 150), "three_prisms": (0, 2)}  # MODEL, and HEIGHT for the maps
MAPS = ("tilt", "total_horizontal_derivative", "tahg", "hybrid_curvature")


def interpret(
    grid: QgsMapLayer, stem: str, height: float, outlines: list[QgsMapLayer]
) -> list[tuple[str, QImage]]:
    def run(tool: str, extension: str, **parameters: float) -> QgsMapLayer:
        output = str(FOLDER / f"{stem}_{tool}.{extension}")
        return headless.load(tool, INPUT=grid, OUTPUT=output, **parameters)[0]

    maps = [grid, *(run(tool, "tif", HEIGHT=height) for tool in MAPS)]
    lines = run("find_edges", "gpkg")
    tree = QgsProject.instance().layerTreeRoot()
    for layer in maps[2:]:
        tree.findLayer(layer.id()).setItemVisibilityChecked(False)
    panels = [(layer.name(), headless.render([layer])) for layer in maps]
    caption = "Edges found, over the true outlines" if outlines else lines.name()
    return [*panels, (caption, headless.render([lines, *outlines, grid]))]


def open_survey(path: Path) -> QgsMapLayer:
    if path.suffix.lower() == ".grd":
        return headless.load("import_geosoft", INPUT=str(path), OUTPUT=str(FOLDER / "survey.tif"))[
            0
        ]
    layer = QgsRasterLayer(str(path), path.stem)
    if not layer.isValid():
        raise QgsProcessingException(f"{path} cannot be opened as a raster. Check GRID.")
    return QgsProject.instance().addMapLayer(layer)


def main(survey: str | None = None) -> None:
    headless.start()
    FOLDER.mkdir(exist_ok=True)
    project, panels = QgsProject.instance(), []
    if survey:
        grid = open_survey(Path(survey).resolve())
        panels = interpret(grid, "survey", 0, [])
    else:
        for stem, (model, height) in MODELS.items():
            files = {"OUTPUT": f"{FOLDER / stem}.tif", "OUTLINES": f"{FOLDER / stem}_outlines.gpkg"}
            layers = headless.load("example_model", MODEL=model, **files)
            outlines, grid = sorted(layers, key=lambda layer: isinstance(layer, QgsRasterLayer))
            panels += interpret(grid, stem, height, [outlines])
    project.setCrs(grid.crs())
    project.write(str(FOLDER / "demo.qgz"))
    headless.sheet(panels).save(str(FOLDER / "overview.png"))
    print(f"See {FOLDER / 'overview.png'}, or open {FOLDER / 'demo.qgz'} in QGIS.")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except QgsProcessingException as error:
        sys.exit(str(error))
