"""The kinds of country, and the defaults that each gives to other settings."""

from typing import NamedTuple

from generator.recipe.setting import DependsOn, Value, Values


class Landform(NamedTuple):
    label: str
    keywords: str  # in the plural, because a search for “mountain” also finds “mountains”
    defaults: Values


LANDFORMS = {
    "alpine": Landform(
        "Alpine ranges", "alps mountains peaks valleys rivers",
        {"outline": "island", "climate": "alpine", "extent": 26, "summit": 1800},
    ),
    "fjords": Landform(
        "Fjords", "fiords mountains cliffs valleys",
        {"outline": "coast", "climate": "alpine", "extent": 24, "summit": 1300},
    ),
    "highlands": Landform(
        "Highlands with lakes", "hills lochs moors valleys rivers",
        {"outline": "coast", "extent": 14, "summit": 800},
    ),
    "canyons": Landform(
        "Canyons and mesas", "gorges cliffs plateaus rivers",
        {"climate": "arid", "rainfall": 400, "summit": 800},
    ),
    "volcano": Landform(
        "Volcano", "volcanoes volcanic craters mountains",
        {"outline": "island", "extent": 20, "summit": 2100},
    ),
    "karst": Landform(
        "Karst towers", "limestone cliffs",
        {"outline": "coast", "climate": "tropical", "extent": 8, "summit": 440},
    ),
    "skerries": Landform(
        "Skerries", "skerry rocks islets",
        {"outline": "archipelago", "climate": "arctic", "extent": 4, "summit": 50},
    ),
}  # fmt: skip


def by_landform(setting: str, otherwise: Value | DependsOn) -> DependsOn:
    """A setting's default: the landform's own, if it has one."""
    cases = {n: form.defaults[setting] for n, form in LANDFORMS.items() if setting in form.defaults}
    return DependsOn("landform", cases, otherwise)
