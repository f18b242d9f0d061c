"""What a sketch does to a continent. Its strokes lie over what the plates made, in their order."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.ground.weather import Weather
from generator.land.refined.region import Region
from generator.land.refined.strokes import (
    area_m,
    bays_of,
    bent,
    line_m,
    near_line,
    plain_area_m,
    rounded,
)
from generator.methods.continent.crust import Crust
from generator.methods.continent.region import HALVINGS, side_m
from generator.numerics.fields import smoothstep
from generator.numerics.lines import resampled
from generator.numerics.patches import Patch
from generator.recipe.sketch.setting import strokes_of
from generator.recipe.sketch.strokes import GRID, Stroke

WETNESS = {"forest": 1.25, "desert": 0.05}
UNAIDED_M, PLINTH = 3700, 0.9  # streams cannot hold up a higher range, so it stands on a plateau
RANGE_HALF_WIDTH = 0.62  # of a stroke's width: beyond this there are only foothills
RIVER_BEND = 0.012  # in sides of the land


class Waters(NamedTuple):
    lakes_m: Grid  # how far within a drawn lake each point is
    courses: list[tuple[Array, Array]]  # the rows and columns of each drawn river, from its source


def _strokes(region: Region, *tools: str) -> Iterator[Stroke]:
    return (stroke for stroke in strokes_of(region.recipe.settings) if stroke.tool in tools)


def _within_m(region: Region, stroke: Stroke) -> Grid:
    return area_m(region, plain_area_m(region, stroke), bays_of(region))


def _crest(region: Region, stroke: Stroke) -> Grid:
    """1 on a brushed line, and 0 at its foot."""
    coarse, patch, side = region.patches[0], region.patches[-1], side_m(region)
    width_m = max(stroke.width / GRID * region.size_m[0], 3 * coarse.spacing_m)
    line = rounded(line_m(region, stroke), width_m / 3, 2)
    away = near_line(coarse, line, 1.5 * width_m).gap_m / float32(width_m)
    warp = region.noise("drawn spurs", coarse.points, max(0.5 * width_m, 0.012 * side), 3, 0.6)
    away *= 1 + 0.7 * warp
    crest = 0.8 * smoothstep(RANGE_HALF_WIDTH, 0.05, away) + 0.2 * smoothstep(1, 0.2, away)
    return np.maximum(coarse.cubic(crest, patch.points), 0)


def raised(region: Region, crust: Crust, plain_m: Grid) -> Crust:
    """The crust with the drawn ranges, hills, plateaus, plains and volcanoes."""
    patch, side = region.patches[-1], side_m(region)
    mountains_m, hills_m, tables_m, rifts = crust[1:5]
    vents = crust.vents
    for stroke in _strokes(region, "range", "hills", "plateau", "plain", "volcano"):
        if stroke.tool == "volcano":
            east_m, south_m = line_m(region, stroke).T
            under_m = patch.at(plain_m + mountains_m + hills_m + tables_m, south_m, east_m)[0]
            height_m = max(stroke.height_m - under_m, 0.3 * stroke.height_m)
            vents = np.vstack([vents, [east_m[0], south_m[0], height_m]])
            continue
        if stroke.tool in ("range", "hills"):
            share = _crest(region, stroke)
            massifs = region.noise("massifs", patch.points, 0.022 * side, 3, 0.55)
            own_m = (
                (stroke.height_m - plain_m).clip(0) * share * np.minimum(0.88 + 0.3 * massifs, 1)
            )
        else:
            edge_m = 0.004 * side if stroke.tool == "plateau" else 0.02 * side
            share = smoothstep(-edge_m, edge_m, _within_m(region, stroke))
            own_m = (stroke.height_m - plain_m).clip(0) * share
        own_m *= smoothstep(-3 * patch.spacing_m, 4 * patch.spacing_m, crust.inland_m)
        kept = 1 - share
        mountains_m = mountains_m * kept + own_m * (stroke.tool == "range")
        hills_m = hills_m * kept + own_m * (stroke.tool == "hills")
        tables_m, rifts = tables_m * kept + own_m * (stroke.tool == "plateau"), rifts * kept
        if stroke.tool == "range" and stroke.height_m > UNAIDED_M:
            tables_m = tables_m + own_m * PLINTH * (1 - UNAIDED_M / stroke.height_m)
    return crust._replace(
        mountains_m=mountains_m, hills_m=hills_m, tables_m=tables_m, rifts=rifts, vents=vents
    )


def overruled(region: Region, weather: Weather, ground_m: Grid) -> Weather:
    """The weather, with as much rain as drawn forests and deserts need."""
    every, edge_m = 2**HALVINGS, 1.2 * region.patches[0].spacing_m
    for stroke in _strokes(region, *WETNESS):
        share = smoothstep(-edge_m, edge_m, _within_m(region, stroke)[::every, ::every])
        factor = WETNESS[stroke.tool] / (weather.lifted(ground_m).wetness + float32(1e-4))
        factor = 1 + share * (
            (np.maximum if stroke.tool == "forest" else np.minimum)(factor, 1) - 1
        )
        weather = weather._replace(
            summer_mm=weather.summer_mm * factor, winter_mm=weather.winter_mm * factor
        )
    return weather


def _course(region: Region, patch: Patch, stroke: Stroke) -> tuple[Array, Array]:
    step_m, bend_m = patch.spacing_m / 2, RIVER_BEND * side_m(region)
    bends = region.warp("drawn rivers", patch.points, bend_m, 0.6 * bend_m, 3)
    line = bent(patch, rounded(line_m(region, stroke), step_m, 8), bends)
    return patch.cells_of(resampled(line.T, step_m).T)


def waters_of(region: Region) -> Waters:
    patch = region.patches[-1]
    lakes_m = np.full(patch.shape, -side_m(region), float32)
    for stroke in _strokes(region, "lake", "land"):
        if stroke.tool == "lake":
            lakes_m = np.maximum(lakes_m, _within_m(region, stroke))
        elif lakes_m.max() > 0:  # an island in a lake
            lakes_m = np.minimum(lakes_m, -_within_m(region, stroke))
    return Waters(lakes_m, [_course(region, patch, stroke) for stroke in _strokes(region, "river")])
