"""How each kind of place is drawn and lettered, in the atlas's manner and in the antique one."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.land.land import Works
from generator.pictures.map.antique.buildings import SETTLEMENTS, settlement
from generator.pictures.map.marks import Mark, Shape, Type, circle, shifted


class Manner(NamedTuple):
    ink: str
    paper: str
    water: str
    relief: str
    accent: str
    is_antique: bool


ATLAS = Manner("#22262a", "#fbfaf4", "#17527c", "#54381f", "#b23a26", False)
ANTIQUE = Manner("#3d2b1a", "#efe2c2", "#2f4a4f", "#3d2b1a", "#93321c", True)

RADII = {
    "city": 6.5,
    "town": 4.8,
    "village": 3.3,
    "hamlet": 2.3,
    "site": 4.6,
    "peak": 4.6,
    "pass": 4.6,
}
BUILT_UP = 4.4  # added to the radius of an antique map's towns, which are drawn as buildings
ROOF, TRAIL = "#b5553a", "#c2185b"
DRAWN_PEAK = 15.0  # the room that is kept for the mountain beside a peak's name
# Outlines in radii, with south as positive
TRIANGLE, DIAMOND = ((-1, 0.7), (0, -1), (1, 0.7)), ((-1, 0), (0, -1), (1, 0), (0, 1))
PENNANT = np.array([(0, -1.05), (0, -1.6), (0.6, -1.42), (0, -1.25), (0, -1.05)])
BRACKET = np.array([(-1, -1), (-0.5, -0.45), (0.5, -0.45), (1, -1)])


def type_for(kind: str, manner: Manner) -> Type:
    ink, water, relief, halo = manner.ink, manner.water, manner.relief, manner.paper + "d8"
    on_water = manner.paper + ("b0" if manner.is_antique else "70")
    return {
        "city": Type("bold", 21, ink, halo),
        "town": Type("bold", 16.5, ink, halo),
        "village": Type("roman", 14.5, ink, halo),
        "hamlet": Type("roman", 12, ink, halo),
        "stream": Type("italic", 11, water, halo, 0.05),
        "site": Type("italic", 14.5, manner.accent, halo),
        "peak": Type("italic", 13.5, relief, halo),
        "pass": Type("italic", 12.5, relief, halo),
        "height": Type("roman", 11.5, relief, halo),
        "range": Type("bold", 15, relief, halo, 0.45),
        "region": Type("roman", 19, ink, halo, 0.35),
        "island": Type("roman", 13, ink, halo, 0.1),
        "river": Type("italic", 13, water, halo, 0.05),
        "lake": Type("italic", 13.5, water, halo),
        "bay": Type("italic", 15, water, on_water, 0.06),
        "sea": Type("italic", 21, water, on_water, 0.22),
    }[kind]


def radius_of(kind: str, manner: Manner) -> float:
    if manner.is_antique and kind == "peak":
        return DRAWN_PEAK
    return RADII.get(kind, 0) + BUILT_UP * (manner.is_antique and kind in SETTLEMENTS)


def symbol(kind: str, manner: Manner, east: float, south: float) -> list[Mark]:
    if kind == "capital":
        return capital(manner, east, south)
    radius = radius_of(kind, manner)
    if manner.is_antique and kind in SETTLEMENTS:
        return [shifted(shape, east, south) for shape in settlement(kind, radius, ROOF)]

    def polygon(corners: tuple[tuple[float, float], ...]) -> list[Array]:
        return [radius * np.array([*corners, corners[0]])]

    if kind == "pass":
        lines, stroke, fill = [radius * BRACKET, -radius * BRACKET], manner.relief, ""
    elif kind == "peak":
        lines, stroke, fill = polygon(TRIANGLE), "", manner.relief
    elif kind == "site":
        lines, stroke, fill = polygon(DIAMOND), manner.ink, manner.accent
    else:
        lines = [circle(radius)]
        stroke, fill = manner.ink, manner.paper if kind in ("village", "hamlet") else manner.accent
    shapes = [
        Shape("places", lines, manner.paper + "c0", 3.6),
        Shape("places", lines, stroke, 1.2, fill),
    ]
    if kind == "city":
        shapes.append(Shape("places", [circle(0.42 * radius)], manner.ink, 1.0, manner.paper))
    return [shifted(shape, east, south) for shape in shapes]


def capital(manner: Manner, east: float, south: float) -> list[Mark]:
    """A star in a ring, or a castle under a pennant. It takes the room of a city."""
    radius = radius_of("city", manner)
    if manner.is_antique:
        flag = Shape("places", [radius * PENNANT], manner.ink, 0.7, manner.accent)
        return [*symbol("city", manner, east, south), shifted(flag, east, south)]
    points = 1j * radius * np.resize([-0.92, -0.38], 11) * np.exp(0.2j * np.pi * np.arange(11))
    shapes = [
        Shape("places", [circle(radius)], manner.paper + "c0", 3.6),
        Shape("places", [circle(radius)], manner.ink, 1.1, manner.paper),
        Shape("places", [np.column_stack([points.real, points.imag])], fill=manner.accent),
    ]
    return [shifted(shape, east, south) for shape in shapes]


def way(kind: str, manner: Manner, lines: list[Array], weight: float = 1.0) -> list[Mark]:
    if kind == "ferry":
        return [Shape("ferries", lines, manner.water, 1.3, dashes=(3.5, 4.5))]
    if kind == "trail":
        casing = Shape("works", lines, manner.paper + "c8", 5.5)
        return [casing, Shape("works", lines, TRAIL, 2.8, dashes=(6.0, 4.5))]
    if kind == "track":
        if manner.is_antique:
            return [Shape("tracks", lines, manner.accent, 1.25, dashes=(0.8, 2.6))]
        return [Shape("tracks", lines, manner.accent, 1.0, dashes=(3.0, 2.2))]
    if manner.is_antique:
        return [Shape("roads", lines, manner.accent, 1.35 * weight**0.5, dashes=(5.0, 3.2))]
    casing = Shape("roads", lines, manner.paper + "c8", 4.0 * weight * weight)
    return [casing, Shape("roads", lines, manner.accent, 1.8 * weight)]


def works(built: Works, manner: Manner, line: Array, width: float) -> list[Mark]:
    """A pad's outline, or a path between its edges. `width` is its own, as wide as it is drawn."""
    if built.kind == "pad" and not width:
        return [Shape("works", [np.vstack([line, line[:1]])], manner.ink, 0.9)]
    if built.kind == "ford":
        return [Shape("works", [line], manner.water + "80", max(width, 1.2))]
    edge, top = (manner.ink, 2.4) if built.kind == "bridge" else (manner.relief, 1.4)
    width, line = max(width, 1.2), np.vstack([line, line[-1:]])
    return [Shape("works", [line], edge, width + top), Shape("works", [line], manner.paper, width)]
