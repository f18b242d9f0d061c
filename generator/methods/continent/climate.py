"""Summer and winter heat and rain, from latitude, height, winds and the distance from the sea.

Air is followed across the land from eight quarters. It takes up water over the sea, rains as it
climbs, and is dry behind what it has crossed. Each season's winds then say how much of each air a
place gets. Nothing here names a place: the same numbers serve for the Earth's own relief.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.ground.weather import Weather
from generator.numerics.fields import smoothstep
from generator.numerics.patches import binomial

SLANT = 0.70710678
QUARTERS = (
    (1, 0), (SLANT, SLANT), (0, 1), (-SLANT, SLANT), (-1, 0), (-SLANT, -SLANT), (0, -1),
    (SLANT, -SLANT),
)  # fmt: skip


class Season(NamedTuple):
    """Each has a value for every tenth degree from the equator to the pole."""

    maritime_c: tuple[float, ...]
    continental_c: tuple[float, ...]
    rain_mm: tuple[float, ...]  # a year's worth, on level ground in air straight from the sea
    monsoon_mm: tuple[float, ...]  # more, in air from a warm sea to the east
    recycled: tuple[float, ...]  # the share of the rain that needs no sea, as over a rainforest
    westerly: tuple[float, ...]  # the wind towards the east, and below, towards the pole
    poleward: tuple[float, ...]


# Fitted to the Earth's climates, from a start at its zonal means.
SUMMER = Season(
    (27, 27.5, 27, 24, 21.5, 14.5, 11.5, 4, 0, -1),
    (27, 29.5, 33, 30.5, 30, 25, 19, 17, 2, -1),
    (2830, 2540, 560, 130, 430, 800, 810, 500, 250, 150),
    (0, 1010, 1390, 900, 2300, 500, 100, 0, 0, 0),
    (0.69, 0.63, 0.38, 0, 0.21, 0.17, 0.44, 0.4, 0.3, 0.3),
    (-0.56, -0.6, -0.88, -0.27, 0.73, 0.96, 0.88, 0.4, -0.2, -0.3),
    (0.36, 0.47, 0.23, 0.25, 0.36, -0.05, 0.09, 0.06, 0, 0),
)
WINTER = Season(
    (28, 26, 23.5, 18, 14, 12.5, 1, -9, -22, -30),
    (27.5, 26.5, 19.5, 7.5, -5.5, -16.5, -32.5, -39, -40, -42),
    (2510, 720, 70, 250, 950, 1080, 970, 400, 150, 100),
    (0, 1200, 280, 1100, 800, 300, 100, 0, 0, 0),
    (0.62, 0.17, 0.01, 0.19, 0, 0.05, 0.13, 0.1, 0.1, 0.1),
    (-0.59, -1.13, -0.84, 0.43, 1.15, 1.26, 1.06, 0.38, -0.2, -0.3),
    (-0.32, -0.64, -0.29, 0.05, 0.1, 0.19, 0.03, 0, 0, 0),
)
# Over each of these distances, air makes two-thirds of a change.
WETTING_KM, DRYING_KM = 900, 1500
TEMPERING_KM = 1500  # it loses the sea's mildness
RECOVERY_KM = 1600  # from having crossed a range
CLIMB_KM = 110  # it forgets the ground behind it
WRUNG_M = 1100  # a range that stands so far above a place leaves it half of its rain
THIN_M = 2200  # at this height, air holds half of its water
LIFT_M, LEAST_LIFT_MM = 550, 150  # such a climb doubles the rain, and draws some in any desert
GUSTS = 0.25  # winds from any quarter, where the prevailing one has a strength of 1
SUMMER_REACH, WINTER_REACH = 0.55, 1.5  # how far inland the sea's mildness is felt


class _Arrival(NamedTuple):
    """The air that reaches each point from one quarter."""

    water: Grid  # from 0 to 1
    exposure: Grid  # the share of its water that is left after the ranges that it has crossed
    mildness: Grid
    lift: Grid


def _by_latitude(table: tuple[float, ...], latitudes_deg: Grid) -> Grid:
    tens = np.minimum(np.abs(latitudes_deg) / 10, 8.999)
    values, below = np.array(table, float32), tens.astype(int)
    return values[below] + (tens - np.floor(tens)) * (values[below + 1] - values[below])


def _southward(heights_m: Grid, steps_km: Grid, drift: int) -> _Arrival:
    """Air that moves one row south at each step, and `drift` columns east."""
    is_sea, ground_m = heights_m <= 0, np.maximum(heights_m, 0)

    def rate(km: float) -> Grid:
        return steps_km / (steps_km / 2 + float32(km))

    sea, wetting = is_sea.astype(float32), rate(WETTING_KM)
    targets = np.stack([sea, sea, ground_m, ground_m], 1)
    rates = np.stack(
        [
            np.where(is_sea, wetting, rate(DRYING_KM)),
            np.where(is_sea, wetting, rate(TEMPERING_KM)),
            np.where(is_sea, wetting, rate(RECOVERY_KM)),
            rate(CLIMB_KM),
        ],
        1,
    ).clip(0, 1)
    columns = np.arange(heights_m.shape[1]) - drift
    west, here, east = ((columns + side).clip(0, len(columns) - 1) for side in (-1, 0, 1))
    states, state = np.empty_like(targets), targets[0].copy()
    state[:2] = 0.5 + state[:2] / 2
    for row in range(len(states)):
        state = (state[:, west] + state[:, east]) / 4 + state[:, here] / 2
        states[row] = state
        state += rates[row] * (targets[row] - state)
        state[2] = np.maximum(state[2], ground_m[row])
    water, mildness, crossed_m, behind_m = states.swapaxes(0, 1)
    wrung = np.maximum(crossed_m - ground_m, 0) / float32(WRUNG_M)
    thin = (np.maximum(crossed_m, ground_m) + behind_m) / float32(2 * THIN_M)
    exposure = 1 / ((1 + wrung * (0.5 + 0.5 * wrung)) * (1 + thin * thin * thin))
    lift = (ground_m - behind_m) / float32(LIFT_M)
    return _Arrival(water, exposure, mildness / (1 + wrung / 2), lift)


def _arrival(heights_m: Grid, cells_km: tuple[Grid, Grid], east: float, south: float) -> _Arrival:
    """The air that blows towards one of QUARTERS."""
    if not south:
        turned = _arrival(heights_m.T, (cells_km[1].T, cells_km[0].T), 0, east)
        return _Arrival(*(grid.T for grid in turned))
    across_km, down_km = cells_km[0] * bool(east), cells_km[1]
    steps_km, way = np.sqrt(across_km * across_km + down_km * down_km), int(np.sign(south))
    arrival = _southward(heights_m[::way], steps_km[::way], int(np.sign(east)))
    return _Arrival(*(grid[::way] for grid in arrival))


def _season(
    season: Season, arrivals: list[_Arrival], latitudes_deg: Grid, reach: float
) -> tuple[Grid, Grid]:
    """The temperature at the level of the sea, and the rain."""
    maritime_c, continental_c, rain_mm, monsoon_mm, recycled, westerly, poleward = (
        _by_latitude(table, latitudes_deg) for table in season
    )
    to_pole = 1 - 2 * smoothstep(-4, 4, latitudes_deg)  # 1 where that is southward
    weights, mildness, fallen_mm, tropical, openness = np.zeros((5, *latitudes_deg.shape), float32)
    for (east, south), arrival in zip(QUARTERS, arrivals, strict=True):
        weight = np.maximum(GUSTS + east * westerly + south * to_pole * poleward, 0)
        weight = weight * weight + float32(0.02)
        rising = np.maximum(arrival.lift, 0)
        rising = rising / (1 + rising / 4)
        exposure = arrival.exposure / (1 + np.maximum(-arrival.lift, 0))
        water = recycled * np.sqrt(exposure) + (1 - recycled) * exposure * arrival.water
        fallen_mm += weight * water * (rain_mm + rising * (rain_mm + LEAST_LIFT_MM))
        mildness += weight * arrival.mildness
        weights += weight
        onshore = np.maximum(-east + 0.25 * south * to_pole, 0)
        tropical += onshore * onshore / 2 * exposure * arrival.water * (1 + rising / 2)
        openness += weight * exposure
    tropical *= openness / weights  # air that sinks behind a range stifles the monsoon too
    mildness = mildness / weights
    mildness = mildness * (reach + (1 - reach) * mildness)
    sea_level_c = continental_c + mildness * (maritime_c - continental_c)
    return binomial(sea_level_c), binomial(fallen_mm / weights + monsoon_mm * tropical) / 2


def sea_level_weather(
    heights_m: Grid, latitudes_deg: Grid, east_km: Grid | float, south_km: float
) -> Weather:
    """The rain on this ground, and the heat that it would have at the level of the sea.

    `east_km` and `south_km` are the sides of a cell.
    """
    east, south = (np.broadcast_to(float32(km), heights_m.shape) for km in (east_km, south_km))
    arrivals = [_arrival(heights_m, (east, south), *quarter) for quarter in QUARTERS]
    summer_c, summer_mm = _season(SUMMER, arrivals, latitudes_deg, SUMMER_REACH)
    winter_c, winter_mm = _season(WINTER, arrivals, latitudes_deg, WINTER_REACH)
    return Weather(summer_c, np.minimum(winter_c, summer_c - 1), summer_mm, winter_mm, 0 * summer_c)
