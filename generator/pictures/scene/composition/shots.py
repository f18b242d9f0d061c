"""The kinds of picture that a photographer looks for on land at true scale. Frozen.

Each kind proposes some hundreds of viewpoints, scores what they would see, and takes the best that
has a footing. Its merit is that score over the least for which the kind is worth offering. The
weights were chosen by eye. Lengths are in widths of the locality.
"""

from collections.abc import Callable

import numpy as np

from generator.numerics.patches import binomial
from generator.pictures.scene.composition.footing import in_the_open, on_shore, on_top
from generator.pictures.scene.composition.locality import CELLS
from generator.pictures.scene.composition.scoring import Penalty, Reward
from generator.pictures.scene.composition.scouting import (
    BEYOND,
    CANDIDATES,
    EYE_M,
    JAGGEDNESS,
    PROMINENCE,
    Found,
    Search,
    best_few,
    directions_of,
    framed,
    standing,
)
from generator.pictures.scene.composition.search import BEARINGS, tilt_of
from generator.pictures.scene.composition.survey import ground_near
from generator.pictures.scene.composition.waterfall import waterfall

LEAST_RIVER_CELLS, VALLEY_CELLS = 130, 20  # the second is the stretch of a river that is looked up
OVERHEAD_M = 620
BRINK_CELLS, FOOT_SLOPE = 14, 0.3  # the latter is how steeply the foot of a view of ridges falls
LENSES = {"shore": 24, "valley": 28, "ridges": 55, "coast": 28, "face": 90, "overhead": 35}

PEAK_ANGLE, LAYERS, TOO_NEAR = Reward(14.0, 0.26), Reward(0.5, 5), Penalty(7.0)
LOOMING, ONE_FACE = Penalty(14.0, 0, 0.36), Penalty(6.0, 0, 0.22)


def lake(search: Search) -> Found | None:
    locality, survey = search.locality, search.locality.survey
    x, y = search.places(
        "shores", survey.is_water & (locality.near_land > 0.2) & (locality.near_land < 0.7)
    )
    if not len(x):
        return None
    directions = search.towards_peaks("lake peaks", x, y)
    (east, south), steps = BEARINGS[directions].T, np.arange(-2, 40)[:, None] / CELLS
    is_wet = locality.at(survey.is_water, x + steps * east, y + steps * south)
    water_m = np.logical_and.accumulate(is_wet[2:]).sum(axis=0) * locality.cell_m
    level = locality.at(survey.surface, x, y).astype(float)
    views, peak = search.look(
        x, y, level + EYE_M / locality.width_m, directions, LENSES["shore"], 0.2
    )
    scores = (
        search.skyline_scores(views) + PEAK_ANGLE.of(peak) - LOOMING.of(peak) + 0.3 * views.layers
    )
    scores += (
        0.8 * (level > 0)
        - Penalty(0.012, 450, 1e9).of(water_m)
        - Penalty(0.0008, 0, 1600).of(water_m)
    )
    scores -= (
        20 * is_wet[0]
        + TOO_NEAR.of(views.too_near)
        + Penalty(40.0, 0.08, 9).of(views.summit_distance)
    )
    scores -= Penalty(5.0, 0, 0.2).of(
        locality.at(locality.slope, x - east / CELLS, y - south / CELLS)
    )
    for k in best_few(scores):
        lens, tilt, foot = framed(search, peak[k], 0.47, 0.14)
        if place := on_shore(
            locality, search.place(x[k], y[k]), directions[k], min(1.35 * EYE_M / foot, 9)
        ):
            return Found(float(scores[k]) - 4.0, standing(place, directions[k], tilt, lens, EYE_M))
    return None


def meadow(search: Search) -> Found | None:
    locality, survey = search.locality, search.locality.survey
    slope = np.maximum(locality.slope, binomial(locality.slope, 2) - 0.05)
    x, y = search.places("meadows", (locality.near_land > 0.9) & (slope < 0.13))
    if not len(x):
        return None
    directions = search.towards_peaks("meadow peaks", x, y)
    z = locality.at(survey.surface, x, y) + 4 / locality.width_m
    views, peak = search.look(x, y, z, directions, LENSES["shore"], 0.2)
    scores = (
        search.skyline_scores(views)
        + PEAK_ANGLE.of(peak)
        - LOOMING.of(peak)
        + LAYERS.of(views.layers)
    )
    scores += 0.7 * (locality.at(locality.drained, x, y) > LEAST_RIVER_CELLS)
    scores -= Penalty(40.0, 0.08, 9).of(views.summit_distance)
    for k in best_few(scores):
        lens, tilt, _ = framed(search, peak[k], 0.58, 0.2)
        if place := in_the_open(locality, search.place(x[k], y[k]), directions[k]):
            return Found(float(scores[k]) - 4.0, standing(place, directions[k], tilt, lens, EYE_M))
    return None


def valley(search: Search) -> Found | None:
    locality, survey = search.locality, search.locality.survey
    up_x, up_y = search.places("rivers", (locality.drained > LEAST_RIVER_CELLS) & ~survey.is_water)
    if not len(up_x):
        return None
    points = np.rint(CELLS * up_y).astype(int) * (CELLS + 1) + np.rint(CELLS * up_x).astype(int)
    for _ in range(VALLEY_CELLS):
        points = locality.flow.receivers[points].astype(int)
    y, x = np.divmod(points, CELLS + 1)
    x, y = x / CELLS, y / CELLS
    east, south = up_x - x, up_y - y
    directions = directions_of(east, south)
    straightness = np.sqrt(east * east + south * south) * CELLS / VALLEY_CELLS
    rise = np.clip(0.09 * locality.top, 70 / locality.width_m, 240 / locality.width_m)
    z = locality.at(survey.surface, x, y) + rise * (
        0.7 + 0.8 * search.chances("valley heights", len(x))
    )
    views, peak = search.look(x, y, z, directions, LENSES["valley"], 0.2)
    scores = (
        search.skyline_scores(views) + LAYERS.of(views.layers) + 3 * np.minimum(straightness, 0.95)
    )
    scores += Reward(10.0, 0.16).of(peak) + Reward(0.0012, 1000).of(
        locality.at(locality.drained, up_x, up_y)
    )
    scores -= (
        ONE_FACE.of(views.blank) + TOO_NEAR.of(views.too_near) + Penalty(20.0, 0, 0.24).of(peak)
    )
    scores -= Penalty(6.0, 0, 0.15).of(views.water) + 20 * ~locality.at(locality.is_allowed, x, y)
    return search.best_aloft(x, y, z, directions, views, scores - 6.0, LENSES["valley"])


def ridges(search: Search) -> Found | None:
    locality = search.locality
    peaks = locality.peaks[locality.at(locality.is_allowed, *locality.peaks.T[:2])]
    if not len(peaks):
        return None
    (x, y, z), directions = peaks.repeat(30, axis=0).T, np.tile(np.arange(0, 360, 12), len(peaks))
    rise_m = min(max(round(0.075 * locality.top * locality.width_m), 35), 170)
    views, _ = search.look(x, y, z + rise_m / locality.width_m, directions, LENSES["ridges"], 0.27)
    scores = (
        Reward(0.7, 8).of(views.layers) + JAGGEDNESS.of(views.jaggedness) + 3 * z / locality.top
    )
    scores += Reward(10.0, 0.15).of(views.heights / (locality.top * locality.top))
    scores -= ONE_FACE.of(views.blank) + Penalty(6.0, 0, 0.15).of(views.foreground)
    scores -= (
        Penalty(0.8).of(views.beyond)
        + Penalty(7.0, 0, 0.22).of(views.water)
        + TOO_NEAR.of(views.too_near)
    )
    k = int(scores.argmax())
    place = on_top(locality, search.place(x[k], y[k]))
    # A broad summit would fill the foot of the picture, so the camera goes on to its brink.
    (east, south), steps = BEARINGS[directions[k]], np.arange(BRINK_CELLS) / CELLS
    falls = z[k] - locality.at(locality.survey.surface, x[k] + steps * east, y[k] + steps * south)
    in_view = np.flatnonzero(
        (falls + rise_m / locality.width_m < FOOT_SLOPE * steps) & (falls < 0.1 * locality.top)
    )
    if len(in_view):
        brink = in_view[-1]
        place = search.place(x[k] + steps[brink] * east, y[k] + steps[brink] * south)
        rise_m += max(round(float(falls[brink]) * locality.width_m), 0)
    camera = standing(place, directions[k], tilt_of(views, k), LENSES["ridges"], rise_m)
    return Found(float(scores[k]) - 5.2, camera)


def coast(search: Search) -> Found | None:
    locality = search.locality
    steepness = binomial(locality.slope, 3)
    is_offshore = locality.ground.heights_m < np.minimum(locality.ground.water_levels_m, 0)
    is_offshore &= (locality.near_land > 0.01) & (locality.near_land < 0.3)
    if not (is_offshore & locality.is_allowed).any():
        return None
    cliffs = np.sort(steepness[is_offshore & locality.is_allowed])
    x, y = search.places("cliffs", is_offshore & (steepness >= cliffs[int(0.75 * len(cliffs))]))
    turns, heights = search.chances("coast views", 2 * len(x)).reshape(2, -1)
    directions = (360 * turns).astype(int)
    z = (
        (35 + 110 * heights)
        * min(max(locality.top * locality.width_m / 1500, 0.3), 1)
        / locality.width_m
    )
    views, peak = search.look(x, y, z, directions, LENSES["coast"], 0.16)
    scores = (
        Reward(0.8, 3.5).of(views.layers)
        + Reward(4.0, 0.4).of(views.slant)
        + Reward(9.0, 0.25).of(peak)
    )
    scores += (
        Reward(7.0, 0.25).of(views.foreground)
        + Reward(7.0, 0.25).of(locality.at(steepness, x, y))
        + PROMINENCE.of(views.prominence)
    )
    scores -= (
        Penalty(9.0, 0.22, 0.42).of(views.water)
        + Penalty(14.0, 0, 0.3).of(peak)
        + Penalty(2.0, 0.5, 1).of(views.summit_aside)
    )
    scores -= BEYOND.of(views.beyond) + Penalty(7.0, 0, 0.12).of(views.too_near)
    return search.best_aloft(x, y, z, directions, views, scores - 6.0, LENSES["coast"])


def face(search: Search) -> Found | None:
    locality, survey = search.locality, search.locality.survey
    peaks = locality.peaks[locality.at(locality.is_allowed, *locality.peaks.T[:2])][:4]
    if not len(peaks):
        return None
    turns, far, high, aside = search.chances("faces", 4 * CANDIDATES).reshape(4, -1)
    peak, directions = peaks[np.arange(CANDIDATES) % len(peaks)], (360 * turns).astype(int)
    east, south = BEARINGS[directions].T
    distance = np.maximum(peak[:, 2] * (2.6 + 2.0 * far), 0.06)
    x, y = peak[:, 0] - distance * east, peak[:, 1] - distance * south
    z = np.maximum(
        peak[:, 2] * (0.45 + 0.35 * high), ground_near(survey, x, y) + 50 / locality.width_m
    )
    directions = (directions + np.floor(6 * aside - 2.5).astype(int)) % 360
    views, _ = search.look(x, y, z, directions, LENSES["face"], 0.2)
    scores = (
        search.skyline_scores(views)
        + Reward(5.0, 0.35).of(views.blank)
        - Penalty(5.0, 0, 0.7).of(views.cut_off)
        + Reward(12.0, 0.3).of(views.prominence)
    )
    scores -= (
        Penalty(9.0).of(views.foreground)
        + Penalty(6.0, 0, 0.9).of(z / locality.top)
        + Penalty(9.0, 0, 0.05).of(views.water)
    )
    scores -= 20 * ((np.minimum(x, y) < 0) | (x > 1) | (y * CELLS > len(survey.surface) - 1))
    steep = Penalty(12.0, 0.55, 9).of(
        locality.at(binomial(locality.slope, 6), peak[:, 0], peak[:, 1])
    )
    return search.best_aloft(x, y, z, directions, views, scores - steep - 5.0, LENSES["face"])


def overhead(search: Search) -> Found | None:
    """A view straight down on the largest river's mouth, or else on its lowest reach."""
    locality, is_water = search.locality, search.locality.survey.is_water
    is_mouth = ~is_water & is_water.ravel()[locality.flow.receivers].reshape(is_water.shape)
    is_inner = (
        binomial(
            np.pad(locality.is_allowed[4:-4, 4:-4], 4)
            if min(is_water.shape) > 8
            else locality.is_allowed
        )
        > 0.5
    )
    sizes = (
        locality.drained
        * (is_inner & ~is_water)
        * (1 + 9 * is_mouth)
        / (0.06 + binomial(locality.slope, 8))
    )
    if not sizes.any():
        return None
    row, column = divmod(int(sizes.argmax()), CELLS + 1)
    direction = int(360 * search.chances("overhead", 1)[0])
    merit = min(float(locality.drained[row, column]) / 1500, 1.5) - (
        0.3 if is_mouth[row, column] else 2
    )
    place = search.place(column / CELLS, row / CELLS)
    return Found(
        merit,
        standing(
            place, direction, 90.0, LENSES["overhead"], min(OVERHEAD_M, locality.width_m // 8)
        ),
    )


FINDERS: dict[str, Callable[[Search], Found | None]] = {
    finder.__name__: finder
    for finder in (lake, valley, ridges, coast, meadow, face, overhead, waterfall)
}
