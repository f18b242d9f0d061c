"""Rivers as the points of splines, and lakes as outlines."""

import json

import numpy as np

from generator.exports.gis.outlines import shore_of
from generator.hydrology.rivers import River
from generator.land.terrain import Terrain

KNOT_WIDTHS, LEAST_KNOT_CELLS = 1.5, 3  # between a spline's points
DEPTH_SHARE = 0.04  # of a river's width, where the land has no level for its water


def _spline(terrain: Terrain, river: River) -> list[list[float]]:
    """Rows of (east, south, the water's height, width), from the source down."""
    stride = max(round(KNOT_WIDTHS * river.widths_m.mean() / terrain.spacing_m), LEAST_KNOT_CELLS)
    points = tuple(river.points.T)
    beds_m, levels_m = terrain.heights_m[points], terrain.water_levels_m[points]
    levels_m = np.where(levels_m > beds_m, levels_m, beds_m + DEPTH_SHARE * river.widths_m)
    knots = np.column_stack(
        [river.curve[:, ::-1] * terrain.spacing_m, np.minimum.accumulate(levels_m), river.widths_m]
    )
    return np.vstack([knots[:-1:stride], knots[-1:]]).round(2).tolist()


def waters_json(terrain: Terrain) -> bytes:
    lakes = []
    for lake in terrain.whole_lakes:
        shore, *islands = sorted(
            shore_of(terrain, lake, is_closed=True), key=len, reverse=True
        ) or [np.empty((0, 2))]
        outlines = [line.round(2).tolist() for line in (shore, *islands)]
        lakes.append(
            {"level_m": round(lake.level_m, 2), "outline": outlines[0], "islands": outlines[1:]}
        )
    document = {
        "sea_level_m": 0 if terrain.coast_m.min() < 0 else None,
        "river_columns": ["east_m", "south_m", "level_m", "width_m"],
        "rivers": [_spline(terrain, river) for river in terrain.rivers],
        "lakes": [lake for lake in lakes if lake["outline"]],
    }
    return json.dumps(document).encode() + b"\n"
