"""A run's input layers, copied while it is still safe to touch them.

Layers belong to the main thread, and a tool runs on another. So `prepareAlgorithm` takes what is
needed from each: plain facts for a raster, which the tool opens anew, and a feature source.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
    QgsRasterLayer,
)

from .compat import WKT


@dataclass(frozen=True)
class RasterSource:
    """`crs` is the layer's, as WKT. `no_data` holds the ranges that the user hid, by band."""

    uri: str
    name: str
    provider: str = "gdal"
    crs: str = ""
    no_data: dict[int, list[tuple[float, float]]] = field(default_factory=dict)

    @classmethod
    def of(cls, layer: QgsRasterLayer) -> RasterSource:
        provider = layer.dataProvider()
        no_data = {
            band: [(span.min(), span.max()) for span in provider.userNoDataValues(band)]
            for band in range(1, layer.bandCount() + 1)
        }
        return cls(layer.source(), layer.name(), layer.providerType(), wkt(layer.crs()), no_data)


@dataclass
class Inputs:
    """By parameter name. `files` are those that no output may replace."""

    rasters: dict[str, RasterSource] = field(default_factory=dict)
    features: dict[str, QgsProcessingFeatureSource] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)

    @classmethod
    def gather(
        cls,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> Inputs:
        inputs = cls()
        for definition in algorithm.parameterDefinitions():
            name, kind = definition.name(), definition.type()
            arguments = parameters, name, context
            if kind == "raster":
                inputs._add_raster(name, algorithm.parameterAsRasterLayer(*arguments), parameters)
            elif (
                kind == "source" and (source := algorithm.parameterAsSource(*arguments)) is not None
            ):
                inputs.features[name] = source
                layer = algorithm.parameterAsVectorLayer(*arguments)
                inputs._add(name, source.sourceName(), _path(layer) if layer is not None else "")
            elif kind == "file" and (path := algorithm.parameterAsFile(*arguments)):
                inputs._add(name, Path(path).stem, path)
        return inputs

    def _add_raster(self, name: str, layer: QgsRasterLayer | None, given: dict[str, Any]) -> None:
        if layer is not None:
            self.rasters[name] = RasterSource.of(layer)
            self._add(name, layer.name(), _path(layer))
        elif isinstance(uri := given.get(name), str) and uri:
            # QGIS could not open it. The reader can say why.
            self.rasters[name] = RasterSource(uri, Path(uri).stem)
            self._add(name, Path(uri).stem, uri)

    def _add(self, name: str, title: str, path: str) -> None:
        self.names[name] = title
        if path:
            self.files.append(path)


def wkt(crs: QgsCoordinateReferenceSystem) -> str:
    """A CRS as GDAL takes it; empty if there is none."""
    return crs.toWkt(WKT) if crs.isValid() else ""


def _path(layer: Any) -> str:
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return str(parts.get("path") or "")
