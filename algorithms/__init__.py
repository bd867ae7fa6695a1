"""The science of PotField: arrays in, arrays out, with numpy and scipy only."""

from .colour import colour_decomposition, decompose_picture
from .curvature import Curvature, hybrid_curvature
from .edges import (
    analytic_signal,
    bhd,
    ethdr,
    etilt,
    hta,
    tahg,
    tdx,
    tdx2,
    theta,
    tilt,
    tilt_thd,
    total_horizontal_derivative,
)
from .errors import Cancelled, InputError
from .field import Field
from .igrf import igrf_direction
from .magnetic import Direction, pseudogravity, reduce_to_equator, reduce_to_pole
from .monogenic import MonogenicSignal, monogenic_signal
from .separation import Separation, separate_by_continuation, separate_by_polynomial
from .transforms import (
    directional_filter,
    downward_continuation,
    downward_cutoff,
    fill_gaps,
    horizontal_derivative,
    upward_continuation,
    vertical_derivative,
    vertical_integral,
    wavelength_filter,
)
from .workspace import Workspace

__all__ = [
    "Cancelled",
    "Curvature",
    "Direction",
    "Field",
    "InputError",
    "MonogenicSignal",
    "Separation",
    "Workspace",
    "analytic_signal",
    "bhd",
    "colour_decomposition",
    "decompose_picture",
    "directional_filter",
    "downward_continuation",
    "downward_cutoff",
    "ethdr",
    "etilt",
    "fill_gaps",
    "horizontal_derivative",
    "hta",
    "hybrid_curvature",
    "igrf_direction",
    "monogenic_signal",
    "pseudogravity",
    "reduce_to_equator",
    "reduce_to_pole",
    "separate_by_continuation",
    "separate_by_polynomial",
    "tahg",
    "tdx",
    "tdx2",
    "theta",
    "tilt",
    "tilt_thd",
    "total_horizontal_derivative",
    "upward_continuation",
    "vertical_derivative",
    "vertical_integral",
    "wavelength_filter",
]
