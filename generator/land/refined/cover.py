"""The cover of land at true scale. It is the same in every window, and changes no height."""

import numpy as np

from generator.arrays import Array
from generator.ground.climates import CLIMATES, Climate, Zones
from generator.ground.cover import SURF_FROM, WOODED, classify
from generator.land.detailed import Surface
from generator.land.land import above_sea_floor
from generator.land.refined.base import Base
from generator.numerics.fields import slopes
from generator.numerics.patches import Points, binomial

SHELTER = 1.5  # how strongly gullies gather snow and trees
PATCH_M = 1700  # the breadth of the largest woods and clearings
SURF_PATCH_M = 130
SNOWLESS_RELIEF = 0.35  # the least share, if the climate allows, so a high flank is not all white
FOREST_MOISTURE, DESERT_MOISTURE = 1.1, -0.2  # where they are drawn


def climate_of(base: Base, name: str) -> Climate:
    climate = CLIMATES[name]
    zones, materials = climate.zones, climate.materials
    soil = base.region.parameters.soil
    foot_m = base.height_range_m[0]
    line_m = max(soil.snow_line * base.top_m, foot_m + SNOWLESS_RELIEF * (base.top_m - foot_m))
    lift = max(min(line_m, climate.highest_snow_line_m) / zones.snow_line_m, 1)
    zones = zones._replace(
        tree_line_m=lift * zones.tree_line_m, snow_line_m=lift * zones.snow_line_m
    )
    zones = zones._replace(
        moisture=zones.moisture + soil.moisture, soil_slope=zones.soil_slope * soil.hold
    )
    if base.features and not base.features.is_rock:
        materials = materials._replace(windblown=1.0, strays=0.0, scree=materials.sand)
    return climate._replace(zones=zones, materials=materials)


def cover_shares(base: Base, zones: Zones, points: Points, surface: Surface) -> Array:
    octaves = min(max(int(PATCH_M / points.spacing_m).bit_length() - 2, 1), 8)
    patches = base.region.noise("patches", points, PATCH_M, octaves, 0.68)
    land_m = above_sea_floor(surface.heights_m, surface.lake_levels_m)
    slope = slopes(binomial(land_m) if points.spacing_m < 40 else land_m, points.spacing_m)
    dampness = surface.dampness
    if base.wooded is not None:
        wooded = base.patch.linear(base.wooded, points)
        wooded = np.clip(wooded * (1.5 - patches * np.sign(wooded)), -1, 1)
        moisture = np.where(wooded > 0, FOREST_MOISTURE, DESERT_MOISTURE).astype(np.float32)
        dampness = dampness + np.abs(wooded) * (moisture - zones.moisture) / WOODED.wetness
    if base.has_sea and points.spacing_m < SURF_PATCH_M / 3:  # waves reach higher in some places
        shelter = base.region.noise("surf", points, SURF_PATCH_M, 3, 0.6)
        land_m = land_m + np.minimum(land_m, zones.beach_m) * np.clip(0.5 + 3 * shelter, -0.7, 3)
    if (is_basin := surface.lake_levels_m < 0).any():  # however low it lies, it is no shore
        land_m = np.where(is_basin, np.maximum(land_m, SURF_FROM * zones.beach_m), land_m)
    fields = land_m, slope, SHELTER * surface.hollows, dampness, patches, surface.seaside
    return classify(*fields, points.spacing_m, zones, min(zones.beach_m, 0.035 * base.top_m + 0.1))
