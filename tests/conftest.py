import gc
import importlib
import os
import shutil

import hypothesis
import pytest
from qgis.core import QgsApplication, QgsMapLayer, QgsProject
from qgis.PyQt import sip

import checkout

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")


def require(present, reason):
    """Skip where something outside the checkout is missing; in CI, fail."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def data(tmp_path_factory):
    """The real surveys, through links: QGIS leaves .aux.xml files beside the rasters it opens."""
    require((checkout.SHARED / "data").is_dir(), "../shared/data is absent")
    links = tmp_path_factory.mktemp("shared") / "data"
    shutil.copytree(checkout.SHARED / "data", links, copy_function=os.symlink)
    for folder in (links, *links.glob("**/")):
        folder.chmod(0o755)
    return links


def _case(name):
    require((checkout.SHARED / "cases").is_dir(), "../shared/cases is absent")
    return importlib.import_module(name)


@pytest.fixture(scope="session")
def survey_window():
    return _case("survey_window")


@pytest.fixture(scope="session")
def buried_blocks():
    return _case("buried_blocks")


@pytest.fixture(scope="session")
def peer():
    """`peers.run`."""
    peers = importlib.import_module("peers")
    require(peers.PYTHON.exists(), "the peers are not installed: run `make peers`")
    return peers.run


@pytest.fixture(scope="session")
def gmt():
    require(shutil.which("gmt"), "GMT is not installed: run `make peers`")
    return shutil.which("gmt")


@pytest.fixture(scope="session")
def provider(qgis_processing):
    """The plugin, registered with Processing."""
    # The stand-in for QGIS's window lacks the layer tree that newer versions ask it for.
    importlib.import_module("processing.gui.Postprocessing").iface = None
    plugin = importlib.import_module("potfield").classFactory(None)
    plugin.initProcessing()
    yield QgsApplication.processingRegistry().providerById("potfield")
    plugin.unload()


@pytest.fixture(scope="session", autouse=True)
def _free_layers_first(qgis_app):
    """A layer that is collected after QGIS has shut down crashes the interpreter.

    QGIS never lets go of an algorithm's exception, and so keeps the layers of a test that met one.
    """
    yield
    QgsProject.instance().removeAllMapLayers()
    for each in gc.get_objects():
        if issubclass(type(each), QgsMapLayer) and sip.ispyowned(each) and not sip.isdeleted(each):
            sip.delete(each)
