"""One edit, solved."""

from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.ground.cover import KINDS
from generator.hydrology.courses import NO_PIECES, Pieces
from generator.land.detailed import Surface
from generator.land.edits.profiles import NO_PROFILES, Profiles
from generator.land.land import Works
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Points
from generator.recipe.edits.tools import Edit

RIM_SHARE = 0.15  # of an edit's blend: over this its last trace fades out


class Layer:
    """It is asked only about points within its edit's bounds."""

    changes: Profiles = NO_PROFILES  # to the rivers that were there
    added: Pieces = NO_PIECES
    works: tuple[Works, ...] = ()

    def __init__(self, edit: Edit) -> None:
        self.edit = edit

    def presence(self, away_m: Grid) -> Grid:
        """1 on and near the footprint, and 0 from the blend outwards."""
        if self.edit.blend == 0:
            return (away_m <= 0).astype(np.float32)
        return smoothstep(self.edit.blend, (1 - RIM_SHARE) * self.edit.blend, away_m)

    def reshaped(self, points: Points, surface: Surface, rivers: "Rivers") -> Surface:
        """The new surface. Only what lies within the blend is kept of it."""
        return surface

    def recovered(self, points: Points, shares: Array) -> Array:
        """The new shares of each kind of cover."""
        return shares


class Rivers(NamedTuple):
    """The pieces near some points after a layer, and how far it has moved each end of each."""

    pieces: Pieces
    lifts_m: Array
    is_new: Array


def covered_with(kind: str, shares: Array, amount: Grid) -> Array:
    kept = (shares * (1 - amount[..., None])).astype(np.uint8)
    kept[..., KINDS.index(kind)] += 255 - kept.sum(axis=2, dtype=np.uint8)
    return kept
