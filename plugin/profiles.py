"""Profiles as the tools get them: cut from a grid along lines, or read from a table."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingFeatureSource,
)

from ..algorithms.arrays import Array
from ..algorithms.errors import InputError
from ..algorithms.interpolation import sample_profile
from .compat import is_null
from .i18n import tr
from .job import Job
from .numbers import decimal_mark, to_numbers

Result = TypeVar("Result")

MOST_DISAGREEMENT = 0.2  # between readings at one distance, as a share of the profile's range
LISTED_ROWS = 10


@dataclass(frozen=True)
class Profile:
    """Stations in order. Each has its map x and y in `places` (NaN if unknown), and for a line
    on a grid its east and north on the ground in `path`.
    """

    name: str
    distance: Array
    values: Array
    places: Array
    path: Array | None = None

    def point(self, distance: float) -> QgsGeometry | None:
        """The place on the map at a distance along the profile."""
        return map_point(*(float(np.interp(distance, self.distance, xy)) for xy in self.places.T))


def map_point(x: float, y: float) -> QgsGeometry | None:
    return QgsGeometry.fromPointXY(QgsPointXY(x, y)) if np.isfinite(x + y) else None


class Refusals(list[str]):
    """Why some profiles gave no result. Each reason also goes to the log."""

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job

    def add(self, name: str, reason: object) -> None:
        self.append(tr("Profile {name}: {reason}").format(name=name, reason=reason))
        self._job.warn(self[-1])

    def attempt(
        self, work: Callable[[Profile], Result], profiles: Sequence[Profile]
    ) -> list[tuple[Profile, Result]]:
        """Each profile with its result, going on past those that have none."""
        results = []

        def add_result(profile: Profile) -> None:
            try:
                results.append((profile, work(profile)))
            except InputError as error:
                self.add(profile.name, error)

        self._job.workspace.map(add_result, profiles, passes=4, threaded=False)
        return results


def cut_profiles(job: Job, refusals: Refusals, step: float | None = None) -> list[Profile]:
    """A profile of the grid INPUT for each line in LINES, or for each separate part of one."""
    source, raster = job.features("LINES"), job.raster()
    if not source.featureCount():
        raise InputError(tr("The line layer has no lines. Draw one, or clear the selection."))
    grid, frame, spacing = job.values(grids=1), raster.frame, raster.spacing
    to_grid = QgsCoordinateTransform(
        source.sourceCrs(),
        QgsCoordinateReferenceSystem.fromWkt(frame.crs),
        job.context.transformContext(),
    )
    label = _label_field(job, "LINES", "NAME", "name")
    profiles = []
    for feature in _features(job, "LINES"):
        name = _label(feature[label] if label >= 0 else None) or str(feature.id())
        try:
            parts = list(_vertices(feature.geometry(), to_grid))
        except QgsCsException:
            refusals.add(name, tr("The line cannot be brought into the grid's CRS. Check its CRS."))
            continue
        if not parts:
            refusals.add(name, tr("The line has no geometry."))
        for number, (x, y) in enumerate(parts, 1):
            part = name if len(parts) == 1 else f"{name} ({number})"
            try:
                cut = sample_profile(grid, spacing, *frame.to_cell(x, y), step=step)
            except InputError as error:
                refusals.add(part, error)
            else:
                places = np.column_stack(frame.to_map(cut.row, cut.column))
                profiles.append(Profile(part, cut.distance, cut.values, places, cut.path))
    return profiles


def read_profiles(job: Job) -> list[Profile]:
    """The fields DISTANCE and VALUE of the table INPUT, one profile for each value of PROFILE."""
    indices = [_field(job, "INPUT", name) for name in ("DISTANCE", "VALUE")]
    if indices[0] == indices[1]:
        raise InputError(tr("The distances and the values are the same field. Choose two."))
    label = _label_field(job, "INPUT", "PROFILE", "profile")
    cells, places = [], []
    groups: dict[str, list[int]] = {}
    for row, feature in enumerate(_features(job, "INPUT")):
        cells.append([feature[index] for index in indices])
        groups.setdefault(_label(feature[label]) if label >= 0 else "1", []).append(row)
        point = feature.geometry().centroid().asPoint() if _is_placed(feature.geometry()) else None
        places.append((np.nan, np.nan) if point is None else (point.x(), point.y()))
    decimal = decimal_mark(cell for row in cells for cell in row)
    distance, values = (
        to_numbers([row[index] for row in cells], job.text(name), decimal=decimal)
        for index, name in enumerate(("DISTANCE", "VALUE"))
    )
    known = np.isfinite(distance) & np.isfinite(values)
    if not known.any():
        raise InputError(tr("No row has both a distance and a value. Check the two fields."))
    if not known.all():
        job.warn(tr("Rows left out for an empty cell: {rows}.").format(rows=_listed(~known)))
    profiles, all_places = [], np.array(places)
    for name, members in groups.items():
        rows = np.array(members)[known[members]]
        if rows.size:
            rows = rows[np.argsort(distance[rows], kind="stable")]
            _check_repeats(job, rows, distance[rows], values[rows])
            profiles.append(Profile(name, distance[rows], values[rows], all_places[rows]))
    return profiles


def analyse_table(
    job: Job, work: Callable[[Profile], Result]
) -> tuple[list[tuple[Profile, Result]], Refusals]:
    """`work` on each of a table's profiles. The run fails if none gives a result."""
    refusals = Refusals(job)
    results = refusals.attempt(work, read_profiles(job))
    if not results:
        raise InputError(" ".join(refusals[:3]))
    return results, refusals


def table_geometry(results: Sequence[tuple[Profile, object]]) -> str:
    """The geometry of a table's results: points if its stations have places."""
    return "point" if any(np.isfinite(each.places).any() for each, _ in results) else "table"


def _check_repeats(job: Job, rows: Array, distance: Array, values: Array) -> None:
    repeats = np.flatnonzero(np.diff(distance) == 0)
    if not repeats.size:
        return
    worst = repeats[np.abs(np.diff(values))[repeats].argmax()]
    if abs(values[worst + 1] - values[worst]) > MOST_DISAGREEMENT * np.ptp(values):
        raise InputError(
            tr(
                "Rows {0} and {1} repeat the distance {2:g} with very different values, {3:g} and "
                "{4:g}. Correct one, or if the table holds several profiles, choose the field "
                "that names them."
            ).format(*rows[worst : worst + 2] + 1, distance[worst], *values[worst : worst + 2])
        )
    repeated = np.isin(np.arange(rows.max() + 1), rows[repeats + 1])
    job.warn(
        tr("Rows averaged with an earlier one at the same distance: {rows}.").format(
            rows=_listed(repeated)
        )
    )


def _listed(chosen: Array) -> str:
    rows = [str(row + 1) for row in np.flatnonzero(chosen)]
    more = tr(" and {count} more").format(count=len(rows) - LISTED_ROWS)
    return ", ".join(rows[:LISTED_ROWS]) + (more if len(rows) > LISTED_ROWS else "")


def _features(job: Job, name: str) -> Iterator[QgsFeature]:
    """Invalid geometries too, so that one line of no length does not stop the rest."""
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    for feature in job.features(name).getFeatures(QgsFeatureRequest(), unchecked):
        job.workspace.check()
        yield feature


def _vertices(geometry: QgsGeometry, to_grid: QgsCoordinateTransform) -> Iterator[Array]:
    """x and y on the grid's map, for each stretch of a line that hangs together."""
    if not _is_placed(geometry):
        return
    geometry = QgsGeometry(geometry.constGet().segmentize())
    if geometry.constGet().partCount() > 1:
        geometry = geometry.mergeLines()
    if to_grid.isValid():
        geometry.transform(to_grid)
    for part in geometry.constParts():
        yield np.array([(vertex.x(), vertex.y()) for vertex in part.vertices()]).T


def _is_placed(geometry: QgsGeometry) -> bool:
    return not (geometry.isNull() or geometry.isEmpty())


def _field(job: Job, layer: str, parameter: str) -> int:
    fields, name = job.features(layer).fields(), job.text(parameter)
    if (index := int(fields.lookupField(name))) < 0:
        raise InputError(
            tr('There is no field "{name}". The layer has: {names}.').format(
                name=name, names=", ".join(fields.names())
            )
        )
    return index


def _label_field(job: Job, layer: str, parameter: str, usual: str) -> int:
    """The field that the user chose, or else the one with the `usual` name, or else -1."""
    if job.text(parameter):
        return _field(job, layer, parameter)
    return int(job.features(layer).fields().lookupField(usual))


def _label(cell: object) -> str:
    return "" if is_null(cell) else f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()
