"""The levels below the base grid. Each halves the spacing, and adds the forms of that scale.

A level reads no farther than MARGIN cells into the one above, and its chance is hashed from places
on the land. So a patch has the same bits whatever larger patch it is grown within.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.caches import attached
from generator.erosion.threshold import downhill_falls, supported
from generator.hydrology.channels import FloodPlains, held_to_rivers
from generator.jit import exact_kernel
from generator.land.refined.gullies import GULLY_MARGIN, gullied, gully_vigour
from generator.land.refined.region import Region
from generator.numerics.fields import smoothstep
from generator.numerics.noise import MEAN_MAGNITUDE
from generator.numerics.patches import Patch, Points, binomial
from generator.numerics.resampling import doubled
from generator.work import in_rows


class Band(NamedTuple):
    """What one level adds, each as a multiple of the fall across one of its cells."""

    gullies: float
    crags: float
    mantle: float  # how fully soil and scree smooth away what would otherwise be there
    cusps: float = 0  # the share by which what stands proud is made prouder


BANDS = {
    256: Band(1.2, 0.5, 0), 128: Band(1.0, 0.5, 0, 0.2), 64: Band(0.9, 0.5, 0, 0.45),
    32: Band(1.1, 0.5, 0.15, 0.4), 16: Band(1.1, 0.5, 0.5, 0.25), 8: Band(1.0, 0.5, 0.8),
    4: Band(0.8, 0.45, 1), 2: Band(0, 0.4, 1), 1: Band(0, 0.4, 1), 0.5: Band(0, 0.35, 1),
}  # fmt: skip
CREST_STEPS = 2
CREST_CONVEXITY = 0.12  # ground this proud of its mean, in falls across a cell, is a crest
CRAG_CELLS = 4.5
MOST_FACTOR = 1.7
STYLED_FROM_M = 64
SOFT_FROM_M = 32
KNOBS_FROM_M = 8  # ice leaves no knobs on a finer level
SCREE_SLOPES = (0.62, 0.95)  # from wholly mantled to wholly bare
SOIL_SLOPES = (0.15, 0.5)  # up to the first, creep has its full effect
SOFT_SLOPES = (0.6, 0.25)  # hills stand gently where their rock is soft, and soft rock gullies
BEND_CELLS = 0.7
LEDGE_CELLS = 7  # the thickness of a bed that makes a ledge
MARGIN = 16 + CREST_STEPS
FEATURE_SPACING_M = 16.0
COARSEST_LEVEL = 1.2  # in spacings of the points that are asked for
VALLEY_CELLS = 3  # how far from its flood plain each level holds the ground to a river's height
VALLEY_SIDES = (0.4, 0.9)
KEPT_PATCHES, LARGEST_KEPT = 24, 200_000  # the latter in points
HOLLOW_MEMORY = 0.8  # how much a coarser level's hollows count in the shelter of a point


Refined = tuple[Grid, Grid]  # a level's heights without its own forms, and with them


class Raised(NamedTuple):
    """A landform's features, fitted to one land."""

    is_rock: bool
    heights_m: Callable[[Points], Grid]


@dataclass(frozen=True, eq=False)
class Bedrock:
    """Heights on a patch, and what decides the forms that finer levels add to them."""

    region: Region
    patch: Patch
    rock_m: Grid
    _: KW_ONLY
    rugged: Grid  # from 0, where the rock weathers to clean faces, to 1
    scoured: Grid  # 1 where ice has been over the rock
    features: Raised | None = None
    beds: Array | None = None  # of level rock, which show as cliffs and benches

    def refined(self, coarse: Patch, above_m: Grid, smooth_m: Grid, formed_m: Grid) -> Refined:
        """A finer level as it is to be kept. Land that is known in more detail overrides this."""
        return smooth_m, formed_m

    def plains_at(self, points: Points, margin_m: float) -> FloodPlains | None:
        """The flood plains that every level must keep clear."""
        return None


class Rock(NamedTuple):
    heights_m: Grid
    hollows: Grid  # about 1 in a gully and −1 on a crest


class _Amounts(NamedTuple):
    """How much there is of each form. It varies slowly, so it is worked out on the coarser grid."""

    crest_falls_m: Grid
    cusps: Grid
    gullies_m: Grid
    creep: Grid
    crags_m: Grid
    ledges: Grid
    patchy: Grid  # noise: rugged where it is positive, and gullied where it is negative


def _band(spacing_m: float) -> Band:
    return BANDS[min(spacing_m, max(BANDS))]


_recent: WeakKeyDictionary[Bedrock, deque[tuple[Patch, Rock]]] = attached()


def rock_on(base: Bedrock, patch: Patch) -> Rock:
    """A scene asks for many patches round one place, which share their coarser levels."""
    recent = _recent.setdefault(base, deque(maxlen=KEPT_PATCHES))
    for age, (known, rock) in enumerate(reversed(tuple(recent))):
        if known.holds(patch):
            if age > KEPT_PATCHES // 2:  # or one that is in constant use would still be dropped
                recent.append((known, rock))
            return Rock(*(known.cut(grid, patch) for grid in rock))
    rock = _grown(base, patch)
    if patch.rows * patch.columns <= LARGEST_KEPT:
        recent.append((patch, rock))
    return rock


def _grown(base: Bedrock, patch: Patch) -> Rock:
    if patch.spacing_m == base.patch.spacing_m:
        wider = Patch.round(patch.points, patch.spacing_m, 4)
        smooth_m = heights_m = base.patch.cut(base.rock_m, wider)
        inherited = 2 * (binomial(heights_m, 4) - heights_m) / patch.spacing_m
    else:
        has_gullies = _band(patch.spacing_m).gullies > 0
        coarse = Patch.round(
            patch.points, 2 * patch.spacing_m, (MARGIN + GULLY_MARGIN * has_gullies) // 2 + 1
        )
        wider, above = coarse.doubled, rock_on(base, coarse)
        smooth_m, heights_m = base.refined(coarse, above.heights_m, *_refined(base, coarse, above))
        inherited = HOLLOW_MEMORY * coarse.linear(above.hollows, wider.points)
    if base.features and base.features.is_rock and patch.spacing_m == FEATURE_SPACING_M:
        heights_m = heights_m + base.features.heights_m(wider.points)
    margin_m = VALLEY_CELLS * patch.spacing_m
    if plains := base.plains_at(wider.points, margin_m):
        heights_m = held_to_rivers(heights_m, smooth_m, plains, margin_m, VALLEY_SIDES)
    hollows = inherited + 2.5 * (binomial(heights_m, 2) - heights_m) / patch.spacing_m
    return Rock(wider.cut(heights_m, patch), wider.cut(hollows, patch))


@exact_kernel
def _raise_crests(
    heights: Grid, smooth: Grid, support: Grid, falls: Grid, out: Grid, first: int, stop: int
) -> None:
    for row in range(first, stop):
        here, mean, held, fall, line = heights[row], smooth[row], support[row], falls[row], out[row]
        for i in range(line.size):
            convexity = (here[i] - mean[i]) / (float32(CREST_CONVEXITY) * fall[i] + float32(1e-6))
            rise = min(max(held[i] - here[i], float32(0)), float32(0.5) * fall[i])
            line[i] = here[i] + min(max(convexity, float32(0)), float32(1)) * rise


def _sharpened(heights_m: Grid, falls_m: Grid) -> Grid:
    """Interpolation rounds a crest. Let its faces run on up until they meet."""
    smooth_m = binomial(heights_m, 2)
    for _ in range(CREST_STEPS):
        out, support_m = np.empty_like(heights_m), supported(heights_m, falls_m)
        in_rows(_raise_crests, out.shape, heights_m, smooth_m, support_m, falls_m, out)
        heights_m = out
    return heights_m


def _ledges(region: Region, points: Points, heights_m: Grid, unevenness: Grid) -> Grid:
    """A wave that runs from −1 to 1 up through each dipping bed."""
    (east, south), dip = region.strike, region.parameters.rock.dip
    east_m, south_m = region.from_middle(points)
    beds = (heights_m + dip * (south_m * east - east_m * south)) / (LEDGE_CELLS * points.spacing_m)
    beds += unevenness
    return 4 * np.abs(beds - np.floor(beds) - 0.5) - 1


def _amounts(base: Bedrock, coarse: Patch, above: Rock) -> _Amounts:
    region, spacing_m = base.region, coarse.spacing_m / 2
    band, detail = _band(spacing_m), region.parameters.detail
    coarse_falls_m = downhill_falls(above.heights_m) / 2
    even_falls_m = binomial(coarse_falls_m, 2)
    slope = even_falls_m / spacing_m
    patchy = region.noise(f"patches {spacing_m}", coarse.points, 30 * spacing_m, 2)
    bare = smoothstep(
        *SCREE_SLOPES, slope - 0.25 * np.clip(above.hollows, -1.5, 0.6) + 0.2 * patchy
    )
    mantle = band.mantle * (1 - bare)
    creep = detail.creep * (0.3 + 0.7 * band.mantle)
    soil = np.maximum(creep * smoothstep(*SOIL_SLOPES[::-1], slope), 0.45 * mantle)
    # The coarsest levels follow the style of their country, and leave the floors of cirques clean.
    rugged, scoured = (
        base.patch.linear(grid, coarse.points) for grid in (base.rugged, base.scoured)
    )
    if spacing_m >= STYLED_FROM_M:
        mantle = np.maximum(mantle, 0.6 * scoured * smoothstep(0, 0.8, above.hollows) * (1 - bare))
    else:
        rugged = 0.45 + 0.4 * rugged
    # Gentle country needs large factors to show anything, which would run away on its steep banks.
    steep = smoothstep(*SOIL_SLOPES, slope) * (spacing_m < STYLED_FROM_M)
    crags, gullies = (f - steep * max(f - MOST_FACTOR, 0) for f in (detail.crags, detail.gullies))
    capped_m = np.minimum(even_falls_m, 1.1 * spacing_m)
    crags_m = band.crags * crags * (0.25 + 1.2 * rugged) * capped_m
    crags_m *= (0.35 + 0.65 * bare) * (1 - 0.85 * mantle) * np.maximum(1 + 1.2 * patchy, 0.1)
    if detail.knobs and spacing_m >= KNOBS_FROM_M:
        knobs = scoured * (0.25 + 0.75 * rugged * smoothstep(-0.4, 0.4, patchy))
        crags_m = np.maximum(crags_m, detail.knobs * spacing_m * knobs)
    gullies_m = band.gullies * gullies * (0.4 + 0.6 * region.wetness) * capped_m
    if spacing_m >= SOFT_FROM_M:
        gullies_m *= 1 + detail.soft_rock * smoothstep(*SOFT_SLOPES, slope)
    gullies_m *= (1 - 0.7 * mantle) * smoothstep(0.75, -0.45, patchy) * gully_vigour(slope)
    sharpness = detail.crests * (1 - soil)
    ledges = detail.ledges * (0.3 * rugged + bare)
    return _Amounts(
        coarse_falls_m * sharpness, band.cusps * sharpness, gullies_m, soil, crags_m, ledges, patchy
    )


def _refined(base: Bedrock, coarse: Patch, above: Rock) -> Refined:
    """The heights as the level above implies them, and with this level's forms."""
    region, patch, amounts = base.region, coarse.doubled, _amounts(base, coarse, above)
    points, spacing_m = patch.points, patch.spacing_m
    band = _band(spacing_m)

    def finer(grid: Grid) -> Grid:
        return coarse.linear(grid, points)

    bends = region.warp(f"bends {spacing_m}", points, 5 * spacing_m, BEND_CELLS * 256, 1)
    heights_m = smooth_m = doubled(above.heights_m, *(np.rint(bend) / 256 for bend in bends))
    heights_m = _sharpened(heights_m, finer(amounts.crest_falls_m))
    if band.gullies and region.parameters.detail.gullies:
        heights_m = gullied(region, patch, heights_m, finer(amounts.gullies_m))
    # Creep rounds what it can, and frost sharpens the crests that it cannot.
    proud_m = heights_m - binomial(heights_m, 2)
    if band.cusps:
        heights_m += finer(amounts.cusps) * np.maximum(proud_m, 0)
    heights_m -= finer(amounts.creep) * proud_m
    noise = region.noise(f"crags {spacing_m}", points, CRAG_CELLS * spacing_m)
    ledges = _ledges(region, points, heights_m, finer(1.5 * amounts.patchy) + 0.4 * noise)
    crags = 0.9 * noise + 0.8 * (MEAN_MAGNITUDE - np.abs(noise)) + ledges * finer(amounts.ledges)
    return smooth_m, heights_m + finer(amounts.crags_m) * crags


def rock_at(base: Bedrock, points: Points) -> Rock:
    spacing_m = base.patch.spacing_m
    while spacing_m > max(COARSEST_LEVEL * points.spacing_m, min(BANDS)):
        spacing_m /= 2
    patch = Patch.round(points, spacing_m)
    rock = rock_on(base, patch)
    heights_m = patch.cubic(rock.heights_m, points)
    if base.features and base.features.is_rock and spacing_m > FEATURE_SPACING_M:
        heights_m += base.features.heights_m(points)
    return Rock(heights_m, patch.linear(rock.hollows, points))
