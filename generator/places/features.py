"""The peaks, ranges, rivers, lakes, bays and islands worth a name. Lengths are in cells."""

from collections.abc import Iterator

import numpy as np

from generator.arrays import Array
from generator.numerics.filters import box_mean
from generator.numerics.patches import binomial
from generator.places.place import Place
from generator.places.prominence import Summit
from generator.places.survey import HILLY_M, Survey, best_point, cells_from, pieces_of

MOST = {"peak": 8, "range": 4, "river": 7, "lake": 6, "bay": 5, "sea": 1, "island": 5}
MARGIN, PEAKS_APART, LEAST_PROMINENCE = 8, 24, 0.07  # the last as a share of the relief
RANGE_HEIGHT, LEAST_RANGE, RANGE_POINTS = 0.58, 44, 7  # the first likewise
CONTINENTAL_HEIGHTS, LEAST_UPLAND = (0.55, 0.42, 0.3, 0.2, 0.13), 28
LEAST_ELONGATION = 1.3  # a range's length squared, over its area
LEAST_RIVER, LEAST_LAKE, LEAST_ISLAND = 30, 10, 70  # the last two are areas
BAY_BREADTH, LEAST_ENCLOSURE, BAYS_APART = 45, 0.4, 45
LEAST_BAY, LEAST_SEA = 4, 13  # from land


def _summit_m(survey: Survey, point: tuple[int, int]) -> float:
    ground, height_m = survey.near(point), float(survey.surface_m[point])
    return max(float(ground.heights_m.max()), height_m) if ground else height_m


def _peaks(survey: Survey, summits: list[Summit]) -> Iterator[Place]:
    is_free = survey.from_border >= MARGIN
    for point, _, prominence_m in summits:
        if is_free[point] and prominence_m > LEAST_PROMINENCE * survey.relief_m:
            is_free = is_free & (survey.squares_from(point) > PEAKS_APART * PEAKS_APART)
            yield Place("", "peak", survey.in_widths(point), height_m=_summit_m(survey, point))


def _spine(points: Array) -> Array:
    """A line through the middles of slices across the points' longest axis."""
    count, sums = len(points), points.sum(axis=0)
    (down, both), (_, across) = (count * (points.T @ points) - np.outer(sums, sums)).tolist()
    longest = (down + across) / 2 + float(np.sqrt(float((down - across) ** 2) / 4 + both**2))
    axis = (longest - across, both) if down >= across else (both, longest - down)
    along = points[:, 0] * float(axis[0]) + points[:, 1] * float(axis[1])
    slices = ((along - along.min()) * (RANGE_POINTS - 1e-6) / (np.ptp(along) + 1e-9)).astype(int)
    return np.array([points[slices == k].sum(0) / (slices == k).sum() for k in np.unique(slices)])


def _ranges(survey: Survey) -> Iterator[Place]:
    broad_m = binomial(box_mean(survey.surface_m, 13), 2) - np.float32(survey.floor_m)
    for points in pieces_of(broad_m > np.float32(RANGE_HEIGHT) * broad_m.max())[:12]:
        if len(points) > 4 * LEAST_RANGE:
            spine = _spine(points)
            least = max(LEAST_RANGE * LEAST_RANGE, LEAST_ELONGATION * len(points))
            if np.square(spine[-1] - spine[0]).sum() > least and survey.is_hilly:
                yield Place("", "range", survey.in_widths(spine))


def _continental_ranges(survey: Survey) -> Iterator[Place]:
    """Ranges from the highest down, so that old worn uplands are named beside the great ones."""
    broad_m, is_named = binomial(box_mean(survey.surface_m, 7), 2), np.zeros_like(survey.is_sea)
    for share in CONTINENTAL_HEIGHTS:
        for points in pieces_of(broad_m > max(share * broad_m.max(), HILLY_M))[:12]:
            if len(points) > 3 * LEAST_UPLAND and not is_named[tuple(points.T)].any():
                spine = _spine(points)
                least = max(LEAST_UPLAND * LEAST_UPLAND, LEAST_ELONGATION * len(points))
                if np.square(spine[-1] - spine[0]).sum() > least:
                    is_named[tuple(points.T)] = True
                    yield Place("", "range", survey.in_widths(spine))


def _rivers(survey: Survey) -> Iterator[Place]:
    rivers = [river for river in survey.terrain.rivers if len(river.curve) >= LEAST_RIVER]
    for river in sorted(rivers, key=lambda r: -len(r.curve) * float(r.widths_m[-1])):
        if (survey.from_border[tuple(river.points.T)] >= MARGIN).sum() >= LEAST_RIVER:
            yield Place("", "river", survey.in_widths(river.curve))


def _area(survey: Survey, kind: str, points: Array, from_edge: Array) -> Place:
    """An area, marked at its innermost point, and of several at the one nearest to its middle."""
    off_middle = np.abs(len(points) * points - points.sum(axis=0)).sum(axis=1) // len(points)
    point = tuple(points[(8 * from_edge[tuple(points.T)] - off_middle).argmax()])
    breadth = 2 * int(from_edge[point]) / survey.cells
    return Place("", kind, survey.in_widths(point), "", float(survey.surface_m[point]), breadth)


def _lakes(survey: Survey) -> Iterator[Place]:
    for lake in sorted(survey.terrain.lakes, key=lambda lake: -len(lake.points)):
        if len(lake.points) >= LEAST_LAKE:
            yield _area(survey, "lake", lake.points, survey.from_land)


def _islands(survey: Survey) -> Iterator[Place]:
    """The islands but for the largest, which is the map's subject."""
    from_sea = cells_from(survey.is_sea, 12)
    for points in pieces_of(~survey.is_sea)[1:]:
        if len(points) >= LEAST_ISLAND and survey.from_border[tuple(points.T)].min() > 0:
            yield _area(survey, "island", points, from_sea)


def _water(survey: Survey, kind: str, point: tuple[int, int]) -> Place:
    breadth = 2 * int(survey.from_land[point]) / survey.cells
    return Place("", kind, survey.in_widths(point), breadth=breadth)


def _bays(survey: Survey) -> Iterator[Place]:
    enclosure = box_mean((~survey.is_sea).astype(np.float32), BAY_BREADTH)
    is_bay = survey.is_sea & (enclosure > LEAST_ENCLOSURE) & (survey.from_land >= LEAST_BAY)
    scores = np.where(is_bay & (survey.from_border >= MARGIN), survey.from_land * enclosure, 0)
    while scores[point := best_point(scores)] > 0:
        scores = scores * (survey.squares_from(point) > BAYS_APART * BAYS_APART)
        yield _water(survey, "bay", point)


def _sea(survey: Survey) -> Iterator[Place]:
    """The sea, named in open water but not in a corner, which the map's title and legend need."""
    rows, columns = (np.abs(np.linspace(-1, 1, count)) for count in survey.is_sea.shape)
    room = np.minimum(survey.from_land * survey.is_sea, survey.from_border - 4)
    scores = np.minimum(room, 22) - 16 * np.minimum.outer(rows, columns) - 4 * columns
    if room[point := best_point(np.where(room >= LEAST_SEA, scores, -99))] >= LEAST_SEA:
        yield _water(survey, "sea", point)


def features_of(survey: Survey, summits: list[Summit]) -> list[Place]:
    ranges = _continental_ranges if survey.is_continent else _ranges
    finders = (
        _peaks(survey, summits), ranges(survey), _rivers(survey), _lakes(survey), _bays(survey),
        _sea(survey), _islands(survey),
    )  # fmt: skip
    return [
        place._replace(id=f"{kind}-{number}")
        for (kind, most), found in zip(MOST.items(), finders, strict=True)
        for number, place in zip(range(1, most + 1), found, strict=False)
    ]
