"""The inks, light and tints of a relief map, which a whole sheet and a tile have alike."""

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.biomes import BIOMES, biome_shares
from generator.ground.climates import Climate
from generator.ground.weather import Weather
from generator.land.land import Land
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Points
from generator.pictures.map.atlas import LEVEL_LIGHT, NORTH_WEST
from generator.pictures.map.strips import STRIP_ROWS, Inks
from generator.pictures.palettes import PALETTES, along, rgb
from generator.recipe.recipe import Recipe

SHADED_RELIEF = 0.07  # low land is shaded as if its height were nearer this share of its width
HIGHLAND, SUMMIT = np.array([rgb("#b39672"), rgb("#efe9e6")], np.float32)
HIGHLAND_M, SUMMITS_M, HIGHLAND_WASH = (500, 2000), (2000, 3900), 0.85  # the last at its strongest
FAR_OFF_M = (0, 1200)  # the spacings between which it fades in
BLANK_PAPER, BLANK_HATCHING, HATCH_PENS = (243, 240, 232), (212, 208, 198), 18


def exaggeration_of(land: Land, shown_m: float) -> float:
    """How much a land's slopes are steepened to be shaded, on a map that shows so much of it."""
    highest_m = max(land.unedited.height_range_m[1], 1.0)
    exaggeration = float(np.sqrt(SHADED_RELIEF * land.size_m[0] / highest_m))
    if land.has_true_slopes:  # which only grow gentler as its points draw apart
        return min(max(exaggeration, 0.8), 1.5 + shown_m / 200_000)
    return exaggeration


def inks_of(land: Land, recipe: Recipe, slope_scale: float, contour_m: float, pen: float) -> Inks:
    palette, shares = PALETTES[recipe.palette], np.linspace(0, 1, 1024)
    lowest_m, highest_m = land.unedited.height_range_m
    return Inks(
        land=along(palette.land, shares),
        sea=along(palette.sea, shares),
        coastline=palette.coastline,
        river=palette.river,
        tint_by_height=not (recipe.shows_cover or recipe.palette == "political"),
        lowest_m=land.basin_floor_m,
        highest_m=max(highest_m, 1.0),
        deepest_m=max(-lowest_m, 1.0),
        slope_scale=slope_scale * palette.shading,
        contour_m=contour_m if recipe.contours == "on" else 0.0,
        pen=pen,
    )


def broad_light(smoothed_m: Grid, slope_scale: float) -> Grid:
    """The shading of the land's large forms, which holds a range together under its detail."""
    south, east = np.gradient(smoothed_m * np.float32(slope_scale))
    towards = NORTH_WEST[2] - east * NORTH_WEST[0] - south * NORTH_WEST[1]
    return towards / (LEVEL_LIGHT * np.sqrt(1 + east * east + south * south)) - 1


def tints_of(
    shares: Array, climate: Climate, weather: Weather | None, heights_m: Grid, spacing_m: float
) -> list[Grid]:
    """The red, green and blue of some cover.

    From so far off that its peaks are lost, a continent's high ground is tinted as an atlas's is.
    """

    def tinted(codes: str, cover: Array) -> Array:
        return cover @ (np.array([rgb(code) for code in codes.split()], np.float32) / 255)

    if weather is None:
        return list(np.moveaxis(tinted(climate.map_tints, shares), -1, 0).copy())
    tints = np.zeros((*shares.shape[:2], 3), np.float32)
    for top in range(0, len(shares), STRIP_ROWS):
        rows = slice(top, top + STRIP_ROWS)
        parts = biome_shares(Weather(*(grid[rows] for grid in weather)))
        for biome, part in zip(BIOMES.values(), parts, strict=True):
            if part.any():
                tints[rows] += part[..., None] * tinted(biome.map_tints, shares[rows])
        wash = smoothstep(*HIGHLAND_M, heights_m[rows]) * (
            1 - shares[rows, :, -1] / np.float32(255)
        )
        wash *= HIGHLAND_WASH * smoothstep(*FAR_OFF_M, np.array([spacing_m], np.float32))
        summits = smoothstep(*SUMMITS_M, heights_m[rows])[..., None]
        tints[rows] += wash[..., None] * (HIGHLAND + summits * (SUMMIT - HIGHLAND) - tints[rows])
    return list(np.moveaxis(tints, -1, 0).copy())


def blank_unsurveyed(land: Land, pixels: Points, strip: Array, pen: float) -> None:
    """Ground outside a study area is hatched paper."""
    if (is_outside := land.unsurveyed_at(pixels)) is not None:
        rows, columns = (np.floor(metres / pixels.spacing_m) for metres in pixels[:2])
        is_line = np.add.outer(rows, columns) % round(HATCH_PENS * pen + 2) < 2 * pen
        strip[is_outside], strip[is_outside & is_line] = BLANK_PAPER, BLANK_HATCHING
