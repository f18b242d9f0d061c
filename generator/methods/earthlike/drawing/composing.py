"""Laying a sketch's strokes over the ground, each over those before it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.land.refined.drainage import flooded_m, walled_flow
from generator.land.refined.region import Region
from generator.land.refined.strokes import area_m, bays_of, near_line, plain_area_m
from generator.land.refined.waters import lakes_in
from generator.methods.earthlike.drawing import lowering
from generator.methods.earthlike.drawing.courses import Course, courses_of
from generator.methods.earthlike.drawing.ground import country_of
from generator.methods.earthlike.drawing.massifs import Massif, massif_of
from generator.methods.earthlike.drawing.uplands import note_on, scoured_by, stood
from generator.methods.earthlike.relief import Relief, own_relief
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch
from generator.recipe.recipe import Recipe
from generator.recipe.sketch.islands import is_lake_island
from generator.recipe.sketch.packing import pack
from generator.recipe.sketch.setting import has_drawn_land, has_first_rules, strokes_of
from generator.recipe.sketch.strokes import TOOLS, Stroke
from generator.work import report

WATERSIDE_TOOLS = ("land", "sea", "lake", "river")
PEAKED_TOOLS = ("range", "volcano")
CUTS = {"sea": lowering.with_sea, "plain": lowering.with_plain}
COVER_TOOLS = {"forest": 1, "desert": -1}
COVER_EDGE = 0.025  # of the land's width
MASSIF_SETTINGS = ("age", "rainfall", "ruggedness", "extent", "shape")
ALL_SEA = "All the drawn land lies under a later sea."
RIVER_AT_SEA = "A river is too short, or lies in the sea, so it is left out of the land."
LAKE_AT_SEA = "A lake lies in the sea, so it is left out of the land."
ISLAND_LEFT_OUT = (
    "An island in a lake is left out, as the first rules of drawing had it. "
    "Choose the second under Drawing to have it."
)
COVERED = 0.9  # land over so much of a lake is the coast drawn again, and leaves the lake there
# What is drawn is meant as a main river, so it gets water at its source and along its course.
SPRING_INFLOW, RIVER_INFLOW = 12, 400


class Drawn(NamedTuple):
    relief: Relief
    undrawn: Relief
    untouched: Grid | float = 1.0  # 1 where the landform's own features may stand
    is_lake: Array | bool = False
    inflow: Grid | float = 0  # to drawn rivers, in catchments of the least river that a map shows
    wooded: Grid | None = None
    notes: tuple[str, ...] = ()


def _wooded(region: Region, strokes: Sequence[Stroke], bays: Grid) -> Grid | None:
    wooded, edge_m = None, COVER_EDGE * region.size_m[0]
    for stroke in (stroke for stroke in strokes if stroke.tool in COVER_TOOLS):
        within_m = plain_area_m(region, stroke)
        within_m += min(float(within_m.max()), 2 * edge_m) * bays
        share = smoothstep(-edge_m, min(edge_m, float(within_m.max()) / 2), within_m)
        wooded = (0 * share if wooded is None else wooded) * (1 - share)
        wooded += COVER_TOOLS[stroke.tool] * share
    return wooded


def _cut_area_m(region: Region, stroke: Stroke, rock_m: Grid, bays: Grid) -> Grid:
    within_m = area_m(region, plain_area_m(region, stroke), bays)
    return lowering.following_valleys_m(region, rock_m, within_m)


def _islands_m(
    region: Region, rock_m: Grid, lake_m: Grid, later: Sequence[Stroke], bays: Grid
) -> Grid | None:
    """The distance from the shores of the land that is drawn over a lake: positive on that land."""
    islands_m, is_lake = None, lake_m > 0
    for stroke in (stroke for stroke in later if stroke.tool == "land"):
        plain_m = plain_area_m(region, stroke)
        if 0 < np.count_nonzero(plain_m[is_lake] > 0) < COVERED * np.count_nonzero(is_lake):
            own_m = area_m(region, plain_m, bays)
            # The water is outside this shore, so it is the spurs that reach out.
            own_m += own_m - lowering.following_valleys_m(region, rock_m, own_m)
            islands_m = own_m if islands_m is None else np.maximum(islands_m, own_m)
    return islands_m


def _undrawn(region: Region, strokes: Sequence[Stroke], bays: Grid) -> tuple[Relief, list[Course]]:
    recipe = region.recipe
    if has_drawn_land(recipe.settings):
        return country_of(
            recipe.replace(sketch=pack([s for s in strokes if s.tool in WATERSIDE_TOOLS]))
        )
    relief = own_relief(recipe.replace(sketch=None))
    guide_m = relief.rock_m
    if any(stroke.tool == "river" for stroke in strokes):
        for stroke in (stroke for stroke in strokes if stroke.tool in CUTS):
            guide_m = CUTS[stroke.tool](region, guide_m, _cut_area_m(region, stroke, guide_m, bays))
    return relief, courses_of(region, strokes, guide_m, relief.crust, follows_heights=True)


def _massif(region: Region, stroke: Stroke) -> Massif:
    settings = {name: region.recipe.settings[name] for name in MASSIF_SETTINGS}
    plain = Recipe("earthlike", region.recipe.seed, outline="none", **settings)
    return massif_of(plain, tuple(region.patches), stroke)


def _gaps_m(region: Region, courses: Sequence[Course], massif: Massif) -> Grid:
    """The distance from the rivers that must pass through a massif, not those that rise in it."""
    patch = region.patches[-1]
    gaps_m = np.full(patch.shape, 2 * massif.width_m, float32)
    for course in courses:
        is_clear = massif.patch.along(massif.inwards, course.line) < 0.05
        if is_clear.any():
            line = course.line[is_clear.argmax() :: 4]
            gaps_m = np.minimum(gaps_m, near_line(patch, line, 2 * massif.width_m).gap_m)
    spurs = region.noise("gap sides", patch.points, 0.35 * massif.width_m, 2)
    return gaps_m * np.maximum(1 + 1.2 * spurs, 0.4)


def _own_lakes_m(region: Region, undrawn: Relief, rock_m: Grid) -> Grid:
    """The levels of the lakes that the undrawn land had, where it is as it was."""
    flow = walled_flow(undrawn.rock_m, undrawn.outlets, region.seeded.key("gorges"), 0.7)
    brim_m = flooded_m(flow, undrawn.rock_m)
    is_hollow = brim_m > undrawn.rock_m
    is_changed = np.abs(rock_m - undrawn.rock_m) > 0.5
    is_lost = lakes_in(brim_m - undrawn.rock_m, np.where(is_changed, 0, np.inf))
    return np.where(is_hollow & ~is_lost, brim_m, float32(0))


def _border_mouths(patch: Patch, courses: Sequence[Course]) -> Array:
    rows, columns = patch.cells_of(np.array([c.line[-1] for c in courses]).reshape(-1, 2))
    is_on_border = (rows % (patch.rows - 1) == 0) | (columns % (patch.columns - 1) == 0)
    return np.array([rows[is_on_border], columns[is_on_border]])


def as_drawn(region: Region) -> Drawn:
    patch, strokes = region.patches[-1], strokes_of(region.recipe.settings)
    if not strokes:
        return Drawn(relief := own_relief(region.recipe), relief)
    bays = bays_of(region)
    undrawn, courses = _undrawn(region, strokes, bays)
    coast_m = undrawn.crust.inland_m if has_drawn_land(region.recipe.settings) else None
    ground_m = rock_m = undrawn.rock_m
    lakes_m, scoured, untouched, notes = 0 * rock_m, undrawn.scoured, 1 + 0 * rock_m, []
    is_first = has_first_rules(region.recipe.settings)
    tops: list[tuple[Stroke, Array, lowering.Summit | None]] = []
    spared: list[lowering.Summit] = []
    for number, stroke in enumerate(strokes):
        report(number / len(strokes))
        if TOOLS[stroke.tool].height_m:
            massif = _massif(region, stroke)
            upland = stood(
                region, stroke, massif, ground_m, coast_m, _gaps_m(region, courses, massif)
            )
            rock_m = np.maximum(np.where(rock_m > ground_m, rock_m, -np.inf), upland.heights_m)
            ground_m, untouched = upland.ground_m, untouched * (1 - upland.cover)
            scoured = np.maximum(scoured * (1 - upland.cover), scoured_by(region, massif))
            tops.append((stroke, upland.crest, upland.summit))
            if upland.summit and stroke.tool in PEAKED_TOOLS and not is_first:
                spared.append(upland.summit)
        elif stroke.tool == "land" and is_first:
            notes.append(ISLAND_LEFT_OUT * is_lake_island(stroke, strokes[:number]))
        elif stroke.tool in ("plain", "lake") or (stroke.tool == "sea" and coast_m is None):
            within_m = _cut_area_m(region, stroke, rock_m, bays)
            if stroke.tool == "lake":
                later = () if is_first else strokes[number + 1 :]
                islands_m = _islands_m(region, rock_m, within_m, later, bays)
                rock_m, level_m = lowering.with_lake(region, rock_m, within_m, islands_m, spared)
                lakes_m = np.where(level_m > 0, level_m, lakes_m)
                notes.append("" if level_m.any() else LAKE_AT_SEA)
            else:
                rock_m = CUTS[stroke.tool](region, rock_m, within_m, spared)
            ground_m = np.minimum(ground_m, rock_m)
            untouched = untouched * smoothstep(0, -3 * patch.spacing_m, within_m)
            scoured = scoured * (within_m < 0)
    lakes_m = np.where((rock_m < lakes_m) & (rock_m > 0), lakes_m, float32(0))
    outlets = np.concatenate([undrawn.outlets, _border_mouths(patch, courses)], axis=1)
    rock_m = lowering.with_rivers(region, rock_m, lakes_m, courses, spared)
    if (rock_m != undrawn.rock_m).any() or coast_m is not None:
        kept_m = (
            lakes_m
            if coast_m is not None
            else np.maximum(lakes_m, _own_lakes_m(region, undrawn, rock_m))
        )
        rock_m = lowering.drained(region, rock_m, kept_m, outlets)

    inflow = np.zeros(patch.shape, np.float32)
    for course in courses:
        inflow[patch.cells_of(course.line)] += RIVER_INFLOW / len(course.line)
        inflow[patch.cells_of(course.line[:1])] += SPRING_INFLOW
    notes += [note_on(region, *top, rock_m) for top in tops]
    notes.append(RIVER_AT_SEA * (len(courses) < sum(s.tool == "river" for s in strokes)))
    notes.append(ALL_SEA * bool(rock_m.max() <= 0))
    return Drawn(
        Relief(rock_m, undrawn.crust, outlets, scoured), undrawn, untouched, lakes_m > 0, inflow,
        _wooded(region, strokes, bays), tuple(dict.fromkeys(filter(None, notes))),
    )  # fmt: skip
