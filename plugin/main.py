"""The plugin object that QGIS loads."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt import sip

from .dependencies import scipy_problem
from .i18n import install_translator


class PotFieldPlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._translator = install_translator()  # before the tools' texts are read
        self._provider: Any = None
        self._drop_handler: Any = None

    def initProcessing(self) -> None:
        from .provider import PotFieldProvider

        if self._provider is None:
            self._provider = PotFieldProvider()
            QgsApplication.processingRegistry().addProvider(self._provider)

    def initGui(self) -> None:
        from .drop import GridDropHandler

        self.initProcessing()
        self._drop_handler = GridDropHandler(self._iface)
        self._iface.registerCustomDropHandler(self._drop_handler)
        if problem := scipy_problem():
            self._iface.messageBar().pushWarning("PotField", problem)

    def unload(self) -> None:
        if self._drop_handler is not None:
            self._iface.unregisterCustomDropHandler(self._drop_handler)
        if self._provider is not None and not sip.isdeleted(self._provider):
            QgsApplication.processingRegistry().removeProvider(self._provider)
        self._provider = self._drop_handler = None
