"""The style that all depth solutions share."""

from __future__ import annotations

from collections.abc import Sequence

from . import ramps, vectors

FEW = 30  # solutions, which are then drawn larger


def depth_style(depths: Sequence[float]) -> str:
    """Bright where shallow and dark where deep."""
    size = 3.6 if len(depths) <= FEW else 2.0
    return vectors.graduated(
        "depth",
        depths,
        unit="m",
        symbol=lambda colour: vectors.dot(colour, size),
        colours=ramps.VIRIDIS[::-1],
    )
