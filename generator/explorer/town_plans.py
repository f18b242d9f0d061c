"""The streets, buildings and fields that the map's closest zooms show. Positions are in km."""

from collections import defaultdict
from typing import Any

import numpy as np

from generator.arrays import Array
from generator.explorer.map_marks import in_km
from generator.places.building import built_in
from generator.places.built import BUILDINGS
from generator.places.townscape.footprints import footprints
from generator.recipe.recipe import Recipe

WIDEST_PLAN_M = 3072


def plan_of(recipe: Recipe, box_m: Array) -> dict[str, Any]:
    """Shapes in groups that are drawn alike, from the lowest group up."""
    built = built_in(recipe, box_m, is_even=True)
    fields, lines = (
        defaultdict[str, list[Any]](list),
        defaultdict[tuple[str, float], list[Any]](list),
    )
    for field in built.fields:
        fields[field.crop].append(in_km(field.outline_m))
    for hedge in built.hedges:
        lines[f"field-{hedge.kind}", 1.5].append(in_km(hedge.line_m))
    for way in built.ways:
        lines[way.kind, way.width_m].append(in_km(way.line_m))
    for bridge in built.bridges:
        lines["bridge", bridge.width_m].append(in_km(bridge.ends_m))
    rings_m, kinds = footprints(built.buildings), built.buildings["kind"]
    return {
        "fields": [{"kind": crop, "rings": rings} for crop, rings in fields.items()],
        "lines": [{"kind": k, "width_m": m, "lines": some} for (k, m), some in lines.items()],
        "buildings": [
            {"kind": BUILDINGS[kind], "rings": in_km(rings_m[kinds == kind])}
            for kind in np.unique(kinds)
        ],
    }
