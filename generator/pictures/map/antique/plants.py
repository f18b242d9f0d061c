"""Trees, and the small marks of marsh, grass and sand. Each is drawn with its foot at 0."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from generator.arrays import Array
from generator.pictures.map.antique.pen import INK, strokes

SHORT = np.linspace(0, 1, 4)


class Part(NamedTuple):
    """Outlines of one length, as [outline, point], that take the same ink."""

    outlines: Array
    fill: str
    pen: float = 0.0


class Plant(NamedTuple):
    draw: Callable[[Generator], list[Part]]
    reach: float  # half its width, at most
    height: float


def _trunk(height: float, lean: float = 0) -> Array:
    return strokes(-1j * height * SHORT + lean * SHORT**2, 0.9 - 0.4 * SHORT)[None]


def _broadleaf(rng: Generator) -> list[Part]:
    turn = np.linspace(0, 2 * np.pi, 25)
    lobes = 0.8 + 0.24 * np.abs(np.sin(3 * turn + rng.uniform(0, 3))) + rng.normal(0, 0.03, 25)
    lobes[-1] = lobes[0]
    round_ = lobes * (
        rng.uniform(3.3, 3.9) * np.cos(turn) + 1j * rng.uniform(2.9, 3.4) * np.sin(turn)
    )
    round_ = np.roll(round_[:-1], 3)
    crown, shaded = np.append(round_, round_[0]) - 4.9j, round_[:13]
    shade = np.append(shaded, 0.45 * shaded[-2:0:-2] - 0.2) - 4.9j
    return [
        Part(_trunk(2.6), INK),
        Part(crown[None], "#b4b877", 0.55),
        Part(shade[None], "#3c451e70"),
    ]


def _conifer(rng: Generator) -> list[Part]:
    out = np.array([0, 0.45, 0.22, 0.75, 0.42, 1, 0]) * rng.uniform(2.5, 3.0)
    up = 1.5 + np.array([1, 0.62, 0.63, 0.3, 0.32, 0, 0.04]) * rng.uniform(7.2, 8.8)
    east, west = (side * out * rng.uniform(0.85, 1.15, 7) - 1j * up for side in (1, -1))
    crown = np.append(east, west[-2::-1])
    return [
        Part(_trunk(2.2), INK),
        Part(crown[None], "#94a578", 0.5),
        Part(east[None], "#24361f88"),
    ]


def _palm(rng: Generator) -> list[Part]:
    lean, height, share = rng.uniform(-1.4, 1.4), rng.uniform(6.5, 8), np.linspace(0, 1, 5)
    headings = np.exp(-1j * (np.linspace(-0.1, np.pi + 0.1, 6) + rng.normal(0, 0.1, 6)))
    fronds = lean - 1j * height + 4 * headings[:, None] * share + 2.1j * share**2
    leaves = strokes(fronds, 1.25 * np.sin(np.pi * share))
    return [Part(_trunk(height, lean), INK), Part(leaves, "#6f8648", 0.32)]


def _acacia(rng: Generator) -> list[Part]:
    turn = np.linspace(0, 2 * np.pi, 15)
    crown = rng.uniform(4, 5) * np.cos(turn) + 1j * np.minimum(2 * np.sin(turn), 0.7) - 4.2j
    boughs = np.vstack([_trunk(4, lean) for lean in (-2.4, 2)])
    return [Part(boughs, INK), Part(crown[None] + 0.2j * np.sin(5 * turn), "#aeb070", 0.5)]


def _blades(count: int, height: float, rng: Generator) -> Array:
    fan = np.linspace(-1, 1, count)[:, None] + rng.normal(0, 0.12, (count, 1))
    heights = height * (1 - 0.4 * fan**2) * rng.uniform(0.75, 1.1, (count, 1))
    return strokes(fan * (1 + 0.3 * height * SHORT**2) - 1j * heights * SHORT, 0.55 - 0.42 * SHORT)


def _reeds(rng: Generator) -> list[Part]:
    halves = np.array([[rng.uniform(3.5, 5)], [rng.uniform(1.5, 3)]])
    water = halves * (2 * SHORT - 1) + [[0.2j], [1.6j + rng.uniform(-2, 2)]]
    return [Part(np.vstack([_blades(5, 4.2, rng), strokes(water, 0.42)]), "#2f4238")]


def _tuft(rng: Generator) -> list[Part]:
    return [Part(_blades(4, 3.4, rng), "#55502ae0")]


def _dune(rng: Generator) -> list[Part]:
    share, brink = np.linspace(0, 1, 11), rng.uniform(0.55, 0.7)
    rise = np.where(
        share < brink, np.sin(np.pi / 2 * share / brink) ** 2, ((1 - share) / (1 - brink)) ** 2
    )
    skyline = rng.uniform(7, 10) * (2 * share - 1) - 1j * rng.uniform(2.2, 3.2) * rise
    top = skyline[rise.argmax()]
    grains = top + rng.uniform(-1.5, 3.5, 7) + 1j * rng.uniform(1.6, 4.2, 7)
    return [
        Part(strokes(skyline, 0.1 + 0.6 * np.sin(np.pi * share))[None], "#6b4a22"),
        Part(grains[:, None] + 0.36 * 1j ** np.arange(4), "#6b4a22"),
    ]


PLANTS = {
    "broadleaf": Plant(_broadleaf, 4, 8.5),
    "conifer": Plant(_conifer, 3.3, 10),
    "palm": Plant(_palm, 5, 10),
    "acacia": Plant(_acacia, 5, 6.5),
    "reeds": Plant(_reeds, 5, 4.5),
    "tuft": Plant(_tuft, 2.5, 3.8),
    "dune": Plant(_dune, 10, 3.2),
}
