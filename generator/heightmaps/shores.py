"""What a grid's holes are: gaps to fill, the sea, or the outside of a study area."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.threshold import slid
from generator.heightmaps.choices import Choices
from generator.heightmaps.holes import fill_holes, rim_heights
from generator.heightmaps.no_data import check_not_flat
from generator.heightmaps.raster import Raster
from generator.heightmaps.sea import SUNK_SHARE
from generator.numerics.regions import CHOSEN, choose, regions_in

BROAD_SHARE, LEAST_SEA_SHARE = 0.02, 0.002  # of the points
LOW_SHORE, RIDGE = 0.06, 0.1  # of the relief: above the sea, and above most of the land
BEACH_M, HIGHEST_DIKE_M, HIGHEST_CLIFF_M = 3, 15, 150
ENCLOSED_SHARE = 0.6  # of the border: with so much missing, the land is cut out all round
SKIRT_SHARE = 0.07  # of the longer side: the slope from a study area down to its plain
VERDICTS = {
    "sea": "Its no-data reaches the border along a shore, so it was taken for sea.",
    "outside": "Its no-data does not lie along a shore, so it was taken for ground not surveyed.",
}


class Mended(NamedTuple):
    filled: int = 0  # points
    sea: int = 0
    outside: Array | None = None
    surface: float | None = None  # the value at the surface of that sea


def mend(values: Grid, raster: Raster, is_in_metres: bool, choices: Choices) -> Mended:
    """Gives every NaN a height, in place, and tells what the holes became."""
    if not np.isnan(values.min()):
        return Mended()
    lowest, highest = (float(end.reduce(values, axis=None)) for end in (np.fmin, np.fmax))
    check_not_flat(lowest, highest)
    depth = SUNK_SHARE * (highest - lowest)
    surface = 0.0 if is_in_metres else lowest - depth / 100
    marks = np.isnan(values).view(np.uint8)
    regions = regions_in(marks)
    is_outer, likely = regions.border_points > 0, "filled"
    count, outer_count = int(np.count_nonzero(marks)), int(regions.points[is_outer].sum())
    if 0 < outer_count < count:
        choose(marks, regions, is_outer)
        outer = marks == CHOSEN
    holes = np.minimum(marks, 1, out=marks).view(bool)
    if not 0 < outer_count < count:
        outer = holes if outer_count else np.zeros(holes.shape, bool)
    if outer_count >= LEAST_SEA_SHARE * values.size:
        likely = _outer_kind(values, outer, raster, surface, highest, is_in_metres)
    if (
        likely == "sea" and outer_count < count
    ):  # lagoons are sea too, but gaps in the hills are not
        inner_rim = rim_heights(values, holes ^ outer)
        likely = "sea" if _is_low(inner_rim, surface, highest) else "shore"
    offered = ("filled", "sea", "shore", "outside") if outer_count else ("filled", "sea")
    kind = choices.ask_among("holes", likely, *offered)
    if kind == likely != "filled":
        choices.notes.append(
            VERDICTS.get(kind, VERDICTS["sea"]) + " The choice of holes changes that."
        )
    if kind == "outside" and (lowest > 0 or not is_in_metres):
        holes = holes & ~_laid_plain(values, outer, lowest)
    if kind in ("filled", "outside"):
        fill_holes(values, holes)
        return Mended(count) if kind == "filled" else Mended(count - outer_count, 0, outer)
    np.copyto(values, np.float32(surface - depth), where=holes if kind == "sea" else outer)
    if kind == "sea" or outer_count == count:
        return Mended(0, count, None, surface)
    fill_holes(values, np.logical_xor(holes, outer, out=holes))
    return Mended(count - outer_count, outer_count, None, surface)


def _laid_plain(values: Grid, outer: Array, lowest: float) -> Array:
    """Level the ground far from a study area, so that it stands out like a relief model."""
    step = max(outer.shape) // 1000 + 1
    cells = step * slid(outer[::step, ::step] * np.float32(outer.size), 1.0)
    is_plain = (cells > SKIRT_SHARE * max(outer.shape)).repeat(step, 0).repeat(step, 1)
    is_plain = is_plain[: len(outer), : outer.shape[1]] & outer
    values[is_plain] = lowest
    return is_plain


def _is_low(rim: Array, surface: float, highest: float) -> bool:
    return abs(float(np.median(rim)) - surface) < LOW_SHORE * (highest - surface)


def _outer_kind(
    values: Grid, outer: Array, raster: Raster, surface: float, highest: float, is_in_metres: bool
) -> str:
    """What the holes that reach the border are: “sea”, “outside” or “filled”."""
    rim = rim_heights(values, outer)
    foot, middle = (float(each) for each in np.quantile(rim, (0.02, 0.5)))
    if np.count_nonzero(outer) < BROAD_SHARE * outer.size:
        return (
            "sea" if is_in_metres and abs(middle) < BEACH_M and not raster.has_own_sea else "filled"
        )
    if _is_low(rim, surface, highest):
        return "sea"
    if raster.has_own_sea and not raster.lacks_tiles:
        return "filled"
    if raster.lacks_tiles or _is_collar(outer):
        return "outside"
    if is_in_metres and (foot > HIGHEST_CLIFF_M or middle < -0.5):
        return "outside"
    step = max(values.shape) // 500 + 1
    low, usual, high = np.nanquantile(np.append(values[::step, ::step], middle), (0.02, 0.5, 0.98))
    is_enclosed = np.append(outer[[0, -1]], outer[:, [0, -1]]).mean() > ENCLOSED_SHARE
    is_watershed = is_enclosed and middle > usual + RIDGE * (high - low)
    return "outside" if is_watershed and not (is_in_metres and middle < HIGHEST_DIKE_M) else "sea"


def _is_collar(outer: Array) -> bool:
    """Whether the holes are the straight-edged wedges that reprojection leaves in the corners."""
    sides = outer[:2], outer[-2:], outer[:, :2], outer[:, -2:]
    if any(side.all() for side in sides) or outer[[0, 0, -1, -1], [0, -1, 0, -1]].sum() < 3:
        return False
    lines = outer[:: max(len(outer) // 8, 1)]
    bends = np.abs(np.diff([lines.argmin(axis=1), lines[:, ::-1].argmin(axis=1)], 2))
    return bool(np.median(bends) <= 1 + outer.shape[1] / 500)
