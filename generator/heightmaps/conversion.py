"""From a raster to a reading: metres where the unit is known, no holes, and square cells."""

import math

import numpy as np

from generator.arrays import Array, Grid
from generator.heightmaps import azgaar
from generator.heightmaps.choices import Choices
from generator.heightmaps.depressions import depression_at
from generator.heightmaps.heightmap import Heightmap
from generator.heightmaps.no_data import LARGEST_VALUE, as_floats, check_not_flat, find_holes
from generator.heightmaps.places import is_imagined, without_vertical_crs
from generator.heightmaps.raster import FOOT_M, Raster
from generator.heightmaps.reading import HeightmapError, Reading
from generator.heightmaps.sea import low_ground
from generator.heightmaps.shores import mend
from generator.heightmaps.square_cells import place_with_columns, with_columns
from generator.numerics.bit_mask import BitMask
from generator.recipe.heightmaps import HIGHEST_M, LARGEST_CELL_M, LEAST_CELL_M, LOWEST_M

RELIEF_PER_WIDTH, LEAST_RELIEF_M, MOST_RELIEF_M = 1 / 15, 100, 3000
NORMALISED = 1.15  # floats from 0 to 1 often overshoot
SAMPLE_SIDE = 2049
ONE_CLIMATE_M = 2_500_000  # from north to south: a longer land has no one latitude

Settings = dict[str, float | str]


def reading_of(raster: Raster, choices: Choices, files: tuple[str, ...] = ()) -> Reading:
    is_8_bit, cells = raster.values.dtype == np.uint8, raster.cells
    if not (raster.scale and np.isfinite(raster.scale)):
        raise HeightmapError("Its scale and offset give impossible heights.")
    lowest, highest = sorted(n * raster.scale + raster.offset for n in find_holes(raster, choices))
    unit_m = _unit_m(raster, lowest, highest, choices)
    coast = _coast_grey(raster.values, choices) if is_8_bit and not unit_m else None
    values = raster.values = as_floats(raster, unit_m or 1.0)
    raster.transparent = None
    filled, sea, outside, surface = mend(values, raster, bool(unit_m), choices)
    coast = surface if coast is None else coast

    georeference = cells.georeference if cells else None
    if georeference and unit_m != 1:
        georeference = without_vertical_crs(georeference)
    before, unsurveyed = values.shape[1], 0 if outside is None else int(np.count_nonzero(outside))
    if cells and (after := cells.square_columns(before)) != before:
        values = raster.values = with_columns(values, after)
        if outside is not None:
            outside = outside.take(np.arange(after) * (before - 1) // (after - 1), axis=1)
        georeference = georeference and place_with_columns(georeference, before, after)
        choices.notes.append(
            f"Its cells are {cells.across_m:,.2f} m by {cells.down_m:,.2f} m, so its {before:,} "
            f"columns were resampled to {after:,} to make them square."
        )
    mask, outside = None if outside is None else BitMask.of(outside), None

    spacing_m, guessed = _spacing_m(raster, choices)
    settings: Settings = {"spacing": spacing_m}
    middle_deg = cells.middle_deg if cells else None
    if georeference and raster.is_own and is_imagined(georeference):
        middle_deg = None
    if middle_deg and spacing_m * len(values) < ONE_CLIMATE_M:
        settings["latitude"] = round(middle_deg[1], 1)
    if unit_m and lowest <= 0:
        settings |= _sea(values, None if sea else middle_deg, choices)
    heightmap = Heightmap.of(values, georeference, mask)
    check_not_flat(heightmap.lowest, heightmap.highest)
    if not unit_m:
        scale = _suggested_scale(heightmap, spacing_m, coast)
        settings, guessed = settings | scale, (*guessed, *scale)
        if coast is None and (mask or not _has_dark_sea(heightmap, scale["highest"])):
            settings["sea"] = "none" if mask else "auto"
    if is_8_bit and not unit_m:
        choices.notes.append("It has only 256 levels, which can show as terraces.")
    choices.note_idle()
    return Reading(
        heightmap, raster.kind, settings, guessed, filled, tuple(choices.notes),
        choices.interpretations, (lowest * (unit_m or 1), highest * (unit_m or 1)), sea, unsurveyed,
        middle_deg is not None, files,
    )  # fmt: skip


def _unit_m(raster: Raster, lowest: float, highest: float, choices: Choices) -> float | None:
    """The metres in one unit of height, or None for heights that are only relative."""

    def fits(unit_m: float) -> bool:
        return lowest * unit_m >= LOWEST_M and highest * unit_m <= HIGHEST_M

    if not -LARGEST_VALUE < lowest <= highest < LARGEST_VALUE:
        raise HeightmapError("Its scale and offset give impossible heights.")
    units_m = {"metres": 1.0, "feet": FOOT_M, "relative": None}
    if (unit_m := raster.unit_m) is None:
        is_normalised = lowest >= -NORMALISED and highest <= NORMALISED
        likely = raster.likely_unit or ("relative" if is_normalised else "metres")
        unit_m = units_m[choices.ask("unit", likely if fits(units_m[likely] or 0) else "relative")]
    if unit_m and not fits(unit_m):
        raise HeightmapError(
            f"Its heights would run from {lowest * unit_m:,.0f} m to {highest * unit_m:,.0f} m, "
            f"and the limits are {LOWEST_M:,} m and {HIGHEST_M:,} m."
        )
    if unit_m and round(unit_m, 4) == FOOT_M:
        choices.notes.append("Its heights were converted from feet to metres.")
    return unit_m


def _coast_grey(greys: Array, choices: Choices) -> float | None:
    likely = "azgaar" if azgaar.has_its_coast(greys) else "darkest"
    return azgaar.FIRST_LAND - 0.5 if choices.ask("coast", likely) == "azgaar" else None


def _sample_of(values: Grid) -> Grid:
    step = math.ceil(max(values.shape) / SAMPLE_SIDE)
    return np.ascontiguousarray(values[::step, ::step])


def _has_dark_sea(heightmap: Heightmap, relief_m: float) -> bool:
    """Whether a picture's lowest value, put at sea level, makes a sea. A point or two do not."""
    per_unit = relief_m / (heightmap.highest - heightmap.lowest)
    return bool(
        low_ground(
            _sample_of(heightmap.values), "auto", per_unit, -per_unit * heightmap.lowest
        ).is_sea.any()
    )


def _sea(heights_m: Grid, middle_deg: tuple[float, float] | None, choices: Choices) -> Settings:
    """The setting `sea` for a file with ground at or below 0. It is left out if it is `all`."""
    marks, regions, is_sea = low_ground(_sample_of(heights_m), "auto")
    low, wet = int(np.count_nonzero(marks)), int(regions.points[is_sea].sum())
    # A sample can miss a dike, so a large grid is judged again, in full, when its land is grown.
    likely = "all" if wet == low and marks.size == heights_m.size else "auto"
    has_surface = bool((is_sea & (regions.level == 0) & (regions.lowest > -1)).any())
    if wet and not has_surface and middle_deg and (name := depression_at(*middle_deg)):
        likely, wet = "none", 0
        choices.notes.append(f"It lies in {name}, which the sea does not reach.")
    rule = choices.ask("sea", likely)
    if rule == likely and wet < low:
        choices.notes.append(
            f"{(low - wet) / marks.size:.1%} of it is at or below sea level, but was taken for dry "
            "land that no sea reaches. The choice of sea changes that."
        )
    return {} if rule == "all" else {"sea": rule}


def _spacing_m(raster: Raster, choices: Choices) -> tuple[float, tuple[str, ...]]:
    """The metres between points, and that setting's name if they are a guess."""
    if not raster.cells:
        return raster.likely_spacing_m, ("spacing",)
    spacing_m = raster.cells.down_m
    if LEAST_CELL_M <= spacing_m <= LARGEST_CELL_M:
        return round(spacing_m, 6), ()
    choices.notes.append(
        f"Its cells are {spacing_m:.3g} m wide, but must be from {LEAST_CELL_M} m to "
        f"{LARGEST_CELL_M:,} m, so the land is not true to scale."
    )
    return min(max(spacing_m, LEAST_CELL_M), LARGEST_CELL_M), ("spacing",)


def _suggested_scale(
    heightmap: Heightmap, spacing_m: float, coast: float | None
) -> dict[str, float]:
    """A relief that gives ordinary slopes at this width."""
    relief_m = round(RELIEF_PER_WIDTH * spacing_m * (max(heightmap.shape) - 1), -2)
    scale = {"lowest": 0.0, "highest": float(min(max(relief_m, LEAST_RELIEF_M), MOST_RELIEF_M))}
    if coast is not None:
        share = (coast - heightmap.lowest) / (heightmap.highest - heightmap.lowest)
        scale["sea_level"] = round(scale["highest"] * min(max(share, -1.0), 1.0), 2)
    return scale
