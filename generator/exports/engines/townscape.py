"""A level's roads, bridges, fields, hedges, buildings and boats, measured from its own corner."""

import json
from collections.abc import Iterable

import numpy as np
import shapely

from generator.arrays import Array
from generator.exports.engines.square import Square
from generator.numerics.lines import resampled
from generator.numerics.patches import Patch
from generator.places.building import built_in
from generator.places.built import BUILDINGS, STYLES, Built
from generator.places.townscape.footprints import footprints
from generator.recipe.recipe import Recipe

BUILDING_COLUMNS = (
    "east_m", "south_m", "bearing_deg", "length_m", "width_m", "foot_m", "floor_m", "eaves_m",
    "roof_m",
)  # fmt: skip
BOAT_COLUMNS = ("east_m", "south_m", "bearing_deg", "length_m", "level_m")
ROOM_M, KNOT_CELLS = 4.5, 8  # round all that is built; between the points of a line, at most
WORKS_IN_WORDS = (
    "works.json has your pads, paths, fords and bridges, where any reach into this map, as rows of "
    "east, south and height. A ford's water flows over the path. A bridge is solid ground in the "
    "heightmap, and its river's level is level_m."
)
IN_WORDS = (
    "buildings.csv, boats.csv and built.json have what a scene of this land shows of its towns, "
    "measured likewise. A building is a box whose length and ridge lie along its compass bearing. "
    "Its walls run from foot_m, above the sea, to eaves_m above floor_m, and its ridge or point is "
    "roof_m higher. built.json has roads, tracks and streets, bridges, fields, and hedges and "
    "walls, as rows of east, south and height. No tree or rock of the lists stands on any of them."
)


def built_on(recipe: Recipe, square: Square) -> Built:
    """All that is built on a square, in metres on the whole land."""
    corner_m = np.array(square.terrain.origin_m, float)
    return built_in(recipe, np.array([corner_m, corner_m + square.width_m]), is_even=True)


def _table(things: Array, corner_m: Array, columns: Iterable[str], **words: list[str]) -> bytes:
    origins_m = {"east_m": corner_m[0], "south_m": corner_m[1]}
    cells = words | {
        name: [f"{n:.2f}" for n in things[name].astype(float) - origins_m.get(name, 0)]
        for name in columns
    }
    rows = [cells.keys(), *zip(*cells.values(), strict=True)]
    return "".join(",".join(row) + "\n" for row in rows).encode()


def tables_of(built: Built, square: Square) -> dict[str, bytes]:
    corner_m, buildings = np.array(square.terrain.origin_m), built.buildings
    kinds = [BUILDINGS[kind] for kind in buildings["kind"]]
    styles = [STYLES[style] for style in buildings["style"]]
    return {
        "buildings.csv": _table(buildings, corner_m, BUILDING_COLUMNS, kind=kinds, style=styles),
        "boats.csv": _table(built.boats, corner_m, BOAT_COLUMNS),
    }


def built_json(built: Built, square: Square) -> bytes:
    corner_m = np.array(square.terrain.origin_m)
    patch = Patch(square.spacing_m, 0, 0, square.side, square.side)

    def draped(line_m: Array) -> list[list[float]]:
        own_m = line_m - corner_m
        return np.column_stack([own_m, patch.between(square.heights_m, own_m)]).round(2).tolist()

    def followed(line_m: Array) -> list[list[float]]:
        return draped(resampled(line_m.T, max(KNOT_CELLS * square.spacing_m, 16)).T)

    document = {
        "point_columns": ["east_m", "south_m", "height_m"],
        "ways": [
            {"kind": way.kind, "width_m": way.width_m, "line": followed(way.line_m)}
            for way in built.ways
        ],
        "bridges": [
            {
                "width_m": bridge.width_m,
                "level_m": round(bridge.level_m, 2),
                "ends": (bridge.ends_m - (*corner_m, 0)).round(2).tolist(),
            }
            for bridge in built.bridges
        ],
        "fields": [
            {"crop": f.crop, "bearing_deg": round(f.bearing_deg, 1), "outline": draped(f.outline_m)}
            for f in built.fields
        ],
        "hedges": [{"kind": hedge.kind, "line": followed(hedge.line_m)} for hedge in built.hedges],
    }
    return json.dumps(document).encode() + b"\n"


def works_json(square: Square) -> bytes | None:
    """The edits' pads, paths, fords and bridges, each whole if it reaches into the square."""
    corner_m = np.array([*square.terrain.origin_m, 0])
    box = shapely.box(*corner_m[:2], *(corner_m[:2] + square.width_m))
    listed = [
        {"kind": works.kind, "width_m": works.width_m}
        | ({} if works.water_m is None else {"level_m": round(float(works.water_m), 2)})
        | {"points": (works.line_m - corner_m).round(2).tolist()}
        for works in square.terrain.land.works_near(square.terrain.frame.points())
        if box.dwithin(shapely.multipoints(works.line_m[:, :2]).convex_hull, works.width_m / 2)
    ]
    document = {"point_columns": ["east_m", "south_m", "height_m"], "works": listed}
    return json.dumps(document).encode() + b"\n" if listed else None


def is_built_on(built: Built, points_m: Array) -> Array:
    """Whether each of some positions on the whole land is on or beside anything that is built."""
    shapes = [
        *shapely.polygons(footprints(built.buildings)),
        *(shapely.polygons(field.outline_m) for field in built.fields),
        *(shapely.linestrings(hedge.line_m) for hedge in built.hedges),
        *(shapely.linestrings(way.line_m) for way in built.ways),
    ]
    is_taken = np.zeros(len(points_m), bool)
    if shapes:
        reaches_m = np.full(len(shapes), ROOM_M)
        reaches_m[len(shapes) - len(built.ways) :] += [way.width_m / 2 for way in built.ways]
        tree = shapely.STRtree(shapely.points(points_m))
        is_taken[tree.query(shapes, "dwithin", reaches_m)[1]] = True
    return is_taken


def is_on_a_pad(square: Square, points_m: Array) -> Array:
    """Ground that someone has levelled is left clear for what they mean to put there."""
    is_on, points = np.zeros(len(points_m), bool), shapely.points(points_m)
    for works in square.terrain.land.works_near(square.terrain.frame.points()):
        if works.kind == "pad":
            corners_m = works.line_m[:, :2]
            pad = shapely.linestrings(np.vstack([corners_m, corners_m[-1:]]))
            pad = pad if works.width_m else shapely.polygons(corners_m)
            is_on |= shapely.dwithin(pad, points, works.width_m / 2 + 1)
    return is_on
