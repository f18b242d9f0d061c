"""Fields, streets and buildings, on a map that is close enough to show them."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from generator.arrays import Array
from generator.land.frame import Frame
from generator.pictures.map.marks import WIDTH, Shape
from generator.pictures.map.symbols import Manner
from generator.places.building import built_in, is_settled
from generator.places.built import BUILDINGS
from generator.places.townscape.footprints import footprints
from generator.recipe.recipe import Recipe

WIDEST_PLAN_M = 4200  # a house is then a few thousandths of the sheet
CROPS = {
    "pasture": "#a9c88270", "garden": "#a9c88290", "meadow": "#c6d68e70", "grain": "#ecd68490",
    "greens": "#7fb06880", "orchard": "#7fb06880", "ploughed": "#b8976f80", "paddy": "#86c6ad90",
    "square": "#f6eedb",
}  # fmt: skip
FIELD_EDGE, STREET, ROAD, BRIDGE = "#5d6b3a70", "#f6eedb", "#e0a964", "#4a4038"
WAYS = {"road": ROAD, "track": "#b98d58"}
HOUSE, FARM, STONE = "#a4553c", "#86694a", "#4a4550"
ROOFS = {"house": HOUSE, "barn": FARM, "jetty": FARM}
LEAST_WAY, LEAST_ROAD, CASING = 0.9, 2.4, 0.7


def has_plan(recipe: Recipe) -> bool:
    return 1000 * recipe.width_km <= WIDEST_PLAN_M and is_settled(recipe)


def town_plan(recipe: Recipe, manner: Manner) -> Iterator[Shape]:
    """The same that a scene and a level have, from the lowest shape up."""
    frame = Frame.of(recipe)
    corner_m, scale = np.array([frame.east_m, frame.south_m]), WIDTH / frame.width_m
    size_m = frame.width_m, frame.width_m * recipe.depth_share
    built = built_in(recipe, np.array([corner_m, corner_m + size_m]), is_even=True)

    def line(points_m: Array) -> Array:
        return (points_m[:, :2] - corner_m) * scale

    def ring(points_m: Array) -> Array:
        return line(np.vstack([points_m, points_m[:1]]))

    for crop, fill in CROPS.items():
        rings = [ring(field.outline_m) for field in built.fields if field.crop == crop]
        if manner.is_antique:
            yield Shape("fields", rings, manner.ink + "60", 0.4)
        else:
            yield Shape("fields", rings, FIELD_EDGE, 0.4, fill)
    ways = sorted(built.ways, key=lambda way: (way.width_m, way.kind))
    strokes = []
    for (width_m, kind), alike in groupby(ways, lambda way: (way.width_m, way.kind)):
        width = max(width_m * scale, LEAST_ROAD if kind == "road" else LEAST_WAY)
        colour = WAYS.get(kind, manner.paper if manner.is_antique else STREET)
        strokes.append(Shape("roads", [line(way.line_m) for way in alike], colour, width))
    yield from (s._replace(stroke=manner.ink + "90", width=s.width + CASING) for s in strokes)
    yield from strokes
    for bridge in built.bridges:
        width = max(bridge.width_m * scale, LEAST_ROAD) + CASING
        yield Shape("roads", [line(bridge.ends_m)], BRIDGE, width)
    rings_m, kinds = footprints(built.buildings), built.buildings["kind"]
    for kind in np.unique(kinds):
        fill = ROOFS.get(BUILDINGS[kind], STONE)
        yield Shape("buildings", list(map(ring, rings_m[kinds == kind])), manner.ink, 0.25, fill)
