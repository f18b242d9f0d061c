"""What each season does to a climate's colours, snow and lakes."""

from typing import NamedTuple

import numpy as np

from generator.ground.climates import Climate, Materials
from generator.pictures.scene.lights.daylight import triple
from generator.pictures.scene.scene import NEVER_M, Season
from generator.vectors import Triple


class Turn(NamedTuple):
    """A season's colours. The summer's move towards each by the share beside it."""

    snow_line: float  # as a share of the summer's
    meadow: tuple[Triple, float]
    heath: tuple[Triple, float]
    leaves: tuple[Triple, float]  # of a wood from afar
    autumn: float = 0.0
    bare: float = 0.0
    flowers: float = 0.0


UNCHANGED = (0.0, 0.0, 0.0), 0.0
TURNS = {
    "spring": Turn(
        0.62, meadow=((0.088, 0.135, 0.04), 0.8), heath=((0.12, 0.125, 0.055), 0.5),
        leaves=((0.075, 0.115, 0.032), 0.8), flowers=0.4,
    ),
    "summer": Turn(NEVER_M, UNCHANGED, UNCHANGED, UNCHANGED, flowers=0.1),
    "autumn": Turn(
        0.86, meadow=((0.17, 0.14, 0.05), 0.72), heath=((0.18, 0.1, 0.045), 0.75),
        leaves=((0.13, 0.095, 0.025), 0.7), autumn=1.0, bare=0.05,
    ),
    "winter": Turn(
        -0.2, meadow=((0.15, 0.125, 0.06), 0.85), heath=((0.15, 0.105, 0.06), 0.8),
        leaves=((0.075, 0.058, 0.045), 0.9), bare=1.0,
    ),
}  # fmt: skip
# How much of a season each climate feels, and how far down its snow can come.
STRENGTHS = {"tropical": (0.15, 0.85), "arid": (0.35, 0.4)}


def _tinted(own: Triple, towards: tuple[Triple, float], strength: float) -> Triple:
    colour, share = towards
    return triple(np.add(own, strength * share * np.subtract(colour, own)))


def in_season(climate: Climate, season: str) -> tuple[Materials, Season]:
    turn, (strength, lowest_snow) = TURNS[season], STRENGTHS.get(climate.name, (1.0, -1.0))
    materials, snow_line_m = climate.materials, climate.zones.snow_line_m
    materials = materials._replace(
        meadow=_tinted(materials.meadow, turn.meadow, strength),
        heath=_tinted(materials.heath, turn.heath, strength),
        leaves=_tinted(materials.leaves, turn.leaves, strength),
    )
    lying_m = min(max(turn.snow_line, lowest_snow) * snow_line_m, NEVER_M)
    is_deciduous = strength == 1
    return materials, Season(
        lying_m, 0.13 * snow_line_m, max(lying_m + 0.1 * snow_line_m, 0.5),
        turn.autumn * is_deciduous, turn.bare * is_deciduous, turn.flowers * strength,
    )  # fmt: skip
