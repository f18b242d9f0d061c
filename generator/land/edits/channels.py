"""Rivers that an edit adds, and keeping every river's bed true through an edit."""

import zlib

import numpy as np

from generator.arrays import Array
from generator.hydrology.channels import cut_channels, flood_plains
from generator.hydrology.courses import DEPTH_M, OPEN, WIDTH_M
from generator.land.detailed import Surface
from generator.land.edits.layer import Rivers
from generator.numerics.fields import powered, smoothstep
from generator.numerics.lines import distances_along, relaxed
from generator.numerics.metric_noise import metric_noise
from generator.numerics.patches import Points
from generator.numerics.seeded import SeededNoise
from generator.recipe.edits.tools import Edit

BANK_M = 7.0  # how far from a channel its sides may reach
ON_THE_BED, KEPT_CELLS = 0.55, (1.6, 8.0)  # in cells: from a river, the ground moves only with it
FIRST_REACH, MOST_REACHES = 2**40, 2**20  # added reaches are numbered clear of any land's own


def first_reach(edit: Edit) -> int:
    """A number for its rivers that does not depend on the other edits."""
    return FIRST_REACH + MOST_REACHES * (zlib.crc32(repr(tuple(edit)).encode()) % MOST_REACHES)


def depth_for(half_width_m: Array) -> Array:
    """The depth of one of the land's own rivers that is as wide (Leopold and Maddock, 1953)."""
    return DEPTH_M * powered(2 * half_width_m[None] / WIDTH_M, 0.8)[0].astype(float)


def wandering(line: Array, seeded: SeededNoise, length_m: float, swing_m: float) -> Array:
    """A line of positions with bends about so long, and its ends where they were."""
    along_m = distances_along(line)
    points = Points(np.array([line[0, 0] + line[1, 0]]), along_m, np.inf)
    aside = metric_noise(seeded, "bends", points._replace(spacing_m=length_m), length_m, 3, 0.55)[0]
    aside = swing_m * aside * smoothstep(0, length_m, np.minimum(along_m, along_m[-1] - along_m))
    east, south = np.gradient(relaxed(line, 4), axis=1)
    return line + aside * np.array([-south, east]) / np.sqrt(east * east + south * south + 1e-9)


def with_rivers_kept(
    points: Points, old: Surface, new: Surface, rivers: Rivers, valley_m: float
) -> Surface:
    """The new surface, but that each river's bed has moved only as far as the river has."""
    spacing_m, (pieces, lifts_m, is_new) = points.spacing_m, rivers
    if not len(pieces.reach):
        return new._replace(river_levels_m=0 * old.river_levels_m)
    margin_m = float(np.clip(valley_m, *np.multiply(KEPT_CELLS, spacing_m)))
    is_open = pieces.passage == OPEN
    lifted = pieces._replace(level_m=lifts_m, depth_m=0 * lifts_m).chosen(is_open & ~is_new)
    gap_m, lift_m = flood_plains(lifted, points, margin_m)
    freedom = smoothstep(ON_THE_BED * spacing_m, margin_m, gap_m)
    held_m = old.heights_m + lift_m
    # Under new water, a stream's banks are not worth keeping.
    is_dry = new.heights_m > new.lake_levels_m
    is_held = (freedom < 1) & (is_dry | (freedom == 0))
    heights_m = np.where(is_held, held_m + freedom * (new.heights_m - held_m), new.heights_m)
    levels_m = np.where((old.river_levels_m > 0) & (freedom < 1), old.river_levels_m + lift_m, 0)
    is_moved = is_open & (is_new | lifts_m.any(axis=0))
    if is_moved.any():
        bank_m = max(BANK_M, 0.6 * spacing_m)
        cut_m, moved_m = cut_channels(heights_m, pieces.chosen(is_open), points, bank_m, is_dry)
        reach_m = max(bank_m, margin_m)
        is_near = flood_plains(pieces.chosen(is_moved), points, reach_m).gap_m < np.float32(reach_m)
        heights_m, levels_m = (
            np.where(is_near, cut_m, heights_m),
            np.where(is_near, moved_m, levels_m),
        )
    return new._replace(heights_m=heights_m, river_levels_m=np.maximum(levels_m, np.float32(0)))
