"""The models on which the edge filters were published.

Each description says what its source gives and what is chosen here. x and y are metres from the
centre of the south-west cell.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import Array
from .bodies import Direction, Prism, forward_model
from .errors import InputError
from .workspace import Workspace

SLAB_STEPS = 20  # a dipping slab is a staircase of this many prisms


@dataclass(frozen=True)
class Example:
    """A model and its grid. `noise` is the published share, `inducing` is None for gravity.

    Each of the `bodies` is drawn by its outline; `roots` carry them on downwards, and are not.
    """

    title: str
    description: str
    size: tuple[float, float]
    cell: float
    noise: float
    bodies: Sequence[Prism]
    roots: Sequence[Prism] = ()
    inducing: Direction | None = None

    @property
    def x(self) -> Array:
        """Each column's x."""
        return np.arange(round(self.size[0] / self.cell) + 1) * self.cell

    @property
    def y(self) -> Array:
        """Each row's y, from the north."""
        return np.arange(round(self.size[1] / self.cell), -1, -1) * self.cell

    def anomaly(
        self, *, noise: float | None = None, seed: int = 0, workspace: Workspace | None = None
    ) -> Array:
        """The grid in mGal or nT, with the published `noise` unless another share is given."""
        return forward_model(
            [*self.bodies, *self.roots],
            self.x,
            self.y[:, None],
            inducing=self.inducing,
            noise=self.noise if noise is None else noise,
            seed=seed,
            workspace=workspace,
        )


def rectangle(x: float, y: float, width: float, length: float, azimuth: float = 0.0) -> Array:
    """The corners about a centre, with the length along `azimuth`, in degrees from north."""
    sine, cosine = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (width / 2, length / 2)
    return corners @ np.array([(cosine, -sine), (sine, cosine)]) + (x, y)


def _crossed(title: str, *signs: int) -> Example:
    sizes = [
        (8000, 45, 900, 1900, 3000),
        (5000, -45, 1000, 3000, 2000),
        (2000, 45, 800, 1800, 1000),
    ]
    return Example(
        f"Crossed prisms, {title}",
        "Alvandi and Motavalli-Anbaran (2024), for hybrid curvature: three prisms 1 km by 7 km, "
        "with tops at 900, 1,000 and 800 m from east to west, and 5% noise. Nothing is chosen "
        "here. Where they cross, their contrasts add.",
        size=(10_000, 10_000),
        cell=100.0,
        noise=0.05,
        bodies=[
            Prism(rectangle(x, 5000, 1000, 7000, azimuth), top, bottom, sign * density)
            for sign, (x, azimuth, top, bottom, density) in zip(signs, sizes)
        ],
    )


_SLAB = [
    Prism(rectangle(2200 + 25 * step, 2500, 800, 2500), 100 + 25 * step, 125 + 25 * step, 1.0)
    for step in range(SLAB_STEPS)
]

EXAMPLES = {
    "three_prisms": Example(
        "Three prisms",
        "Mousapour Yasoori and Khazaei (2016), for BHD: prisms 40 m long, 10, 10 and 15 m wide, "
        "10 and 15 m apart, from 3 to 13, 7 to 17 and 12 to 27 m deep, of 1,000, 1,200 and "
        "1,500 kg/m³, with 2% noise. Chosen here: they strike north and follow from west to "
        "east, centred on a grid of 140 by 120 m at 1 m.",
        size=(140, 120),
        cell=1.0,
        noise=0.02,
        bodies=[
            Prism(rectangle(45, 60, 10, 40), 3, 13, 1000),
            Prism(rectangle(65, 60, 10, 40), 7, 17, 1200),
            Prism(rectangle(92.5, 60, 15, 40), 12, 27, 1500),
        ],
    ),
    "dipping_slab": Example(
        "Dipping slab",
        "Ghareh Shirazi (2018), for the monogenic signal: a dipping magnetic slab at inclination "
        "45° and declination 0°, on 5 by 5 km at 50 m, with up to 5% noise. Chosen here: it is "
        "800 by 2,500 m, of 1 A/m, and dips 45° east from 100 to 600 m. The outline is its top.",
        size=(5000, 5000),
        cell=50.0,
        noise=0.05,
        bodies=_SLAB[:1],
        roots=_SLAB[1:],
        inducing=(45.0, 0.0),
    ),
    "horst_and_graben": Example(
        "Horst and graben",
        "Ghareh Shirazi (2018), for the monogenic signal: four adjoining prisms at different "
        "depths, on 50 by 50 km at 500 m, with up to 5% noise. Chosen here: gravity; each is 8 by "
        "30 km and of 300 kg/m³, with tops at 1, 3, 0.5 and 2 km from west to east and a common "
        "bottom at 6 km.",
        size=(50_000, 50_000),
        cell=500.0,
        noise=0.05,
        bodies=[
            Prism(rectangle(13_000 + 8000 * place, 25_000, 8000, 30_000), top, 6000, 300)
            for place, top in enumerate((1000, 3000, 500, 2000))
        ],
    ),
    "crossed_dense": _crossed("dense", 1, 1, 1),
    "crossed_light": _crossed("light", -1, -1, -1),
    "crossed_mixed": _crossed("mixed", 1, -1, 1),
    "four_magnetic_prisms": Example(
        "Four magnetic prisms",
        "Alipour, Mohammadian Sarvandani and Aghajani (2015), for colour decomposition: "
        "vertically magnetised prisms of 1 A/m, 20 m thick, 10 by 60, 120 by 20, 40 by 80 and 120 "
        "by 40 m, with tops at 10, 30, 50 and 70 m, around an empty middle, with 10% noise. "
        "Chosen here: they lie west, north, east and south, on 400 by 400 m at 2.5 m.",
        size=(400, 400),
        cell=2.5,
        noise=0.1,
        bodies=[
            Prism(rectangle(90, 200, 10, 60), 10, 30, 1.0),
            Prism(rectangle(200, 310, 120, 20), 30, 50, 1.0),
            Prism(rectangle(310, 200, 40, 80), 50, 70, 1.0),
            Prism(rectangle(200, 90, 120, 40), 70, 90, 1.0),
        ],
        inducing=(90.0, 0.0),
    ),
    "long_prism": Example(
        "Long prism",
        "Mousapour Yasoori and Khazaei (2016), for the width that BHD gives: a two-dimensional "
        "prism 50 m wide and 50 m thick, sampled every metre, with no noise. Chosen here: the "
        "deepest of their tops, 30 m; 1,000 kg/m³; a length of 20 km, across 400 by 200 m.",
        size=(400, 200),
        cell=1.0,
        noise=0.0,
        bodies=[Prism(rectangle(200, 100, 50, 20_000), 30, 80, 1000)],
    ),
}


def example_model(name: str) -> Example:
    """A published model, by its key in `EXAMPLES`."""
    if name not in EXAMPLES:
        raise InputError(f"There is no model named {name!r}. Use one of: {', '.join(EXAMPLES)}.")
    return EXAMPLES[name]
