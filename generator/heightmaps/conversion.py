"""From a raster to a reading: metres where the unit is known, no holes, and square cells."""

import numpy as np

from generator.arrays import Array, Grid
from generator.heightmaps.choices import Choices
from generator.heightmaps.heightmap import Heightmap
from generator.heightmaps.holes import fill_holes, rim_heights
from generator.heightmaps.places import without_vertical_crs
from generator.heightmaps.raster import FOOT_M, Raster, strips
from generator.heightmaps.reading import HeightmapError, Reading
from generator.heightmaps.square_cells import place_with_columns, with_columns
from generator.recipe.heightmaps import HIGHEST_M, LARGEST_CELL_M, LEAST_CELL_M, LOWEST_M

# Files use these for “no data” without saying so. One counts if no real height comes near it.
USUAL_NO_DATA = (-999_999, -99_999, -32_768, -32_767, -9999, 32_767, 99_999)
NO_DATA_GAP = 500
LARGEST_VALUE = 1e30
LEAST_SEA_SHARE, COAST_SHARE, SEA_DEPTH_SHARE = 0.02, 0.06, 0.02  # of the points; of the relief
RELIEF_PER_WIDTH, LEAST_RELIEF_M, MOST_RELIEF_M = 1 / 15, 100, 3000
AZGAAR_FIRST_LAND = 51


def reading_of(raster: Raster, choices: Choices) -> Reading:
    is_8_bit, cells = raster.values.dtype == np.uint8, raster.cells
    no_data, lowest, highest = _no_data_and_range(raster)
    lowest, highest = sorted(end * raster.scale + raster.offset for end in (lowest, highest))
    unit_m = _unit_m(raster, lowest, highest, choices)
    coast = _coast_grey(raster.values, choices) if is_8_bit and not unit_m else None
    values = raster.values = _as_floats(raster, no_data, unit_m or 1.0)

    holes = np.isnan(values)
    if hole_count := int(np.count_nonzero(holes)):
        shore = _mend(values, holes, bool(unit_m), choices)
        coast = shore if coast is None else coast
    del holes

    georeference = cells.georeference if cells else None
    if georeference and unit_m != 1:
        georeference = without_vertical_crs(georeference)
    before = values.shape[1]
    if cells and (after := cells.square_columns(before)) != before:
        values = raster.values = with_columns(values, after)
        georeference = georeference and place_with_columns(georeference, before, after)
        choices.notes.append(
            f"Its cells are {cells.across_m:,.2f} m by {cells.down_m:,.2f} m, so its {before:,} "
            f"columns were resampled to {after:,} to make them square."
        )
    heightmap = Heightmap.of(values, georeference)
    _check_not_flat(heightmap.lowest, heightmap.highest)

    settings, guessed = _spacing(raster, choices)
    if not unit_m:
        scale = _suggested_scale(heightmap, settings["spacing"], coast)
        settings, guessed = settings | scale, (*guessed, *scale)
    if is_8_bit:
        choices.notes.append("It has only 256 levels, which can show as terraces.")
    choices.note_idle()
    notes = tuple(choices.notes)
    return Reading(
        heightmap, raster.kind, settings, guessed, hole_count, notes, choices.interpretations
    )


def _no_data_and_range(raster: Raster) -> tuple[list[float], float, float]:
    """The values that mark holes, and the range of the others."""
    no_data = [] if raster.no_data is None else [raster.no_data]
    lowest, highest = _range(raster, no_data)
    _check_not_flat(lowest, highest)
    for suspect in (*USUAL_NO_DATA[:-2], *USUAL_NO_DATA[:-3:-1]):
        if suspect in (lowest, highest) and raster.values.dtype.kind != "u":
            low, high = _range(raster, [*no_data, suspect])
            if not low - NO_DATA_GAP < suspect < high + NO_DATA_GAP:
                no_data, lowest, highest = [*no_data, suspect], low, high
                _check_not_flat(lowest, highest)
    return no_data, lowest, highest


def _is_known(raster: Raster, rows: slice, no_data: list[float]) -> Array:
    strip = raster.values[rows]
    with np.errstate(over="ignore", invalid="ignore"):
        if strip.dtype.kind == "f":
            is_known = np.abs(strip) < np.float32(LARGEST_VALUE)
        else:
            is_known = np.ones(strip.shape, bool)
        for mark in no_data:
            is_known &= strip != mark
    return is_known if raster.transparent is None else is_known & ~raster.transparent[rows]


def _range(raster: Raster, no_data: list[float]) -> tuple[float, float]:
    lowest, highest = np.inf, -np.inf
    for rows in strips(raster.values):
        is_known, strip = _is_known(raster, rows, no_data), raster.values[rows]
        if (known := strip if is_known.all() else strip[is_known]).size:
            lowest, highest = min(lowest, float(known.min())), max(highest, float(known.max()))
    return lowest, highest


def _check_not_flat(lowest: float, highest: float) -> None:
    if lowest > highest:
        raise HeightmapError("It holds no heights: every point is marked as having no data.")
    if lowest == highest:
        raise HeightmapError("It holds no heights: every point has the same value.")


def _unit_m(raster: Raster, lowest: float, highest: float, choices: Choices) -> float | None:
    """The metres in one unit of height, or None for heights that are only relative."""

    def fits(unit_m: float) -> bool:
        return lowest * unit_m >= LOWEST_M and highest * unit_m <= HIGHEST_M

    if not -LARGEST_VALUE < lowest <= highest < LARGEST_VALUE:
        raise HeightmapError("Its scale and offset give impossible heights.")
    units_m = {"metres": 1.0, "feet": FOOT_M, "relative": None}
    if (unit_m := raster.unit_m) is None:
        is_normalised = lowest >= -1 and highest <= 1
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


def _as_floats(raster: Raster, no_data: list[float], unit_m: float) -> Grid:
    """With NaN in the holes. A large grid of floats is not copied."""
    source = raster.values
    is_reusable = source.dtype == np.float32 and source.flags.carray
    values = source if is_reusable else np.empty(source.shape, np.float32)
    for rows in strips(source):
        is_known, strip = _is_known(raster, rows, no_data), source[rows]
        with np.errstate(over="ignore", invalid="ignore"):
            if (raster.scale, raster.offset, unit_m) != (1, 0, 1):
                strip = (strip.astype(np.float64) * raster.scale + raster.offset) * unit_m
            values[rows] = strip
        values[rows][~is_known] = np.nan
    return values


def _mend(values: Grid, holes: Array, is_in_metres: bool, choices: Choices) -> float | None:
    """Fill the holes, or sink them. If they become sea, give the value at its surface."""
    lowest, highest = (float(end.reduce(values, axis=None)) for end in (np.fmin, np.fmax))
    _check_not_flat(lowest, highest)
    depth = SEA_DEPTH_SHARE * (highest - lowest)
    surface = 0.0 if is_in_metres else lowest - depth / 100
    is_sea = _looks_like_sea(values, holes, surface, highest)
    if choices.ask("holes", "sea" if is_sea else "filled") == "filled":
        fill_holes(values, holes)
        return None
    np.copyto(values, np.float32(surface - depth), where=holes)
    return surface


def _looks_like_sea(values: Grid, holes: Array, surface: float, highest: float) -> bool:
    """Surveys of land leave the sea out: a large hole that reaches the border, with a low rim."""
    at_border = holes[[0, -1]].any() or holes[:, [0, -1]].any()
    if not at_border or np.count_nonzero(holes) < LEAST_SEA_SHARE * holes.size:
        return False
    rim = np.sort(rim_heights(values, holes))
    margin = COAST_SHARE * (highest - surface)
    return len(rim) > 0 and abs(float(rim[len(rim) // 2]) - surface) < margin


def _coast_grey(greys: Array, choices: Choices) -> float | None:
    """Azgaar's generator darkens its sea, which leaves few greys just under its first land."""
    sample = greys[:: len(greys) // 500 + 1, :: greys.shape[1] // 500 + 1]
    counts, land = np.bincount(sample.ravel(), minlength=256), AZGAAR_FIRST_LAND
    sea, gap, shore = counts[: land - 16], counts[land - 9 : land - 1], counts[land : land + 8]
    is_azgaar = 3 * gap.sum() < shore.sum() and min(sea.sum(), shore.sum()) > sample.size / 100
    is_azgaar = choices.ask("coast", "azgaar" if is_azgaar else "darkest") == "azgaar"
    return land - 0.5 if is_azgaar else None


def _spacing(raster: Raster, choices: Choices) -> tuple[dict[str, float], tuple[str, ...]]:
    if not raster.cells:
        return {"spacing": raster.likely_spacing_m}, ("spacing",)
    spacing_m = raster.cells.down_m
    if LEAST_CELL_M <= spacing_m <= LARGEST_CELL_M:
        return {"spacing": round(spacing_m, 6)}, ()
    choices.notes.append(
        f"Its cells are {spacing_m:.3g} m wide, but must be from {LEAST_CELL_M} m to "
        f"{LARGEST_CELL_M:,} m, so the land is not true to scale."
    )
    return {"spacing": min(max(spacing_m, LEAST_CELL_M), LARGEST_CELL_M)}, ("spacing",)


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
