"""Where each drawn river runs: which way, and how it goes on from where its stroke stops."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow
from generator.land.refined.drainage import walled_flow
from generator.land.refined.region import Region
from generator.land.refined.strokes import bent, line_m, near_line, plain_area_m, rounded
from generator.methods.earthlike.tectonics import Tectonics, outlets_of
from generator.numerics.lines import distances_along, relaxed, resampled, spans_of
from generator.numerics.patches import Patch
from generator.recipe.sketch.setting import has_first_rules
from generator.recipe.sketch.strokes import Stroke

# As shares of the land's width:
BEND, BENT_BY = 0.05, 0.02
TOUCHING = 0.025  # an end this near to water or to another river is meant to reach it
STEP_CELLS = 0.7
LEAST_CELLS = 4
GRADE, MOST_FALL = 0.0045, 0.4  # a slope, and the share of the summit that one width may fall
# A bed must rise fast from its mouth, or the sea comes up its valley. If it went on so, it would
# climb above the country that drains straight to the coast, and the river would run on a bank.
MOUTH_SHARE, INLAND_GRADE = 0.12, 0.25  # shares of the land's width, and of the grade
LEAST_BED_M = 0.05


class Course(NamedTuple):
    line: Array  # rows of (east, south) from the source, under a cell apart
    beds_m: Array  # the lowest that can still carry it to its mouth
    grade: float


def beds_on(courses: Sequence[Course], patch: Patch) -> Grid:
    beds_m = np.zeros(patch.shape, np.float32)
    for course in reversed(courses):
        beds_m[patch.cells_of(course.line)] = course.beds_m
    return beds_m


def _dry_runs(region: Region, stroke: Stroke, guide_m: Grid) -> list[tuple[Array, bool, bool]]:
    """The stroke's parts on land, and whether each begins and ends at the sea."""
    patch, width_m = region.patches[-1], region.size_m[0]
    step_m = STEP_CELLS * patch.spacing_m
    passes = min(int((0.008 * width_m / step_m) * (0.016 * width_m / step_m)), 150)
    bends = region.warp("river bends", patch.points, BEND * width_m, BENT_BY * width_m, 3)
    line = bent(patch, rounded(line_m(region, stroke), step_m, passes), bends)
    line = resampled(relaxed(line.T, 2), step_m).T
    spans = spans_of(patch.along(guide_m, line) > 0)
    return [(line[a:b], a > 0, b < len(line)) for a, b in spans if b - a >= LEAST_CELLS]


def _is_on_border(patch: Patch, place: Array) -> bool:
    (row,), (column,) = patch.cells_of(place[None])
    return row in (0, patch.rows - 1) or column in (0, patch.columns - 1)


def _way_down(patch: Patch, flow: Flow, place: Array, is_taken: Array) -> Array:
    """The line from a place to the sea, an outlet or another river, as water would run."""
    (row,), (column,) = patch.cells_of(place[None])
    points = [int(row * patch.columns + column)]
    while not is_taken.flat[points[-1]] and flow.receivers[points[-1]] != points[-1]:
        points.append(int(flow.receivers[points[-1]]))
    rows, columns = np.divmod(points, patch.columns)
    way = np.array([columns + patch.first_column, rows + patch.first_row]) * patch.spacing_m
    return relaxed(way, 3).T


def _nearest(lines: Sequence[Array], place: Array, within_m: float) -> Array | None:
    points = np.concatenate([np.empty((0, 2)), *lines])
    east, south = (points - place).T
    squares = east * east + south * south
    return points[squares.argmin()] if (squares < within_m * within_m).any() else None


def _way_on(patch: Patch, line: Array, flow: Flow, guide_m: Grid, beds_m: Grid) -> Array:
    """A river that ends inland carries on by the easiest way that does not double back on it."""
    if _is_on_border(patch, line[-1]):
        return line
    way = _way_down(patch, flow, line[-1], (beds_m > 0) | (guide_m <= 0))
    return resampled(np.vstack([line, way]).T, STEP_CELLS * patch.spacing_m).T


def courses_of(
    region: Region,
    strokes: Sequence[Stroke],
    guide_m: Grid,
    crust: Tectonics,
    follows_heights: bool,
) -> list[Course]:
    """The drawn rivers, each after any it flows into. `guide_m` falls to below 0 at the sea."""
    patch, near_m = region.patches[-1], TOUCHING * region.size_m[0]
    runs = [run for s in strokes if s.tool == "river" for run in _dry_runs(region, s, guide_m)]
    if not runs:
        return []
    shore_m = np.minimum(crust.inland_m, np.where(guide_m > 0, np.inf, 0))
    lakes_m = [-plain_area_m(region, stroke) for stroke in strokes if stroke.tool == "lake"]
    lake_m = np.min([np.full(patch.shape, np.inf), *lakes_m], axis=0)

    def pull(number: int, end: int) -> int:
        """How surely this end of a run is its mouth."""
        place = runs[number][0][[end]]
        if runs[number][2 if end else 1] or patch.along(shore_m, place)[0] < near_m:
            return 4
        others = [run[0] for n, run in enumerate(runs) if n != number]
        if _nearest(others, place[0], near_m) is not None:
            return 2
        is_at_lake = patch.along(lake_m, place)[0] < near_m
        return 3 if _is_on_border(patch, place[0]) else int(is_at_lake and end != 0)

    ordered = []
    for number, (line, _, _) in enumerate(runs):
        first, last = pull(number, 0), pull(number, -1)
        start_m, end_m = patch.along(guide_m, line[[0, -1]])
        is_uphill = follows_heights and first == last and end_m > 1.2 * start_m + 20
        is_backwards = is_uphill or (first > last and (first > 2 or not last))
        line = line[::-1] if is_backwards else line
        if min(first, last) == 4:  # from coast to coast: its source must stand back from the shore
            line = line[min(int(0.6 * near_m / patch.spacing_m / STEP_CELLS), len(line) // 3) :]
        ordered.append((-max(first, last), number, line))

    grade = min(GRADE, MOST_FALL * region.recipe.summit / region.size_m[0])
    outlets = outlets_of(region, crust)
    courses: list[Course] = []
    for _, _, line in sorted(ordered):
        beds_m = beds_on(courses, patch)
        if (junction := _nearest([c.line for c in courses], line[-1], near_m)) is not None:
            line = resampled(np.vstack([line, junction]).T, STEP_CELLS * patch.spacing_m).T
        meetings = np.flatnonzero(patch.along(beds_m, line[LEAST_CELLS:]))
        if junction is not None and len(meetings):
            line = line[: LEAST_CELLS + meetings[0] + 2]
        # Its own valley stands as a wall, but for its last stretch.
        gap_m = (
            near_line(patch, line[: -3 * LEAST_CELLS : 2], near_m).gap_m
            if len(line) > 20
            else near_m
        )
        walled_m = guide_m + (guide_m > 0) * (near_m - gap_m) * np.float32(guide_m.max() / near_m)
        flow = walled_flow(walled_m, outlets, region.seeded.key("ways to the sea"), 0.6)
        line = _way_on(patch, line, flow, guide_m, beds_m)
        distances_m = distances_along(line.T)
        mouth_m = max(float(patch.along(beds_m, line[-3:]).max()), LEAST_BED_M)
        upstream_m = distances_m[-1] - distances_m
        if not has_first_rules(region.recipe.settings):
            first_m = 0 if mouth_m > LEAST_BED_M else MOUTH_SHARE * region.size_m[0]
            upstream_m = np.minimum(upstream_m, first_m + INLAND_GRADE * (upstream_m - first_m))
        courses.append(Course(line, mouth_m + grade * upstream_m, grade))
    return courses
