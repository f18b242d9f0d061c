"""What grows and lies on the ground, from height, slope, wetness and climate."""

from dataclasses import dataclass

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.climates import Climate
from generator.jit import picture_kernel
from generator.numerics.dice import Dice
from generator.numerics.fields import ease, slopes
from generator.numerics.filters import blur, box_mean
from generator.numerics.resampling import resample
from generator.pictures.colour import clamp, smoothstep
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


@picture_kernel
def _classify(
    heights: Grid, slope: Grid, hollow: Grid, wetness: Grid, patches: Grid, coastal: Grid,
    spacing: float,
    climate: Climate, beach: float, out: Array, first: int, stop: int,
) -> None:  # fmt: skip
    last = len(heights) - 1
    for row in range(first, stop):
        for i in range(heights.shape[1]):
            h, steep, patch = heights[row, i], slope[row, i], patches[row, i]
            sheltered = clamp(hollow[row, i], -1.0, 1.0)
            rise_southward = (
                heights[min(row + 1, last), i] - heights[max(row - 1, 0), i]
            ) / spacing
            shaded = clamp(0.6 * rise_southward, -1.0, 1.0)  # facing north, away from the sun

            # Snow lingers in gullies and on shaded sides. It slides off what is too steep, and
            # blows off crests.
            cold = h / climate.snow_line_m + 0.16 * sheltered + 0.08 * shaded + 0.1 * patch
            snow = smoothstep(0.84, 1.12, cold) * smoothstep(
                2.1,
                1.0,
                max(steep, -1.3 * sheltered) - 0.45 * sheltered - 0.5 * min(cold - 1, 0.45),
            )
            # Soil is thin on ridges and high up, and the sea strips it from steep shores.
            bare = steep / climate.soil_slope - 0.22 * sheltered + 0.15 * patch
            bare += 0.85 * smoothstep(0.55, 1.05, h / climate.snow_line_m)
            bare += smoothstep(2.6 * beach, 0.8 * beach, h) * smoothstep(0.06, 0.3, steep) * 1.2
            rock = smoothstep(0.75, 1.35, bare)
            moisture = climate.moisture + 0.3 * wetness[row, i] + 0.13 * sheltered + 0.05 * shaded
            desert = smoothstep(0.36, -0.02, moisture + 0.12 * patch)
            sand = max(
                smoothstep(beach, 0.3 * beach, h + 0.6 * beach * patch) * coastal[row, i], desert
            )
            # Flood plains are meadow; trees take the damp slopes.
            vigour = moisture - 0.42 * patch - 0.3 * smoothstep(0.16, 0.03, steep)
            warm = smoothstep(1.15, 0.7, h / climate.tree_line_m - 0.12 * sheltered + 0.2 * patch)
            forest = smoothstep(0.3, 0.68, vigour) * warm

            rock *= 1 - snow
            sand *= 1 - snow - rock
            forest *= 1 - snow - rock - sand
            out[row, i, 0], out[row, i, 2] = int(255 * sand), int(255 * forest)
            out[row, i, 3], out[row, i, 4] = int(255 * rock), int(255 * snow)
            out[row, i, 1] = 255 - out[row, i, 0] - out[row, i, 2] - out[row, i, 3] - out[row, i, 4]


def _hollowness(heights_m: Grid, smoothed_m: Grid, across_m: float, typical_slope: float) -> Grid:
    """About 1 in a valley of this breadth and −1 on a ridge."""
    return (smoothed_m - heights_m) / np.float32(0.16 * across_m * typical_slope)


def cover_of(heights_m: Grid, spacing_m: float, banks: Grid, climate: Climate, seed: str) -> Cover:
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
    coastal = np.clip(resample(ease(0.01, 0.2, near_sea), shape), 0, 1)
    patches = Dice(seed).noise("patches", shape, 9, 6, 0.62)
    shares = np.empty((*shape, len(KINDS)), np.uint8)
    beach_m = min(climate.beach_m, 0.035 * summit_m + 0.1)
    # A finer grid shows steeper facets of the same hill, but has no less soil.
    slope = slopes(box_mean(land, shape[1] // SOIL_SIZE | 1), spacing_m)
    fields = (land, slope, hollow, wetness, patches, coastal)
    in_bands(_classify, shape[0], *fields, spacing_m, climate, beach_m, shares)
    return Cover(shares)
