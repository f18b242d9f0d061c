"""Solving the whole land on its base grid."""

import numpy as np

from generator.caches import remembered
from generator.land.refined.base import Base
from generator.land.refined.coast import coast_of
from generator.land.refined.levels import Raised
from generator.land.refined.region import Region, smoothed
from generator.land.refined.strata import beds_of
from generator.land.refined.waters import Waters, waters_of
from generator.methods.earthlike.drawing.composing import Drawn, as_drawn
from generator.methods.earthlike.landforms import FORMS, Features, Forms
from generator.methods.earthlike.relief import top_of_m
from generator.methods.earthlike.sediment import alluvium_m
from generator.methods.earthlike.weathering import ruggedness_of
from generator.numerics.fields import smoothstep
from generator.recipe.recipe import Recipe
from generator.work import stage

MOST_TOWER_STRETCH = 1.7
TOWER_CLEARANCE_M = 110  # from a river


def _raised(
    region: Region, features: Features, drawn: Drawn, waters: Waters
) -> tuple[Raised, float]:
    """Features scaled so that the highest reaches the summit if it can, and the height reached."""
    crust, rock_m = drawn.undrawn.crust, drawn.undrawn.rock_m
    vigour, inside = features.vigour(region, crust, rock_m), region.land_on(crust.patch)
    if features.is_rock:
        vigour *= smoothstep(0.3, 0.08, smoothed(region, waters.dampness, TOWER_CLEARANCE_M))
    raised_m = features.heights_m(region, vigour, crust.patch.points)[inside]
    room = (region.recipe.summit - rock_m[inside]) / np.maximum(raised_m, 1e-3)
    scale = min(float(room.min()), MOST_TOWER_STRETCH if features.is_rock else 1.05)
    vigour *= drawn.untouched
    raised = Raised(features.is_rock, lambda at: scale * features.heights_m(region, vigour, at))
    return raised, float((rock_m[inside] + scale * raised_m).max())


@remembered
def base_of(recipe: Recipe) -> Base:
    """`recipe` holds nothing but what shapes the whole land, so every window of it shares this."""
    region, forms = Region(recipe), FORMS.get(recipe.landform, Forms())
    with stage("Raising mountains", 0.0, 0.8):
        drawn = as_drawn(region)
    (rock_m, _, outlets, scoured), undrawn_m = drawn.relief, drawn.undrawn.rock_m
    foot_m = max(float(undrawn_m.min()), 0)
    with stage("Laying down sediment", 0.8, 1.0):
        fill_m = alluvium_m(region, rock_m, outlets, max(float(undrawn_m.max()) - foot_m, 1))
        fill_m = np.where(drawn.is_lake, np.minimum(fill_m, rock_m), fill_m)
        surface_m = np.maximum(rock_m, fill_m)
        waters = waters_of(region, surface_m, fill_m, outlets, drawn.is_lake, drawn.inflow)
    features, top_m = None, top_of_m(region, surface_m)
    if forms.features:
        features, features_m = _raised(region, forms.features, drawn, waters)
        top_m = max(top_m, features_m)
    if recipe.sketch:
        top_m = max(top_m, 1)
    elif features and not features.is_rock and not region.has_sea:  # dry, so it is lifted whole
        lift_m, top_m = recipe.summit - top_m, float(recipe.summit)
        rock_m, fill_m = rock_m + lift_m, np.maximum(fill_m, waters.silt_m) + lift_m
    else:
        top_m = min(top_m, recipe.summit)  # a delta can stand higher than a very low summit
    beds = beds_of(region, foot_m, top_of_m(region, undrawn_m)) if forms.is_layered else None
    return Base(
        region, region.patches[-1], rock_m, np.maximum(fill_m, waters.silt_m), waters,
        coast_of(region, rock_m, surface_m, waters.dampness), top_m, drawn.wooded, drawn.notes,
        rugged=ruggedness_of(region), scoured=scoured, features=features, beds=beds,
    )  # fmt: skip
