"""Importing this module makes the checkout importable as `potfield`, whatever its folder's name."""

import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"

if "potfield" not in sys.modules:
    _spec = importlib.util.spec_from_file_location("potfield", ROOT / "__init__.py")
    assert _spec and _spec.loader
    sys.modules["potfield"] = importlib.util.module_from_spec(_spec)
    _spec.loader.exec_module(sys.modules["potfield"])

sys.path.append(str(SHARED / "cases"))
