"""What grows and lies on the ground, from height, slope, wetness and zones."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.climates import Zones
from generator.jit import picture_inline, picture_kernel
from generator.numerics import fields as grids
from generator.numerics.fields import slopes
from generator.numerics.filters import blur, box_mean
from generator.numerics.resampling import resample
from generator.numerics.seeded import SeededNoise
from generator.vectors import clamp, smoothstep
from generator.work import in_bands

KINDS = ("sand", "grass", "forest", "rock", "snow")
GULLY_SHARE, VALLEY_SHARE = 1 / 110, 1 / 45  # of the land's width: where water gathers
BROAD_SIZE, SOIL_SIZE = 257, 512
LEAST_RELIEF_SLOPE = 0.12


@dataclass(frozen=True, eq=False)
class Cover:
    """`shares[row, column]` holds each of KINDS in 255ths. Under water, it is that of the bed."""

    shares: Array

    def __getattr__(self, kind: str) -> Grid:
        """One kind's share of each point, from 0 to 1: `cover.forest`."""
        if kind not in KINDS:
            raise AttributeError(kind)
        return self.shares[..., KINDS.index(kind)] / np.float32(255)


class Site(NamedTuple):
    """What decides the cover of one point."""

    height_m: float
    slope: float  # rise over run
    shelter: float  # 1 in a gully, −1 on a crest
    shade: float  # 1 facing north, away from the sun, and −1 facing south
    wetness: float  # about 1 beside a river
    patch: float  # noise, from about −1 to 1
    chill_m: float  # how much higher it would have to be, in its zones, to be as cold as it is


class Rule(NamedTuple):
    """An index, to which each of a site's traits adds by its weight, and which sets a share."""

    none_at: float
    all_at: float
    shelter: float = 0.0
    shade: float = 0.0
    wetness: float = 0.0
    patch: float = 0.0


# The index of each rule starts from the quantity named beside it.
COLD = Rule(0.84, 1.12, shelter=0.16, shade=0.08, patch=0.1)  # height ÷ snow line
SNOW_HOLDS = Rule(2.1, 1.0, shelter=-0.45)  # slope
BARE = Rule(0.75, 1.35, shelter=-0.22, patch=0.15)  # slope ÷ the steepest with soil
DESERT = Rule(0.36, -0.02, shelter=0.13, shade=0.05, wetness=0.3, patch=0.12)  # moisture
WOODED = Rule(0.3, 0.68, shelter=0.13, shade=0.05, wetness=0.3, patch=-0.42)  # moisture
WARM = Rule(1.15, 0.7, shelter=-0.12, patch=0.2)  # height ÷ tree line
BEACH = Rule(1.0, 0.3, patch=0.6)  # height ÷ the beach's
WIND_SCOUR = 1.3  # a crest sheds snow like a slope this steep
FROST_GRIP, MOST_FROST = 0.5, 0.45  # far above the snow line, snow holds on steeper faces
THIN_SOIL, THIN_SOIL_FROM, THIN_SOIL_TO = 0.85, 0.55, 1.05  # the last two in snow lines
SURF, SURF_FROM, SURF_TO = 1.2, 2.6, 0.8  # the sea strips steep shores, up to so many beaches high
SURF_SLOPES = (0.06, 0.3)
MEADOW, MEADOW_SLOPES = 0.3, (0.16, 0.03)  # flood plains are meadow; trees take the slopes


@picture_inline
def _share(rule: Rule, index: float, site: Site) -> float:
    index += rule.shelter * site.shelter + rule.shade * site.shade
    index += rule.wetness * site.wetness + rule.patch * site.patch
    return smoothstep(rule.none_at, rule.all_at, index)


@picture_inline
def _snow(site: Site, zones: Zones) -> float:
    """Snow lingers in gullies and shade, slides off what is too steep, and blows off crests."""
    height = (site.height_m + site.chill_m) / zones.snow_line_m
    cold = height + COLD.shelter * site.shelter + COLD.shade * site.shade + COLD.patch * site.patch
    slope = max(site.slope, -WIND_SCOUR * site.shelter) - FROST_GRIP * min(cold - 1, MOST_FROST)
    return smoothstep(COLD.none_at, COLD.all_at, cold) * _share(SNOW_HOLDS, slope, site)


@picture_inline
def _rock(site: Site, zones: Zones, beach_m: float) -> float:
    height = (site.height_m + site.chill_m) / zones.snow_line_m
    high = smoothstep(THIN_SOIL_FROM, THIN_SOIL_TO, height)
    washed = smoothstep(SURF_FROM, SURF_TO, site.height_m / beach_m)
    washed *= smoothstep(SURF_SLOPES[0], SURF_SLOPES[1], site.slope)
    return _share(BARE, site.slope / zones.soil_slope + THIN_SOIL * high + SURF * washed, site)


@picture_inline
def _forest(site: Site, zones: Zones) -> float:
    level = smoothstep(MEADOW_SLOPES[0], MEADOW_SLOPES[1], site.slope)
    wooded = _share(WOODED, zones.moisture - MEADOW * level, site)
    return wooded * _share(WARM, (site.height_m + site.chill_m) / zones.tree_line_m, site)


@picture_kernel
def _classify(
    heights: Grid, slope: Grid, hollow: Grid, wetness: Grid, patches: Grid, coastal: Grid,
    chill: Grid, spacing: float, zones: Zones, beach_m: float, out: Array, first: int, stop: int,
) -> None:  # fmt: skip
    last = len(heights) - 1
    for row in range(first, stop):
        for i in range(heights.shape[1]):
            southward = (heights[min(row + 1, last), i] - heights[max(row - 1, 0), i]) / spacing
            shelter, shade = clamp(hollow[row, i], -1.0, 1.0), clamp(0.6 * southward, -1.0, 1.0)
            site = Site(
                heights[row, i], slope[row, i], shelter, shade, wetness[row, i], patches[row, i],
                chill[row, i],
            )  # fmt: skip
            beach = _share(BEACH, site.height_m / beach_m, site) * coastal[row, i]
            snow = _snow(site, zones)
            rock = _rock(site, zones, beach_m) * (1 - snow)
            sand = max(beach, _share(DESERT, zones.moisture, site)) * (1 - snow - rock)
            forest = _forest(site, zones) * (1 - snow - rock - sand)
            out[row, i, 0], out[row, i, 2] = int(255 * sand), int(255 * forest)
            out[row, i, 3], out[row, i, 4] = int(255 * rock), int(255 * snow)
            out[row, i, 1] = 255 - out[row, i, 0] - out[row, i, 2] - out[row, i, 3] - out[row, i, 4]


def classify(
    heights_m: Grid, slope: Grid, hollow: Grid, wetness: Grid, patches: Grid, coastal: Grid,
    spacing_m: float, zones: Zones, beach_m: float, chill_m: Grid | None = None,
) -> Array:  # fmt: skip
    """The shares of a `Cover`. `coastal` is 1 where there can be a beach."""
    shares = np.empty((*heights_m.shape, len(KINDS)), np.uint8)
    chill_m = np.zeros(heights_m.shape, np.float32) if chill_m is None else chill_m
    fields = heights_m, slope, hollow, wetness, patches, coastal, chill_m
    in_bands(_classify, len(shares), *fields, spacing_m, zones, beach_m, shares)
    return shares


def _hollowness(heights_m: Grid, smoothed_m: Grid, across_m: float, typical_slope: float) -> Grid:
    """How hollow the ground is: about 1 in a valley of this breadth, and −1 on a ridge."""
    return (smoothed_m - heights_m) / np.float32(0.16 * across_m * typical_slope)


def cover_of(heights_m: Grid, spacing_m: float, banks: Grid, zones: Zones, seed: str) -> Cover:
    """`banks` is the distance to a river on the broad grid, from 0 beside it to 1 far away."""
    shape, width_m = (len(heights_m), heights_m.shape[1]), spacing_m * (heights_m.shape[1] - 1)
    land = np.maximum(heights_m, 0)
    summit_m = float(land.max())
    typical_slope = max(5 * summit_m / width_m, LEAST_RELIEF_SLOPE)
    window = max(3, round(GULLY_SHARE * shape[1]) | 1)
    hollow = _hollowness(land, box_mean(land, window), window * spacing_m, typical_slope)
    broad = resample(land, (len(banks), BROAD_SIZE))
    valleys = _hollowness(
        broad, blur(broad, VALLEY_SHARE * BROAD_SIZE), 4 * VALLEY_SHARE * width_m, typical_slope
    )
    wetness = resample(0.5 * np.clip(valleys, -1, 1) + 1.3 * (1 - banks) ** 2, shape)
    near_sea = blur((broad <= 0).astype(np.float32), 2)
    # Cubic resampling overshoots, and more than a whole share of sand would not fit its byte.
    coastal = np.clip(resample(grids.smoothstep(0.01, 0.2, near_sea), shape), 0, 1)
    patches = SeededNoise(seed).noise("patches", shape, 9, 6, 0.62)
    beach_m = min(zones.beach_m, 0.035 * summit_m + 0.1)
    # A finer grid shows steeper facets of the same hill, but has no less soil.
    slope = slopes(box_mean(land, shape[1] // SOIL_SIZE | 1), spacing_m)
    return Cover(
        classify(land, slope, hollow, wetness, patches, coastal, spacing_m, zones, beach_m)
    )
