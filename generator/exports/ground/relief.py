"""The few heights from which a file's sea and exaggeration are chosen."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, Self, cast

from generator.land.terrain import Terrain
from generator.recipe.catalogue import SETTINGS
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Number

LEAST_LAND_M = 1  # ground that rises no higher is taken for sea floor alone
LEAST_PRINT_MM, PRINT_SHARE = 4.1, 1 / 25  # a print's relief, and as a share of its width


def height_facts(terrain: Terrain) -> dict[str, Any]:
    return {
        "highest_m": round(terrain.highest_m, 1),
        "lowest_m": round(terrain.lowest_m, 1),
        "summit_m": round(terrain.land.summit_m, 1),
        "range_m": list(terrain.height_range_m),
        **({"basin_floor_m": floor_m} if (floor_m := terrain.land.basin_floor_m) else {}),
    }


class Relief(NamedTuple):
    """Heights of the ground that a recipe shows, and of the whole land, which all windows share."""

    lowest_m: float
    highest_m: float
    summit_m: float
    floor_m: float  # no window goes outside these two
    ceiling_m: float
    basin_floor_m: float = 0.0  # under all the dry ground that lies below the sea

    @classmethod
    def of(cls, facts: Mapping[str, Any]) -> Self:
        """A render stores these facts, so a page can tell what a file will hold."""
        own_m = facts["lowest_m"], facts["highest_m"]
        floor_m, ceiling_m = facts.get("range_m", own_m)
        summit_m, basin_floor_m = facts.get("summit_m", own_m[1]), facts.get("basin_floor_m", 0.0)
        return cls(own_m[0], own_m[1], summit_m, floor_m, ceiling_m, basin_floor_m)

    @property
    def rise_m(self) -> float:
        """The range of the dry heights, or of the sea floor if that is all there is."""
        has_land = self.highest_m > self.basin_floor_m + LEAST_LAND_M
        return self.highest_m - (
            max(self.lowest_m, self.basin_floor_m) if has_land else self.lowest_m
        )


def longer_side_m(recipe: Recipe) -> float:
    return recipe.spacing_m() * (recipe.size - 1)


def exaggeration_of(recipe: Recipe, relief: Relief) -> float:
    """The given exaggeration, or else the least, in halves, that gives a print enough relief."""
    if recipe.print_exaggeration != "auto":
        return recipe.print_exaggeration
    if not relief.rise_m:
        return 1
    wanted_mm = max(PRINT_SHARE * recipe.print_width, LEAST_PRINT_MM)
    times = wanted_mm / (relief.rise_m * recipe.print_width / longer_side_m(recipe))
    return min(max(math.ceil(2 * times) / 2, 1), cast(Number, SETTINGS["print_exaggeration"]).high)
