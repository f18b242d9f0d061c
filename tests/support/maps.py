"""Lands of every kind, with towns on them."""

from generator import Recipe
from tests.support.drawings import DRAWINGS, drawn
from tests.support.recipes import survey

LAND = Recipe("earthlike", "vale", towns=14, view="map", size=257, width=400)
KINDS = {
    "island": lambda: LAND,
    "inland": lambda: LAND.replace(outline="none", extent=60, palette="antique"),
    "fjords": lambda: LAND.replace(landform="fjords", towns=30, name_style="norse"),
    "window": lambda: LAND.replace(
        landform="lowlands", place_rules="window", closeup=3, closeup_east=2, towns=4
    ),
    "strip": lambda: LAND.replace(method="world", shape="4x1", towns=6, palette="antique"),
    "world": lambda: LAND.replace(method="world", landform="highlands", towns=40),
    "fractal": lambda: LAND.replace(method="diamond-square", towns=8),
    "drawn": lambda: drawn(next(iter(DRAWINGS)), "vale", 257).replace(towns=9, view="map"),
    "imported": lambda: LAND.replace(**survey(), towns=5),
}
