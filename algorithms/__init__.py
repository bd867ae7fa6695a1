"""The science of PotField: arrays in, arrays out, with numpy and scipy only."""

from .bodies import Prism, Sphere, forward_model
from .colour import colour_decomposition, decompose_picture
from .contacts import spi_depth, tilt_depth
from .curvature import Curvature, hybrid_curvature
from .edge_finding import find_edges
from .edge_lines import EdgeLines
from .edge_tracing import trace_edges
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
from .euler import euler_depth, euler_window
from .examples import Example, example_model
from .field import Field
from .gridding import Layout, grid_layout, grid_points
from .hilbert import HilbertDepth, hilbert_depth
from .igrf import igrf_direction
from .interpolation import SampledProfile, sample_profile
from .loops import Loop, Occupation, Station, Survey, Tie, reduce_survey
from .magnetic import Direction, pseudogravity, reduce_to_equator, reduce_to_pole
from .monogenic import MonogenicSignal, monogenic_signal
from .profile_filters import ProfileEdges, profile_edges
from .reductions import bouguer_correction, free_air_anomaly, normal_gravity
from .separation import Separation, separate_by_continuation, separate_by_polynomial
from .solutions import Solutions
from .spectral import SpectralDepth, spectral_depth
from .terrain import terrain_correction
from .tides import earth_tide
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
from .worming import worms

__all__ = [
    "Cancelled",
    "Curvature",
    "Direction",
    "EdgeLines",
    "Example",
    "Field",
    "HilbertDepth",
    "InputError",
    "Layout",
    "Loop",
    "MonogenicSignal",
    "Occupation",
    "Prism",
    "ProfileEdges",
    "SampledProfile",
    "Separation",
    "Solutions",
    "SpectralDepth",
    "Sphere",
    "Station",
    "Survey",
    "Tie",
    "Workspace",
    "analytic_signal",
    "bhd",
    "bouguer_correction",
    "colour_decomposition",
    "decompose_picture",
    "directional_filter",
    "downward_continuation",
    "downward_cutoff",
    "earth_tide",
    "ethdr",
    "etilt",
    "euler_depth",
    "euler_window",
    "example_model",
    "fill_gaps",
    "find_edges",
    "forward_model",
    "free_air_anomaly",
    "grid_layout",
    "grid_points",
    "hilbert_depth",
    "horizontal_derivative",
    "hta",
    "hybrid_curvature",
    "igrf_direction",
    "monogenic_signal",
    "normal_gravity",
    "profile_edges",
    "pseudogravity",
    "reduce_survey",
    "reduce_to_equator",
    "reduce_to_pole",
    "sample_profile",
    "separate_by_continuation",
    "separate_by_polynomial",
    "spectral_depth",
    "spi_depth",
    "tahg",
    "tdx",
    "tdx2",
    "terrain_correction",
    "theta",
    "tilt",
    "tilt_depth",
    "tilt_thd",
    "total_horizontal_derivative",
    "trace_edges",
    "upward_continuation",
    "vertical_derivative",
    "vertical_integral",
    "wavelength_filter",
    "worms",
]
