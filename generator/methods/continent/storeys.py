"""How a mountain changes from its foot to its crest.

Ice planes the walls of a trough, so they are steep and hardly gullied. Above their shoulders the
ground eases, and side valleys open into cirques. The crests over those are steep again, and craggy.
A place's storey is told by its `standing`, which is about −1 in a valley and 1 on a crest.
"""

import numpy as np

from generator.arrays import Array, Grid
from generator.land.refined.region import Region
from generator.methods.continent.country import Country, octaves_on
from generator.methods.continent.slopes import hillslopes
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch

WALLS, SHOULDERS, CRESTS = 0.25, -0.1, 0.35  # what each adds to the steepest slope, as a share
CRAG_M, CRAG_OCTAVES = 1500, 3
OUTCROPS, BARE = (0.1, 0.6), (-0.2, 0.6)  # how much strength varies, at these two standings
ALOFT = (-0.4, 0.1)  # from a trough's wall to the ground above it
LEAST_CUT_CELLS = 0.7  # of a hillslope's rise: a new stream lies so far under the ground
PLANED = 0.75  # the share of that which a wall's gullies lack
CIRQUES = {1024: 1, 512: 1, 256: 0.7}  # how fully the streams of each level head in them
CIRQUE_EASING = 0.75  # the share of a stream's slope that one takes away
HORNS = (1.1, 0.6)  # the most massive rock has no cirques, and so stands over the rest


def thresholds(region: Region, patch: Patch, country: Country, standing: Grid) -> Grid:
    """The steepest hillslope at each point."""
    steeper = np.maximum(CRESTS * standing, -WALLS * standing) + SHOULDERS
    threshold = country.threshold * (1 + (0.4 + country.ice) * steeper)
    if (count := octaves_on(patch, CRAG_M, CRAG_OCTAVES)) > 0:
        crags = region.noise("outcrops", patch.points, CRAG_M, count, 0.75)
        crags *= OUTCROPS[0] + (OUTCROPS[1] - OUTCROPS[0]) * smoothstep(*BARE, standing)
        threshold *= np.maximum(1 + crags, 0.35)
    return threshold


def for_streams(country: Country, standing: Array, spacing_m: float) -> tuple[Country, Array]:
    """The country as a level's new streams find it, and how deep they cut at least."""
    aloft = smoothstep(*ALOFT, standing)
    cut_m = LEAST_CUT_CELLS * spacing_m * hillslopes(country, spacing_m)
    cirques = CIRQUES.get(int(spacing_m), 0) * country.ice * aloft
    cirques *= smoothstep(*HORNS, country.massive)
    eased = country._replace(
        massive=country.massive * (1 - cirques),
        steepness=country.steepness * (1 - CIRQUE_EASING * cirques),
    )
    return eased, cut_m * (1 - PLANED * country.ice * (1 - aloft))
