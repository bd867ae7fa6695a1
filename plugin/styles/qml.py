"""The document that holds a style."""

from __future__ import annotations

from collections.abc import Callable

from qgis.PyQt.QtXml import QDomDocument, QDomElement

SIGNATURE = 'generator="PotField"'


def document(fill: Callable[[QDomDocument, QDomElement], object]) -> str:
    """A QML text, whose root element `fill` completes."""
    qml = QDomDocument("qgis")
    root = qml.createElement("qgis")
    root.setAttribute("version", "3.22.0")
    root.setAttribute("styleCategories", "Symbology")
    root.setAttribute("generator", "PotField")
    qml.appendChild(root)
    fill(qml, root)
    return qml.toString()
