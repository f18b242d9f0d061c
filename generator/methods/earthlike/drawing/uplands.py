"""Standing a massif on the ground, with its top at the height that was drawn."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.erosion.threshold import slid
from generator.land.refined.region import BASE_SPACING_M, Region, smoothed
from generator.methods.earthlike.drawing.lowering import Summit, sides
from generator.methods.earthlike.drawing.massifs import Massif
from generator.methods.earthlike.relief import sharpened_m
from generator.numerics.fields import smoothstep, soft_min
from generator.recipe.sketch.setting import has_first_rules
from generator.recipe.sketch.strokes import Stroke
from generator.shaping.sea_level import level_under

PEDESTAL = 0.35  # the ground under a range stands at most this share of the way up it
LEAST_RISE = 0.3  # of its drawn height, where the valleys round it are nearly as high already
SHOAL_M = -12  # the sea floor under one that is drawn at sea
STEEPEST_COAST = 1.2  # from the shore to the summit
STEEPEST_GAP = 0.75  # the sides of a river's way through it
STEEPEST_RIM = 1.7  # of a plateau. The finer levels would sharpen a steeper one into spires.
PLATEAU_RELIEF = 0.04  # the share of the mountains' relief that is left on a plateau
MOST_STRETCH = 3.0
# The share of a peak's sharpening that shows on the whole land's grid: a usual land, a wide one.
SEEN_SHARPENING = (0.8, 0.25)
NEAR_ENOUGH = 0.1


class Upland(NamedTuple):
    ground_m: Grid
    heights_m: Grid
    cover: Grid  # 1 where it hides the ground
    crest: Array  # the flat indices of the points along its top
    summit: Summit | None = None  # there is none if it lies in the sea


def _on(region: Region, massif: Massif, grid: Grid, beyond: float = 0) -> Grid:
    """A grid moved from the massif's own patch to the land's."""
    framed = massif.patch._replace(
        first_row=massif.patch.first_row - 1, first_column=massif.patch.first_column - 1
    )
    return framed.cut(np.pad(grid, 1, constant_values=beyond), region.patches[-1]).astype(float32)


def scoured_by(region: Region, massif: Massif) -> Grid:
    return _on(region, massif, massif.scoured)


def _as_seen_m(region: Region, heights_m: Grid) -> Grid:
    seen = SEEN_SHARPENING[region.patches[-1].spacing_m > BASE_SPACING_M]
    return heights_m + seen * (sharpened_m(region, heights_m) - heights_m)


def _summit(heights_m: Grid, crest: Array) -> Summit:
    row, column = divmod(int(crest[heights_m.flat[crest].argmax()]), heights_m.shape[1])
    return Summit((row, column), float(heights_m[row, column]))


def stood(
    region: Region, stroke: Stroke, massif: Massif, ground_m: Grid, inland_m: Grid | None,
    rivers_m: Grid,
) -> Upland:  # fmt: skip
    """`inland_m` is that of a drawn coast, which it must keep within. `rivers_m` is a distance."""
    inwards, rise_m = _on(region, massif, massif.inwards, -9), _on(region, massif, massif.heights_m)
    cover = smoothstep(-0.3, 0.45, inwards)
    is_crest = np.zeros(inwards.shape, bool)
    is_crest[region.land_on(region.patches[-1])] = True
    is_crest &= (inwards > 0.35) & (inland_m is None or inland_m > 0)
    crest = np.flatnonzero(is_crest)
    if not len(crest):
        return Upland(ground_m, ground_m, 0 * cover, crest)

    floor_m = max(level_under(ground_m[is_crest], 0.15), 0)
    wanted_m = stroke.height_m + floor_m * (stroke.tool == "hills")
    height_m = max(wanted_m, floor_m + LEAST_RISE * stroke.height_m)
    rise_m *= sides(rivers_m, min((height_m - floor_m) / STEEPEST_GAP, 0.7 * massif.width_m))
    if inland_m is None:
        ground_m = ground_m + cover * np.maximum(SHOAL_M - ground_m, 0)
    else:
        room_m = float(inland_m[is_crest].max())
        height_m = min(height_m, floor_m + STEEPEST_COAST * room_m)
        shore = np.clip(inland_m / min(1.1 * (height_m - floor_m), room_m), 0, 1)
        rise_m *= shore * (2 - shore) * (ground_m > 0)
        cover = cover * smoothstep(0, 0.4, shore) * (ground_m > 0)
    # The ground's own hills would show through, and might stand higher than the range.
    even_m = smoothed(region, ground_m, massif.width_m / 4)
    even_m = np.minimum(even_m + 0.3 * (ground_m - even_m), ground_m + 0.1 * height_m)
    most_m, own_m = PEDESTAL * (height_m - floor_m), float(even_m[is_crest].max()) - floor_m
    if stroke.tool != "hills" and own_m > most_m:
        even_m = np.minimum(even_m, floor_m + (even_m - floor_m) * (most_m / own_m))
    ground_m = ground_m + cover * (even_m - ground_m)

    if stroke.tool == "plateau":
        level_m = height_m + PLATEAU_RELIEF * (rise_m - float(rise_m.max()))
        scale = (height_m - floor_m) / max(level_under(rise_m[is_crest], 0.42), 1)
        heights_m = soft_min(ground_m + min(scale, MOST_STRETCH) * rise_m, level_m, 0.03 * height_m)
        if not has_first_rules(region.recipe.settings):
            heights_m = slid(heights_m, STEEPEST_RIM * region.patches[-1].spacing_m)
        heights_m = np.maximum(heights_m, ground_m)
        return Upland(ground_m, heights_m, cover, crest, _summit(heights_m, crest))
    scale = 1.0
    if stroke.tool != "hills":
        for _ in range(3):
            peak, top_m = _summit(_as_seen_m(region, ground_m + scale * rise_m), crest)
            foot_m = float(ground_m[peak])
            scale = min(scale * max(height_m - foot_m, 1) / max(top_m - foot_m, 1), MOST_STRETCH)
    heights_m = ground_m + scale * rise_m
    summit = _summit(_as_seen_m(region, heights_m), crest)
    return Upland(ground_m, heights_m, cover, crest, summit)


def note_on(
    region: Region, stroke: Stroke, crest: Array, summit: Summit | None, rock_m: Grid
) -> str:
    """Why an upland is not at its drawn height, if it is not. `rock_m` has every stroke in it."""
    name = stroke.tool.replace("hills", "tract of hills")
    if not summit:
        return f"A {name} lies in the sea, so it raises nothing. Draw land under it."
    if stroke.tool == "hills":  # their height is above the ground, and only roughly that
        return ""
    left = _summit(rock_m if stroke.tool == "plateau" else _as_seen_m(region, rock_m), crest)
    top_m = max(min(summit.height_m, left.height_m), 0)  # a higher neighbour does not count
    if abs(top_m - stroke.height_m) <= NEAR_ENOUGH * stroke.height_m:
        return ""
    if top_m > stroke.height_m:
        cause = "The ground round it is high"
    elif top_m < (1 - NEAR_ENOUGH / 2) * summit.height_m:
        cause = "Another stroke cuts into its top"
    else:
        cause = "It has too little room"
    return f"A {name} of {stroke.height_m:,} m rises to about {top_m:,.0f} m. {cause}."
