"""What the crust and the climate together make of each place."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Grid
from generator.ground.weather import Weather
from generator.land.refined.region import Region
from generator.methods.continent.climate import sea_level_weather
from generator.methods.continent.country import Country
from generator.methods.continent.crust import Crust
from generator.methods.continent.drawing import overruled
from generator.methods.continent.region import HALVINGS, side_m, stature
from generator.numerics.elementary import scalar_power
from generator.numerics.fields import smoothstep
from generator.numerics.filters import blur
from generator.numerics.patches import binomial

DEGREE_KM = 111
WAVES, MOST_WAVE_DEG = 0.13, 6  # how far the belts of wind stray: a share of the span, and a limit
# A river's whole rise, over the slope that it has where it drains 1 km².
MOUNTAIN_RISE_M, HILL_RISE_M, TABLE_RISE_M, PLAIN_RISE_M = 8000, 6500, 4500, 20_000
GLACIATED_SUMMER_C, ICE_SHEET_YEAR_C = (18, 10), (5, -1)  # today's, from no ice age to a full one
DROWNED_M, FJORD_M = (1.5, 25), 340  # how far the sea has risen up the valleys
WET_MM = 900  # of runoff


class Forms(NamedTuple):
    """Where each landform holds, from 0 to 1."""

    canyons: Grid
    dunes: Grid
    karst: Grid
    scoured: Grid  # by an ice sheet
    dryness: Grid
    marsh: Grid


def weather_of(region: Region, crust: Crust, plain_m: Grid) -> Weather:
    patch, recipe, every = region.patches[0], region.recipe, 2**HALVINGS
    ground_m = plain_m + 0.65 * crust.mountains_m + 0.7 * crust.hills_m + crust.tables_m
    ground_m = np.where(crust.inland_m > 0, binomial(ground_m) + 1, float32(0))[::every, ::every]
    points, span_deg = patch.points, recipe.latitude_south - recipe.latitude_north
    latitudes_deg = (recipe.latitude_north + span_deg * points.south_m / region.size_m[1])[:, None]
    waves = region.noise("weather", points, 0.27 * side_m(region), 4, 0.5)
    latitudes_deg = (
        latitudes_deg.astype(float32) + min(WAVES * abs(span_deg), MOST_WAVE_DEG) * waves
    )
    # A land that spans more degrees than its depth allows has its other distances stretched too.
    stretch = scalar_power(max(abs(span_deg) * DEGREE_KM * 1000 / region.size_m[1], 1), 0.7)
    cell_km = 0.65 * stretch * patch.spacing_m / 1000
    weather = sea_level_weather(ground_m, latitudes_deg, cell_km, cell_km)
    showers = 1 + 0.3 * region.noise("showers", points, 0.07 * side_m(region), 3, 0.6)
    weather = weather._replace(
        summer_mm=weather.summer_mm * showers, winter_mm=weather.winter_mm * showers
    )
    return overruled(region, weather, ground_m)


def character_of(
    region: Region, crust: Crust, plain_m: Grid, weather: Weather
) -> tuple[Country, Forms]:
    patch, side = region.patches[-1], side_m(region)

    def noise(stream: str, cell: float, octaves: int = 3) -> Grid:
        return region.noise(stream, patch.points, cell * side, octaves, 0.55)

    weather = Weather(*(region.patches[0].linear(grid, patch.points) for grid in weather))
    mountains_m, hills_m, tables_m = crust.mountains_m, crust.hills_m, crust.tables_m
    sheet = smoothstep(
        *ICE_SHEET_YEAR_C,
        (weather.summer_c + weather.winter_c) / 2
        - 2.5 * smoothstep(0.06 * side, 0, crust.inland_m),
    )
    # Cold coasts have risen since their ice melted.
    rebound = (
        sheet
        * smoothstep(0.07 * side, 0.01 * side, crust.inland_m)
        * smoothstep(-0.15, 0.4, noise("rebound", 0.15))
    )
    mountains_m = mountains_m + 1300 * stature(region) * rebound * smoothstep(2500, 0, mountains_m)
    ceiling_m = plain_m + mountains_m + hills_m + tables_m
    weather = weather.lifted(ceiling_m - 0.25 * mountains_m)
    rain_mm, wetness = weather.rainfall_mm, weather.wetness
    dryness = smoothstep(0.55, 0.2, wetness)
    alpine = smoothstep(300, 2200, mountains_m)
    ice = np.maximum(smoothstep(*GLACIATED_SUMMER_C, weather.summer_c), sheet) * smoothstep(
        200, 1100, mountains_m + 0.5 * hills_m
    )
    tabled = smoothstep(120, 420, tables_m) * smoothstep(1200, 250, mountains_m)  # beds lie level
    canyons = tabled * smoothstep(0.75, 0.4, wetness)
    low = smoothstep(420, 120, mountains_m + hills_m) * (1 - canyons)
    dunes = low * smoothstep(0.2, 0.12, wetness) * smoothstep(-0.1, 0.15, noise("sand seas", 0.06))
    karst = smoothstep(0.8, 1.1, wetness) * smoothstep(6, 12, weather.winter_c) * (1 - alpine)
    karst *= smoothstep(0.2, 0.45, noise("limestone", 0.045)) * smoothstep(0, 4000, crust.inland_m)
    rolling = smoothstep(-0.1, 0.9, noise("rolling", 0.04))
    steepness = mountains_m / MOUNTAIN_RISE_M + hills_m / HILL_RISE_M + tables_m / TABLE_RISE_M
    steepness += (
        plain_m / PLAIN_RISE_M
        + 0.004
        + 0.018 * rolling * (1 - 0.7 * crust.forelands)
        + 0.45 * canyons
    )
    steepness *= (1 - 0.8 * dunes) * (1 - 0.7 * karst)
    marsh = (
        smoothstep(0.028, 0.014, steepness)
        * smoothstep(0.65, 1, wetness)
        * smoothstep(0, 0.35, noise("marshes", 0.03, 4))
    )
    fjords = blur(
        ice * sheet * smoothstep(0.09 * side, 0.03 * side, crust.inland_m),
        0.004 * side / patch.spacing_m,
    )
    steepness += 0.4 * fjords * smoothstep(3000, 1000, mountains_m)
    drowned_m = DROWNED_M[0] + np.ptp(DROWNED_M) * smoothstep(
        -0.1, 0.6, noise("drowned", 0.12, 2)
    ) * (1 - dryness) * smoothstep(0, 300, hills_m + mountains_m + 60)
    scoured = sheet * (1 - alpine)
    country = Country(
        ceiling_m=ceiling_m + 25 * rolling,
        roughness=0.001 + 0.004 * (rolling + scoured) + hills_m / 28_000 + mountains_m / 50_000,
        steepness=steepness,
        threshold=0.46 + 0.06 * alpine + 0.06 * ice + 0.2 * fjords + 0.12 * canyons,
        rim=0.3 + 0.7 * np.maximum(alpine * (1 - 0.6 * fjords), canyons),
        incision_m=2
        + 4 * rolling
        + hills_m / 16
        + mountains_m / 22
        + tables_m / 260
        + 22 * canyons,
        ice=ice,
        massive=0.2 + 0.25 * ice + 0.1 * alpine,
        levelling=ice * (1.1 + 26 * fjords * fjords),
        mesas_m=170 * canyons,
        lakes=scoured * (1 - dryness)
        + 0.3 * ice * (1 - canyons)
        + 0.015 * (1 - dryness)
        + 0.5 * marsh,
        breadth=np.maximum(1 + noise("breadth", 0.015, 2), 0.3) / (1 + 7 * steepness),
        runoff=rain_mm * wetness * wetness / (0.8 + wetness * wetness) / WET_MM + 0.001,
        datum_m=-drowned_m - FJORD_M * fjords * smoothstep(0, 0.5, fjords),
        fray=np.full(patch.shape, 0.85),
        raggedness=0.4
        + 0.5 * np.minimum(scoured + alpine + hills_m / 600, 1) * (1 - 0.5 * dryness),
    )
    return Country(*(grid.astype(float32) for grid in country)), Forms(
        canyons, dunes, karst, scoured, dryness, marsh
    )
