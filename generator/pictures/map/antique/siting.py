"""Where each peak stands: on the ground's own crests, and off all that must be seen."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
from numpy.random import Generator

from generator.arrays import Array
from generator.numerics.filters import blur, box_mean
from generator.pictures.map.antique.country import CELL, Country, at, cells_at
from generator.pictures.map.antique.peaks import SMOKE, Peak
from generator.pictures.map.room import Density

LEAST_HILL, LEAST_WOODED_HILL, LEAST_MOUNTAIN = 0.09, 0.26, 0.36  # in stature
REACHES = ((LEAST_HILL, LEAST_MOUNTAIN, 1.0), (9.0, 14.5, 33.0))  # statures, and the reach of each
LEAST_REACH = {"hill": 7.5, "dune": 7.5, "mountain": 10.5, "volcano": 9.0}
CRAGGY_M = 400  # a sheet with less relief has only hills and dunes, however steep
VALLEYS = 0.55  # the share of the sheet that is left open, however rugged it all is
NAMED_MOUNTAIN_M = 500  # a named summit that is higher is never a mere hill
SHRINKINGS = 0.85 ** np.arange(14)  # tried in turn where there is little room
# How far south of its summit a foot is, in heights. A landmark tries each in turn.
SINKINGS = 0.4, 0.7, 0.15, 0.95, 1.2
# The room that a peak keeps round its foot: across in reaches, and north and south in heights
ELBOW_ROOM = {"mountain": (0.9, 0.62), "volcano": (1.3, 1), "hill": (0.8, 0.8), "dune": (0.9, 1)}
HILLS_APART = 11.0, 8.0  # added to that, so that small hills stand alone and great ones overlap
SNOW_CAP, DRIFTING = 0.2, 0.6  # the share of snow that gives a cap, and of sand that gives dunes


def boxes_over(feet: Array, reach: Array | float, height: Array | float) -> Array:
    return np.stack([feet.real - reach, feet.imag - height, feet.real + reach, feet.imag], axis=-1)


def _fits(feet: Array, reach: Array, height: Array, taken: Density) -> Array:
    """Whether each is clear, as a stack of ever narrower boxes."""
    tiers = (1, 0.2), (0.75, 0.45), (0.52, 0.75), (0.28, 1)
    boxes = np.array([boxes_over(feet, x * reach, y * height) for x, y in tiers])
    return np.asarray(taken.mean(boxes).sum(axis=0) == 0)


def _crests(country: Country) -> Array:
    """Points along ridges. In a wood, only the bolder hills show."""
    heights_m = box_mean(country.heights_m, 3)
    around_m = np.pad(heights_m, 2, "edge")
    is_ridge = heights_m >= np.maximum(around_m[2:-2, :-4], around_m[2:-2, 4:])
    is_ridge |= heights_m >= np.maximum(around_m[:-4, 2:-2], around_m[4:, 2:-2])
    is_ridge &= heights_m > blur(heights_m, 9)
    is_ridge &= country.stature > np.where(country.woods > 0.5, LEAST_WOODED_HILL, LEAST_HILL)
    is_ridge &= country.stature > np.quantile(country.stature, VALLEYS)
    return CELL * (np.argwhere(is_ridge) @ (1j, 1))


def _fitted(
    tops: Array, full: Array, steepness: Array, taken: Density, sinkings: Sequence[float]
) -> tuple[Array, Array]:
    """The foot and the reach of the largest peak that has room at each summit. 0 is for none."""
    feet, reaches, waiting = tops.copy(), np.zeros(len(tops)), np.arange(len(tops))
    for share, sinking in product(SHRINKINGS, sinkings):
        reach = share * full[waiting]
        foot = tops[waiting] + 1j * sinking * reach * steepness[waiting]
        is_clear = _fits(foot, reach, reach * steepness[waiting], taken)
        feet[waiting[is_clear]], reaches[waiting[is_clear]] = foot[is_clear], reach[is_clear]
        waiting = waiting[~is_clear & (reach > LEAST_REACH["hill"])]
    return feet, reaches


def _candidates(country: Country, tops: Array, stature: Array, chances: Array) -> tuple[Array, ...]:
    """The kind, the reach and the height over the reach that each summit's stature calls for."""
    size, shape = at(chances, tops).T
    is_gentle = np.ptp(country.heights_m) < CRAGGY_M
    is_hill = is_gentle | (stature < LEAST_MOUNTAIN)
    is_dune = is_gentle & (at(country.sand, tops) > DRIFTING)
    steepness = np.where(is_hill, np.minimum(0.45 + 0.6 * stature, 0.66), 0.82 + 0.28 * stature)
    full = np.interp(stature, *REACHES) * (0.85 + 0.3 * size)
    if not is_gentle:
        # A sheet that is full of mountains has fewer and larger ones, or they would be a texture.
        full *= 1 + min(1.5 * np.mean(country.stature > LEAST_MOUNTAIN), 0.4)
    kinds = np.select([is_dune, is_hill], ["dune", "hill"], "mountain")
    steepness *= (0.86 + 0.28 * shape) * (1 - 0.3 * is_dune)
    return kinds, full * (1 + 0.3 * is_dune), steepness


def _landmarks(country: Country, taken: Density, named: Array, chances: Array) -> Iterator[Peak]:
    """Volcanoes and named summits. A named one is drawn even if a road or a shore crosses it."""
    cones = CELL * np.array([cone.top for cone in country.cones], complex)
    radii = CELL * np.array([cone.radius for cone in country.cones])
    is_same = np.abs(named[:, None] - cones) < np.maximum(0.6 * radii, 8)
    tops = np.append(cones, named[~is_same.any(axis=1)])
    is_named = np.append(is_same.any(axis=0), np.ones(len(tops) - len(cones), bool))
    is_high = at(country.heights_m, tops) > NAMED_MOUNTAIN_M
    stature = np.maximum(at(country.stature, tops), is_high * 1.25 * LEAST_MOUNTAIN)
    kinds, full, steepness = _candidates(country, tops, stature, chances)
    kinds[: len(cones)], steepness[: len(cones)] = "volcano", 0.8
    full[: len(cones)] = 15 + 1.1 * radii
    feet, reaches = _fitted(tops, full, steepness, taken, SINKINGS)
    for k, kind in enumerate(kinds.tolist()):
        if reaches[k] < LEAST_REACH[kind] and is_named[k]:
            reaches[k] = LEAST_REACH[kind]
            feet[k] = tops[k] + 1j * SINKINGS[0] * reaches[k] * steepness[k]
        if reaches[k] >= LEAST_REACH[kind]:
            height, has_snow = reaches[k] * steepness[k], at(country.snow, tops[k]) > SNOW_CAP
            sky = boxes_over(feet[k] - 1j * height + 0.12 * height, 0.25 * height, SMOKE * height)
            has_smoke = kind == "volcano" and not taken.mean(sky)
            yield Peak(kind, feet[k], reaches[k], height, bool(has_snow), has_smoke)


def _crowd(is_crowded: Array, peak: Peak) -> None:
    room = np.multiply(ELBOW_ROOM[peak.kind], (peak.reach, peak.height))
    across, down = (room + np.multiply(HILLS_APART, peak.kind in ("hill", "dune"))) / CELL
    row, column = peak.foot.imag / CELL, peak.foot.real / CELL
    rows = np.arange(max(int(row - down), 0), min(int(row + down) + 2, len(is_crowded)))[:, None]
    columns = np.arange(
        max(int(column - across), 0), min(int(column + across) + 2, is_crowded.shape[1])
    )
    # A diamond, so that peaks on a ridge that runs south step to either side and do not stack.
    is_crowded[rows, columns] |= np.abs(rows - row) / down + np.abs(columns - column) / across < 1.3


def peaks_on(country: Country, taken: Density, named: Array, rng: Generator) -> list[Peak]:
    """Landmarks come first, and then the crests that still have room, from the greatest down."""
    chances = rng.random((*country.stature.shape, 2))
    peaks = list(_landmarks(country, taken, named, chances))
    is_crowded = np.zeros(country.stature.shape, bool)
    for peak in peaks:
        _crowd(is_crowded, peak)
    tops = _crests(country)
    stature = at(country.stature, tops)
    kinds, full, steepness = _candidates(country, tops, stature, chances)
    feet, reaches = _fitted(tops, full, steepness, taken, SINKINGS[:1])
    order = np.argsort(-stature * reaches / full, kind="stable")
    least = np.where(kinds == "mountain", LEAST_REACH["mountain"], LEAST_REACH["hill"])
    order = order[(reaches >= least)[order]]
    has_snow, (rows, columns) = at(country.snow, tops) > SNOW_CAP, cells_at(is_crowded, feet[order])
    for k, row, column in zip(order.tolist(), rows.tolist(), columns.tolist(), strict=True):
        if not is_crowded[row, column]:
            peaks.append(
                Peak(str(kinds[k]), feet[k], reaches[k], reaches[k] * steepness[k], has_snow[k])
            )
            _crowd(is_crowded, peaks[-1])
    return peaks
