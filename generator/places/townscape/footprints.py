"""The ground that buildings cover."""

import numpy as np

from generator.arrays import Array
from generator.land.land import Land
from generator.numerics.lines import resampled
from generator.numerics.patches import Patch
from generator.places.boxes import box_round, corners_of
from generator.places.built import BUILDINGS, Built
from generator.places.townscape.highways import bridges_along, soundings
from generator.places.townscape.plot import BANK_M, CELL_M, FOOTING_M, SILL_M
from generator.places.townscape.streams import from_banks, streams_in

CORNERS = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])
PROBES = np.add.outer(np.linspace(-1, 1, 5), 1j * np.linspace(-1, 1, 3)).ravel()


def footprints(buildings: Array, spots: Array = CORNERS) -> Array:
    """[building, corner, east or south]. `spots` are in halves of the length and the width."""
    along = -1j * np.exp(1j * np.radians(buildings["bearing_deg"].astype(float)))
    offsets = np.outer(buildings["length_m"], spots.real) + 1j * np.outer(
        buildings["width_m"], spots.imag
    )
    points = (buildings["east_m"] + 1j * buildings["south_m"])[:, None] + along[
        :, None
    ] * offsets / 2
    return np.dstack([points.real, points.imag])


def reseated(town: Built, land: Land) -> Built:
    """A settlement on other ground than it was laid out on, without what would stand in water."""
    if not len(buildings := town.buildings.copy()):
        return town
    probes_m = footprints(buildings, PROBES).reshape(-1, 2)
    patch = Patch.round(corners_of(box_round(probes_m), 1), CELL_M, 30)
    ground, shape = land.ground_at(patch.points), (len(buildings), len(PROBES))
    streams = streams_in(land, patch.points, ground)

    def is_wet_at(points_m: Array) -> Array:
        levels_m = patch.along(ground.water_levels_m, points_m)
        is_under = patch.between(ground.heights_m, points_m) < levels_m + SILL_M
        return is_under | (from_banks(points_m, streams)[0] < BANK_M)

    def is_dry(line_m: Array) -> bool:
        return not is_wet_at(resampled(np.vstack([line_m, line_m[:1]]).T, CELL_M).T).any()

    heights_m = patch.between(ground.heights_m, probes_m).reshape(shape)
    wet_shares = is_wet_at(probes_m).reshape(shape).mean(axis=1)
    is_jetty = buildings["kind"] == BUILDINGS.index("jetty")
    is_kept = np.where(is_jetty, (wet_shares > 0.3) & (wet_shares < 1), wet_shares == 0)
    buildings["foot_m"] = heights_m.min(axis=1) - FOOTING_M
    buildings["floor_m"] = np.where(is_jetty, buildings["floor_m"], heights_m.max(axis=1) + SILL_M)
    boats, moorings_m = town.boats.copy(), np.c_[town.boats["east_m"], town.boats["south_m"]]
    boats["level_m"] = patch.along(ground.water_levels_m, moorings_m)
    return town._replace(
        buildings=buildings[is_kept],
        boats=boats[patch.between(ground.heights_m, moorings_m) < boats["level_m"]],
        bridges=[
            bridge
            for way in town.ways
            for bridge in bridges_along(soundings(way.line_m, patch, ground, streams), way.width_m)
        ],
        fields=[field for field in town.fields if is_dry(field.outline_m)],
        hedges=[hedge for hedge in town.hedges if is_dry(hedge.line_m)],
    )
