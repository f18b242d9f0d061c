"""The home page's zoom, from a whole continent to a view of one of its towns.

Its pictures are static files, which `python -m tests.reference.showcase` draws from these recipes.
"""

from typing import Any, NamedTuple

from generator import Recipe

WORLD = Recipe("continent", "5", towns=24, realms=6)
TOWN_KM = (937.5, 1133.2)
CAMERA: dict[str, Any] = {
    "stand_east": 937.317,
    "stand_south": 1132.832,
    "eye_height": 88.0,
    "direction": 150,
    "tilt": 7.4,
    "lens": 31,
    "hour": 16.8,
}


class Step(NamedTuple):
    name: str  # of its picture
    caption: str
    recipe: Recipe

    @property
    def picture(self) -> str:
        return f"descent/{self.name}.webp"


def _round_the_town(width_km: float) -> Recipe:
    east, south = (km - width_km / 2 for km in TOWN_KM)
    return WORLD.replace(closeup=width_km, closeup_east=east, closeup_south=south)


DESCENT = (
    Step("continent", "A continent, 3,000 km across", WORLD),
    Step("province", "300 km", _round_the_town(300)),
    Step("valley", "30 km", _round_the_town(30)),
    Step("town", "2 km", _round_the_town(2)),
    Step("view", "The same town, from its river", WORLD.replace(view="scene", **CAMERA)),
)
