"""Where each peak and plant stands. All follow the ground, and keep off what must be seen."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from generator.arrays import Array
from generator.numerics.filters import blur, box_mean, highest_around
from generator.pictures.map.antique.country import CELL, Country, at
from generator.pictures.map.antique.peaks import Peak
from generator.pictures.map.antique.plants import PLANTS
from generator.pictures.map.marks import WIDTH
from generator.pictures.map.room import Density

LEAST_HILL, LEAST_MOUNTAIN = 0.13, 0.36  # in stature
REACHES = ((LEAST_HILL, LEAST_MOUNTAIN, 1.0), (8.5, 12.5, 28.0))  # statures, and the reach of each
SHRINKINGS = (1.0, 0.82, 0.66, 0.52)  # tried in turn where there is little room
SUNK = 0.4  # the share of its height by which a peak's foot lies south of the summit it stands for
# The room that a peak keeps round its foot, across in reaches and north and south in heights
ELBOW_ROOM = {"mountain": (0.92, 0.5), "volcano": (1.1, 0.9), "hill": (1.9, 1.9)}
CONE_RADII, CONE_M, CONE_SLOPE, MOST_UNEVEN = (4, 7, 12, 20, 34, 56), 600, 0.04, 0.16
TREES_APART = 6.6, 4.7  # across, and north and south


def _boxes(feet: Array, reach: Array | float, height: Array | float) -> Array:
    return np.stack([feet.real - reach, feet.imag - height, feet.real + reach, feet.imag], axis=-1)


def _fits(feet: Array, reach: Array, height: Array, taken: Density) -> Array:
    """Whether each is clear, as a stack of ever narrower boxes."""
    tiers = (1, 0.2), (0.75, 0.45), (0.52, 0.75), (0.28, 1)
    return sum(taken.mean(_boxes(feet, x * reach, y * height)) for x, y in tiers) == 0


def _cone_radii(country: Country, tops: Array) -> Array:
    """How far the ground falls away evenly all round each summit, as a volcano's does; or 0."""
    around, found = np.exp(2j * np.pi * np.arange(20) / 20), np.zeros(len(tops))
    for radius in CONE_RADII:
        rings = tops[:, None, None] + radius * np.array([[0.6], [1], [1.5]]) * around
        drops_m = at(country.heights_m, tops)[:, None, None] - at(country.heights_m, rings)
        mean_m = drops_m.mean(axis=2)
        least_m = max(CONE_M, CONE_SLOPE * 1.5 * radius * country.cell_m / CELL)
        is_even = (drops_m.std(axis=2) < MOST_UNEVEN * mean_m).all(axis=1)
        found[is_even & (mean_m[:, 2] > least_m)] = radius
    return found


def _points_of(mask: Array) -> Array:
    return CELL * (np.argwhere(mask) @ (1j, 1))


def _crests(country: Country) -> Array:
    """Points along ridges, from the greatest down."""
    heights_m = box_mean(country.heights_m, 3)
    around_m = np.pad(heights_m, 2, "edge")
    is_ridge = heights_m >= np.maximum(around_m[2:-2, :-4], around_m[2:-2, 4:])
    is_ridge |= heights_m >= np.maximum(around_m[:-4, 2:-2], around_m[4:, 2:-2])
    is_ridge &= heights_m > blur(heights_m, 9)
    points = _points_of(is_ridge & (country.stature > LEAST_HILL))
    return points[np.argsort(-at(country.stature, points), kind="stable")]


def _volcanoes(country: Country) -> tuple[Array, Array]:
    """Their summits and radii. The ground is smoothed, so that a crater counts as a summit."""
    tops = np.concatenate([
        _points_of((smooth == highest_around(smooth)) & (country.stature > LEAST_MOUNTAIN))
        for smooth in (blur(country.heights_m, 8), box_mean(country.heights_m, 3))
    ])  # fmt: skip
    radii = _cone_radii(country, tops)
    order = np.argsort(-radii, kind="stable")[: np.count_nonzero(radii)]
    return tops[order], radii[order]


def peaks_on(country: Country, taken: Density, named: Array, rng: Generator) -> list[Peak]:
    """Volcanoes and named summits come first, and then the crests for which there is still room."""
    cones, radii = _volcanoes(country)
    tops = np.concatenate([cones, named, _crests(country)])
    firsts = len(cones) + len(named)
    stature = at(country.stature, tops)
    kinds = np.where(stature < LEAST_MOUNTAIN, "hill", "mountain")
    kinds[: len(cones)] = "volcano"
    chance = at(rng.random((*country.stature.shape, 2)), tops)
    full = np.interp(stature, *REACHES) * (0.85 + 0.3 * chance[:, 0])
    full[: len(cones)] = np.maximum(full[: len(cones)], 1.1 * radii)
    steepness = np.where(kinds == "hill", 0.42 + 0.6 * stature, 0.85 + 0.3 * stature)
    steepness = np.where(kinds == "volcano", 0.85, steepness * (0.88 + 0.24 * chance[:, 1]))
    reaches = np.zeros(len(tops))
    reaches[len(cones) : firsts] = REACHES[1][0]
    for share in SHRINKINGS[::-1]:
        reach, height = share * full, share * full * steepness
        is_clear = _fits(tops + 1j * SUNK * height, reach, height, taken)
        reaches = np.where(is_clear & (reach > 7), reach, reaches)
    heights = reaches * steepness
    feet = tops + 1j * SUNK * heights
    # In a wood, only the bolder hills show.
    is_shown = (reaches > 0) & (stature > LEAST_HILL + 0.13 * (at(country.woods, tops) > 0.5))
    is_shown[len(cones) : firsts] = True
    order = np.flatnonzero(is_shown)
    order = order[np.argsort(np.where(order < firsts, -np.inf, -np.interp(stature, *REACHES)[order] * (reaches / full)[order]), kind="stable")]
    is_crowded, peaks = np.zeros(country.stature.shape, bool), []
    rows, columns = (np.rint(axis / CELL).astype(int).clip(0, n - 1) for axis, n in zip((tops.imag, tops.real), is_crowded.shape, strict=True))
    for k, row, column in zip(order.tolist(), rows[order].tolist(), columns[order].tolist(), strict=True):
        if is_crowded[row, column]:
            continue
        kind = str(kinds[k])
        across, down = np.multiply(ELBOW_ROOM[kind], (reaches[k], heights[k])) / CELL
        window = np.s_[max(row - int(down), 0) : row + int(down) + 1, max(column - int(across), 0) : column + int(across) + 1]
        south, east = np.ogrid[window][0][: len(is_crowded[window])], np.arange(is_crowded.shape[1])[window[1]]
        is_crowded[window] |= ((south - row) / down) ** 2 + ((east - column) / across) ** 2 < 1.15
        peaks.append(Peak(kind, feet[k], reaches[k], heights[k], country.snow[row, column] > 0.2))
    return peaks


def _lattice(country: Country, across: float, down: float, stray: float, rng: Generator) -> Array:
    rows, columns = np.indices((int(country.depth / down) + 1, int(WIDTH / across) + 1))
    strays = rng.uniform(-stray, stray, (2, *rows.shape))
    return (across * (columns + rows % 2 / 2 + strays[0]) + 1j * down * (rows + strays[1])).ravel()


def plants_on(country: Country, taken: Density, rng: Generator) -> Iterator[tuple[str, Array]]:
    """Each kind of plant, and the feet of all of that kind."""

    def clear(kind: str, feet: Array) -> tuple[str, Array]:
        _, reach, height = PLANTS[kind]
        return kind, feet[taken.mean(_boxes(feet, 0.85 * reach, 0.9 * height)) == 0]

    feet = _lattice(country, *TREES_APART, 0.3, rng)
    chance, sort = rng.random((2, len(feet)))
    is_tree = at(country.woods, feet) > 0.47 + 0.06 * chance
    is_tree |= chance < 0.035 * at(country.forest, feet)
    is_tree &= at(country.marsh, feet) < 0.4
    is_conifer = at(country.conifers, feet) > 0.25 + 0.5 * sort
    is_palm = ~is_conifer & (at(country.palms, feet) > 1.05 - sort)
    yield clear("conifer", feet[is_tree & is_conifer])
    yield clear("palm", feet[is_tree & is_palm])
    yield clear("broadleaf", feet[is_tree & ~is_conifer & ~is_palm])
    is_open, is_firm = country.woods < 0.42, country.marsh < 0.4
    is_level = country.stature < 2 * LEAST_HILL
    for kind, apart, likelihood in (
        ("reeds", (12, 8), 0.85 * ~is_firm),
        ("dune", (23, 11), 0.6 * (country.sand > 0.65) * is_level * is_firm),
        ("acacia", (24, 17), 0.4 * country.savanna * is_open * is_firm),
        ("tuft", (15, 11), 0.3 * country.grass * is_open * is_firm),
    ):
        feet = _lattice(country, *apart, 0.3, rng)
        yield clear(kind, feet[rng.random(len(feet)) < at(likelihood, feet)])
