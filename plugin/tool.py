"""The declaration of a tool, and the one Processing algorithm class that runs any of them."""

from __future__ import annotations

import enum
import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputDefinition,
)
from qgis.PyQt.QtGui import QIcon

from . import about
from .dependencies import scipy_advice
from .i18n import tr
from .inputs import Inputs, is_raster_file

if TYPE_CHECKING:
    from .job import Job


class Group(enum.Enum):
    """A toolbox group: its id, which also names its icon, and its title."""

    PREPARE = "prepare", tr("Prepare")
    TRANSFORMS = "transforms", tr("Transforms")
    EDGE_FILTERS = "edge_filters", tr("Edge filters")
    EDGE_LINES = "edge_lines", tr("Edge lines")
    DEPTH = "depth", tr("Depth")
    PROFILES = "profiles", tr("Profiles")
    MODELS = "models", tr("Forward models")


@dataclass(frozen=True)
class Help:
    """Plain text for the dialog's side panel and the reference. Empty parts are left out."""

    shows: str
    use: str
    units: str
    source: str = ""
    edges: str = ""
    notes: str = ""

    def sections(self) -> list[tuple[str, str]]:
        """The parts after `shows`, each with its heading."""
        parts = [
            (tr("Edges"), self.edges),
            (tr("When to use it"), self.use),
            (tr("Notes"), self.notes),
            (tr("Units"), self.units),
            (tr("Source"), self.source),
        ]
        return [(heading, text) for heading, text in parts if text]


@dataclass(frozen=True)
class Tool:
    """One Processing algorithm.

    `parameters` makes its parameter definitions, and definitions of any outputs that are not
    files. `passes` is about how many passes over the data it makes, for the progress bar.
    """

    id: str
    title: str
    group: Group
    help: Help
    parameters: Callable[[], Sequence[Any]]
    run: Callable[[Job], None]
    tags: Sequence[str] = ()
    out_of_core: bool = False
    passes: float = 10


class ToolAlgorithm(QgsProcessingAlgorithm):
    def __init__(self, tool: Tool) -> None:
        super().__init__()
        self.tool = tool

    def createInstance(self) -> ToolAlgorithm:
        return ToolAlgorithm(self.tool)

    def name(self) -> str:
        return self.tool.id

    def displayName(self) -> str:
        return self.tool.title

    def groupId(self) -> str:
        return self.tool.group.value[0]

    def group(self) -> str:
        return self.tool.group.value[1]

    def icon(self) -> QIcon:
        return about.icon(self.groupId())

    def svgIconPath(self) -> str:
        return about.icon_path(self.groupId())

    def tags(self) -> list[str]:
        return [tr("gravity"), tr("magnetic"), self.tool.id, *self.tool.tags]

    def shortDescription(self) -> str:
        return html.escape(self.tool.help.shows.split(". ")[0].rstrip(".") + ".", quote=False)

    def shortHelpString(self) -> str:
        # The dialog makes a paragraph of each line.
        lines = [html.escape(self.tool.help.shows, quote=False)]
        for heading, text in self.tool.help.sections():
            lines.append(f"<b>{heading}.</b> {html.escape(text, quote=False)}")
        return "\n".join(lines)

    def initAlgorithm(self, config: object = None) -> None:
        for definition in self.tool.parameters():
            if isinstance(definition, QgsProcessingOutputDefinition):
                self.addOutput(definition)
            else:
                self.addParameter(definition)

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        for definition in self.parameterDefinitions():
            value = parameters.get(definition.name())
            if not (
                is_raster_file(definition, value)
                or definition.checkValueIsAcceptable(value, context)
            ):
                return super().checkParameterValues(parameters, context)  # for its message
        return True, ""

    def prepareAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, _: QgsProcessingFeedback
    ) -> bool:
        self._inputs = Inputs.gather(self, parameters, context)
        return True

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback | None,
    ) -> dict[str, Any]:
        try:
            from .job import Job
        except ImportError as error:
            if "scipy" not in f"{error.name} {error}":
                raise
            raise QgsProcessingException(scipy_advice()) from None
        feedback = feedback or QgsProcessingFeedback()
        return Job(self, self._inputs, parameters, context, feedback).execute()
