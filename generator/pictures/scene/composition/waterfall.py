"""Finding where a river drops most grandly, and a place to see it from. Frozen."""

import math

import numpy as np

from generator.arrays import Array
from generator.ground.cover import KINDS
from generator.numerics.patches import Points
from generator.pictures.scene.camera import half_frame
from generator.pictures.scene.composition.locality import Locality
from generator.pictures.scene.composition.scouting import EYE_M, Found, Search, standing
from generator.pictures.scene.composition.search import BEARINGS

RIVER_SPACING_M, FALLS_TRIED = 24.0, 5
LEAST_SLOPE, LEAST_DROP_M = 0.12, 6.0  # a gentler or a smaller one is only a rapid
DISTANCES = (1.6, 2.4, 3.4)  # in lengths of the fall
NEAREST_M, LONGEST_M, TREE_M = 60.0, 260.0, 22.0
CELLS, SIGHT_STEPS = 56, 20
FRAME_SHARE, LENSES = 0.55, (20, 70)  # of the picture's height that the fall takes


def _falls(locality: Locality) -> list[tuple[float, Array, Array]]:
    """The best reaches: each one's worth, and its head and its foot as (east, south, height)."""
    rows, columns = np.nonzero(locality.is_allowed)
    if not len(rows):
        return []
    south_m, east_m = (
        start_m + locality.cell_m * np.array([cells.min(), cells.max()])
        for start_m, cells in ((locality.south_m, rows), (locality.east_m, columns))
    )
    corners = Points(south_m, east_m, RIVER_SPACING_M)
    pieces = locality.land.rivers_in(corners)
    pieces = pieces.chosen(pieces.near(corners, 0))
    pieces = pieces.chosen(np.lexsort((pieces.along[0], pieces.reach)))
    _, firsts, counts = np.unique(pieces.reach, return_index=True, return_counts=True)
    ends = np.array([pieces.east_m, pieces.south_m, pieces.level_m])
    heads, feet = ends[:, 0, firsts], ends[:, 1, firsts + counts - 1]
    east, south, drop_m = heads - feet
    slope = drop_m / np.sqrt(east * east + south * south + 1)
    worth = np.minimum(slope, 1.6) * np.sqrt(
        np.clip(drop_m, 0, 120) * pieces.half_width_m[0, firsts]
    )
    worth *= (slope > LEAST_SLOPE) & (drop_m > LEAST_DROP_M)
    tree_line_m = locality.land.climate_at(east_m.mean(), south_m.mean()).zones.tree_line_m
    worth *= np.where(feet[2] < 0.8 * tree_line_m, 1, 0.15)
    best = np.argsort(-worth, kind="stable")[:FALLS_TRIED]
    return [(float(worth[k]), heads[:, k], feet[:, k]) for k in best if worth[k] > 0]


def _viewed(search: Search, worth: float, head: Array, foot: Array) -> Found:
    middle, (east, south, drop_m) = (head + foot) / 2, head - foot
    run_m = math.sqrt(east * east + south * south) + 1e-6
    length_m = min(max(math.sqrt(run_m * run_m + drop_m * drop_m), NEAREST_M), LONGEST_M)
    spacing_m = math.ceil(max(DISTANCES) * length_m / (CELLS - 1))
    points, ground = search.locality.closer(middle[0], middle[1], spacing_m, CELLS)
    surface_m = ground.surface_m.astype(float)
    crowns_m = surface_m + TREE_M * (ground.cover.shares[..., KINDS.index("forest")] > 60)

    def at(grid: Array, x: Array, y: Array) -> Array:
        offsets_m = y - points.south_m[0], x - points.east_m[0]
        return grid[
            tuple(np.floor(m / spacing_m + 0.5).astype(int).clip(0, 2 * CELLS) for m in offsets_m)
        ]

    directions, aways, lifts = (
        each.ravel() for each in np.meshgrid(np.arange(0, 360, 10), DISTANCES, (0, 0.25, 0.6, 1))
    )
    (way_east, way_south), away_m = BEARINGS[directions].T, aways * length_m
    x, y = middle[0] - away_m * way_east, middle[1] - away_m * way_south
    z = np.maximum(at(crowns_m, x, y) + EYE_M + lifts * length_m, foot[2] + 0.2 * drop_m)
    scores = 2 * (way_east * east + way_south * south) / run_m - 0.1 * aways - 0.3 * lifts
    scores -= 3 * np.abs(z - middle[2] + 0.15 * drop_m) / away_m
    shares = np.linspace(0.1, 0.85, SIGHT_STEPS)[:, None]
    for seen in head, middle, foot:
        sight = [
            eye + shares * (end - eye)
            for eye, end in zip((x, y, z), np.add(seen, (0, 0, 3)), strict=True)
        ]
        scores += (at(crowns_m, *sight[:2]) < sight[2]).all(axis=0)
    k = int(scores.argmax())
    rise = (middle[2] + 0.1 * drop_m - z[k]) / away_m[k]
    wanted = max(drop_m, 0.5 * length_m) / away_m[k] / (2 * FRAME_SHARE)
    lens = min(max(round(half_frame(1, search.height_share)[1] / wanted), LENSES[0]), LENSES[1])
    tilt, eye_m = (
        round(-math.degrees(math.atan(rise)), 1) + 0.0,
        round(z[k] - at(surface_m, x, y)[k], 1),
    )
    return Found(
        math.sqrt(worth) * float(scores[k]),
        standing((float(x[k]), float(y[k])), directions[k], tilt, lens, eye_m),
    )


def waterfall(search: Search) -> Found | None:
    found = (_viewed(search, *fall) for fall in _falls(search.locality))
    return max(found, key=lambda each: each.merit, default=None)
