"""How people build and what they grow, by climate."""

from collections.abc import Mapping
from typing import NamedTuple

from generator.ground.climates import Climate

UPLAND = 0.45  # of the tree line's height
DESERT_MOISTURE, SAVANNA_PALMS = 0.12, 0.4
PITCHES = {"timber": 1.05, "stone": 0.9, "stucco": 0.5, "adobe": 0.0, "thatch": 1.15}  # of roofs


class Customs(NamedTuple):
    style: str  # of most houses
    town_style: str  # of those in the heart of a town
    grand_style: str  # of halls, keeps and walls
    low_crops: Mapping[str, float]  # with their shares, on level ground
    high_crops: Mapping[str, float]  # on slopes, and far from home
    fence: str  # a hedge or a wall
    fenced: float  # the share of fields' edges that have one
    is_irrigated: bool = False


GRAZING = {"pasture": 5, "meadow": 3, "grain": 1}
MIXED = {"grain": 4, "ploughed": 2, "greens": 2, "meadow": 2, "pasture": 2, "orchard": 0.5}
NORTHERN = {"meadow": 4, "pasture": 3, "grain": 2, "ploughed": 1, "greens": 1}
SOUTHERN = {"grain": 4, "orchard": 3, "ploughed": 2, "greens": 1}
GROVES = {"orchard": 3, "pasture": 2, "grain": 2}
OASIS = {"greens": 4, "grain": 3, "orchard": 2, "ploughed": 1}
PADDIES = {"paddy": 7, "greens": 2, "ploughed": 1}
GARDENS = {"orchard": 3, "greens": 3, "pasture": 1, "ploughed": 1}
CUSTOMS = {
    "lowland": Customs("stucco", "stucco", "stone", MIXED, GRAZING, "hedge", 0.7),
    "woodland": Customs("timber", "stucco", "stone", MIXED, GRAZING, "hedge", 0.6),
    "upland": Customs("stone", "stone", "stone", NORTHERN, GRAZING, "wall", 0.7),
    "north": Customs("timber", "timber", "stone", NORTHERN, GRAZING, "hedge", 0.35),
    "tundra": Customs("timber", "timber", "stone", GRAZING, {"pasture": 1}, "wall", 0.35),
    "south": Customs("stucco", "stucco", "stone", SOUTHERN, GROVES, "wall", 0.4),
    "desert": Customs("adobe", "adobe", "adobe", OASIS, GROVES, "wall", 0.25, is_irrigated=True),
    "savanna": Customs("thatch", "adobe", "adobe", SOUTHERN, GRAZING, "hedge", 0.25),
    "tropics": Customs("thatch", "stucco", "stone", PADDIES, GARDENS, "hedge", 0.2),
}


def customs_of(climate: Climate, height_m: float) -> Customs:
    is_upland = height_m > UPLAND * climate.zones.tree_line_m
    if climate.name == "arid":
        if climate.zones.moisture < DESERT_MOISTURE:
            return CUSTOMS["desert"]
        return CUSTOMS["savanna" if climate.materials.palms > SAVANNA_PALMS else "south"]
    if climate.name == "arctic":
        return CUSTOMS["tundra"]
    if is_upland:
        return CUSTOMS["upland"]
    if climate.name == "temperate":
        return CUSTOMS["woodland" if climate.materials.conifers > 0.35 else "lowland"]
    return CUSTOMS["tropics" if climate.name == "tropical" else "north"]
