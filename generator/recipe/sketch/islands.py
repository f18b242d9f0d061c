"""Telling an island that is drawn in a lake from land that is drawn as a coast."""

from collections.abc import Sequence

import numpy as np

from generator.recipe.sketch.strokes import Stroke


def _count_within(stroke: Stroke, outline: Stroke) -> int:
    """How many of a stroke's points an outline winds round. Whole numbers keep it exact."""
    east, south = np.array(stroke.points, np.int32).T[:, :, None]
    starts = np.array(outline.points, np.int32)
    (east0, south0), (east1, south1) = starts.T, np.roll(starts, -1, axis=0).T
    side = (east1 - east0) * (south - south0) - (east - east0) * (south1 - south0)
    down = (south0 <= south) & (south < south1) & (side > 0)
    up = (south1 <= south) & (south < south0) & (side < 0)
    return int(np.count_nonzero(down.sum(axis=1) != up.sum(axis=1)))


def is_lake_island(stroke: Stroke, earlier: Sequence[Stroke]) -> bool:
    """Whether most of a stroke's points lie in a lake that was drawn before it."""
    lakes = (each for each in earlier if each.tool == "lake")
    return any(2 * _count_within(stroke, lake) > len(stroke.points) for lake in lakes)
