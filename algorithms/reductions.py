"""Normal gravity, and the free-air and Bouguer anomalies. All are in mGal."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array
from .constants import GRAVITY_CONSTANT
from .errors import InputError

ROCK_DENSITY = 2670.0
SEA_DENSITY = 1030.0
FREE_AIR_GRADIENT = 0.3086  # mGal per metre, to first order

# GRS80
MAJOR = 6378137.0
MINOR = MAJOR * (1 - 1 / 298.257222101)
GM = 3.986005e14
SPIN = 7.292115e-5


def normal_gravity(latitude: ArrayLike, height: ArrayLike = 0.0) -> Array:
    """Gravity of the GRS80 ellipsoid, `height` metres above it, at a geodetic latitude in degrees.

    The closed form of Li and Götze (2001). On the ellipsoid it is Somigliana's formula, and above
    it needs no series for the free-air gradient.
    """
    if np.any(np.abs(latitude) > 90):
        raise InputError("A latitude lies beyond 90°. Give degrees, and check the CRS.")
    sine, cosine = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
    prime_vertical = MAJOR**2 / np.hypot(MAJOR * cosine, MINOR * sine)
    out = (prime_vertical + np.asarray(height)) * cosine
    up = (prime_vertical * (MINOR / MAJOR) ** 2 + np.asarray(height)) * sine
    focus = np.sqrt(MAJOR**2 - MINOR**2)
    # The confocal ellipsoid through the point has the half-axes `minor` and `major`.
    excess = (out**2 + up**2 - focus**2) / 2
    minor = np.sqrt(excess + np.hypot(excess, focus * up))
    major = np.hypot(minor, focus)
    polar = (up / minor) ** 2  # the reduced latitude's squared sine
    q0 = ((1 + 3 * (MINOR / focus) ** 2) * np.arctan(focus / MINOR) - 3 * MINOR / focus) / 2
    q = 3 * (major / focus) ** 2 * (1 - minor / focus * np.arctan(focus / minor)) - 1
    attraction = (GM + (SPIN * MAJOR) ** 2 * focus * q / q0 * (polar / 2 - 1 / 6)) / major**2
    spin = SPIN**2 * minor * (1 - polar)
    return 1e5 * (attraction - spin) * major / np.sqrt(minor**2 + focus**2 * polar)


def free_air_anomaly(
    gravity: ArrayLike, latitude: ArrayLike, elevation: ArrayLike, *, sea: bool = True
) -> Array:
    """Observed less normal gravity at the meter's height.

    With `sea`, an elevation below zero is that of the sea floor, under a meter on the surface.
    Without, it is dry land.
    """
    return np.asarray(gravity, float) - normal_gravity(latitude, meter_height(elevation, sea))


def bouguer_correction(
    elevation: ArrayLike, *, density: float = ROCK_DENSITY, sea: bool = True
) -> Array:
    """The slab's attraction 2πGρh, to be subtracted from the free-air anomaly.

    At `sea` the water is replaced by rock, so ρ is `density` (kg/m³) less that of sea water.
    """
    require_density(density)
    elevation = np.asarray(elevation, float)
    water = meter_height(elevation, sea) - elevation
    return 2 * np.pi * GRAVITY_CONSTANT * (density * elevation + SEA_DENSITY * water)


def meter_height(elevation: ArrayLike, sea: bool) -> Array:
    """On the ground, or at sea on the surface."""
    return np.maximum(elevation, 0.0 if sea else -np.inf)


def require_density(density: float) -> None:
    if not 100 <= density <= 10_000:
        raise InputError(
            f"The density is {density:g}, which no ground has in kg/m³. For 2.67 g/cm³, give 2670."
        )
