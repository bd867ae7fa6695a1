"""Draws the README's and the tutorial's pictures, from the surveys in ../shared/data."""

from __future__ import annotations

import headless
from qgis.core import QgsMapLayer, QgsRectangle

import checkout

DATA, IMAGES = checkout.SHARED / "data", checkout.ROOT / "docs" / "images"


def run(tool: str, source: object, **parameters: object) -> QgsMapLayer:
    return headless.load(tool, INPUT=source, OUTPUT="TEMPORARY_OUTPUT", **parameters)[0]


def save(name: str, panels: dict[str, list[QgsMapLayer]], box: QgsRectangle, columns: int) -> None:
    width = 1380 // columns
    images = [(caption, headless.render(layers, width, box)) for caption, layers in panels.items()]
    headless.sheet(images, columns).save(str(IMAGES / f"{name}.jpg"), quality=85)


def blanca() -> None:
    survey = str(DATA / "grids" / "brtpgrd.gxf")
    field = run("upward_continuation", survey, HEIGHT=0)
    whole = field.extent()
    west, south = whole.xMinimum() + 8000, whole.yMinimum() + 10_000
    panels = {
        "Magnetic anomaly": [field],
        "Tilt": [run("tilt", survey, HEIGHT=50)],
        "Find edges, with no settings": [run("find_edges", survey), field],
    }
    save("blanca", panels, QgsRectangle(west, south, west + 19_000, south + 17_000), 3)


def mount_milligan() -> None:
    field = run("import_geosoft", str(DATA / "geosoft" / "surveys" / "Mount Milligan_MTF.GRD"))
    pole = run("reduce_to_pole", field, DATE="1991-09-15")
    depths = run("euler_depth", pole, BODY=2, HEIGHT=100)
    panels = {
        "Reduced to the pole": [pole],
        "TAHG, 200 m up, as an overlay": [run("tahg", pole, HEIGHT=200, OVERLAY=True), pole],
        "Edges": [run("find_edges", pole), pole],
        "Euler depths, over the tilt": [depths, run("tilt", pole, HEIGHT=100)],
    }
    save("mount-milligan", panels, QgsRectangle(412_000, 6_102_000, 442_000, 6_121_000), 2)


if __name__ == "__main__":
    headless.start()
    blanca()
    mount_milligan()
