"""Keeping places where they were while the ground changes under them."""

from collections.abc import Sequence

import numpy as np

from generator.arrays import Array
from generator.land.land import Ground, Land
from generator.numerics.patches import Points
from generator.places.place import Place
from generator.places.survey import Survey, spread
from generator.recipe.place_edits import SETTLEMENTS

WATERS = ("lake", "bay", "sea")
LOOKS_M, LOOK_CELLS = (2, 8, 32, 128, 512, 2048, 8192), 24  # ever wider searches for a shore
SAME_CELLS, FRESH_NUMBER = 12, 20  # a feature this near is the same one; new ones count from here


def ground_round(
    land: Land, position_m: Array, spacing_m: float, cells: int
) -> tuple[Points, Ground]:
    points = Points.about(round(position_m[0]), round(position_m[1]), spacing_m, cells)
    return points, land.ground_at(points)


def surface_under(land: Land, position_m: Array) -> tuple[float, bool]:
    """The height of the ground or the water at a position, and whether it is water."""
    ground = ground_round(land, position_m, LOOKS_M[0], 2)[1]
    height_m, level_m = float(ground.heights_m[2, 2]), float(ground.water_levels_m[2, 2])
    return max(height_m, level_m), height_m < level_m


def nearest_shore(land: Land, position_m: Array) -> Array | None:
    """The nearest dry place that stands clear of the water."""
    for spacing_m in LOOKS_M:
        points, ground = ground_round(land, position_m, spacing_m, LOOK_CELLS)
        is_dry = ~spread(ground.is_wet)
        is_dry &= np.logical_and.outer(
            *((m >= 0) & (m <= side) for m, side in zip(points[:2], land.size_m[::-1], strict=True))
        )
        found = np.argwhere(is_dry)
        for row, column in found[
            np.argsort(np.square(found - LOOK_CELLS).sum(axis=1), kind="stable")[:6]
        ]:
            shore_m = np.array([points.east_m[column], points.south_m[row]])
            if not surface_under(land, shore_m)[1]:
                return shore_m
    return None


def ashore(land: Land, town: Place) -> tuple[list[Place], str]:
    """A drowned place, whose line is in metres, on the nearest shore, and the notice of it."""
    if (shore_m := nearest_shore(land, town.line[0])) is None:
        return [], f"{town.name} is under water, and there is no shore to move it to."
    away_m = float(np.hypot(*(shore_m - town.line[0])))
    moved = town._replace(line=shore_m[None], height_m=surface_under(land, shore_m)[0], site="")
    return [moved], f"{town.name} was under water, so it has moved {away_m:,.0f} m to the shore."


def _middle(place: Place) -> Array:
    return place.line[len(place.line) // 2]


def carried_over(
    survey: Survey, earlier: Sequence[Place], features: Sequence[Place]
) -> tuple[list[Place], list[str], list[Place]]:
    """The earlier places that this land still has, notices, and its features that are new."""
    places, notes, fresh = list[Place](), list[str](), list(features)
    land, width_m = survey.terrain.land, survey.terrain.width_m
    for place in earlier:
        row, column = survey.point_at(_middle(place))
        alike = [each for each in fresh if each.kind == place.kind]
        aways = [
            np.abs(each.line - _middle(place)).max(axis=1).min() * survey.cells for each in alike
        ]
        same = alike[int(np.argmin(aways))] if alike and min(aways) < SAME_CELLS else None
        fresh = [each for each in fresh if each is not same]
        is_wet = survey.is_open_water[row, column]
        if place.kind == "river" or (
            place.kind in WATERS and not is_wet and place.id[:5] != "added"
        ):
            places += [same._replace(id=place.id, name=place.name)] if same else []
        elif (
            place.kind in SETTLEMENTS and is_wet and surface_under(land, width_m * place.line[0])[1]
        ):
            moved, note = ashore(land, place.scaled(width_m))
            places, notes = places + [each.scaled(1 / width_m) for each in moved], [*notes, note]
        elif not is_wet or place.kind in (*WATERS, *SETTLEMENTS) or place.id[:5] == "added":
            places.append(place._replace(height_m=float(survey.surface_m[row, column])))
    numbered = [
        p._replace(id=f"{p.kind}-{FRESH_NUMBER + int(p.id.partition('-')[2])}") for p in fresh
    ]
    return places, notes, numbered
