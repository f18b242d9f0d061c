"""The coast that land and sea strokes make between them."""

from collections.abc import Sequence

import numpy as np

from generator.arrays import Grid
from generator.land.refined.distances import FAR_M, signed_distance_m
from generator.land.refined.region import Region
from generator.land.refined.strokes import area_m, bays_of, plain_area_m, ragged_m
from generator.numerics.patches import binomial
from generator.recipe.sketch.strokes import Stroke

STRAYING_SHARE = 0.058  # of all the land, however many strokes its coast has


def drawn_inland_m(region: Region, strokes: Sequence[Stroke]) -> Grid:
    """The distance from the coast: negative at sea."""
    patch, bays = region.patches[-1], bays_of(region)
    plain_m = rough_m = np.full(patch.shape, -FAR_M, np.float32)
    for stroke in strokes:
        if stroke.tool == "land":
            own_m = plain_area_m(region, stroke)
            plain_m = np.maximum(plain_m, own_m)
            rough_m = np.maximum(rough_m, area_m(region, own_m, bays))
        elif stroke.tool == "sea":
            own_m = plain_area_m(region, stroke)
            plain_m = np.minimum(plain_m, -own_m)
            rough_m = np.minimum(rough_m, -area_m(region, own_m, -bays))
    field_m = ragged_m(region, plain_m, rough_m - plain_m, STRAYING_SHARE, 1)
    # Where two strokes of land overlap, the field dips towards 0 though no coast is there.
    edge = np.clip(field_m / patch.spacing_m, -1, 1)
    edge = np.where(np.abs(binomial(np.sign(edge))) == 1, np.sign(edge), edge)
    return signed_distance_m(edge, patch.spacing_m)
