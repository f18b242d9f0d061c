"""A land's rivers as lines, in metres on the whole land, for names and borders to follow."""

from collections.abc import Iterator

import numpy as np

from generator.arrays import Array
from generator.hydrology.courses import Pieces
from generator.land.land import Land
from generator.places.boxes import corners_of, longer_side_of


def unbroken_courses(pieces: Pieces, gap_m: float) -> Iterator[tuple[Array, int]]:
    """The line of each run of a river that has no wider gap in it, and the river's stem."""
    pieces = pieces.chosen(np.argsort(pieces.stem, kind="stable"))
    starts_m, ends_m = np.stack([pieces.east_m, pieces.south_m], axis=-1)
    is_cut = (np.abs(starts_m[1:] - ends_m[:-1]).sum(axis=1) > gap_m) | (np.diff(pieces.stem) != 0)
    for run in np.split(np.arange(len(pieces.stem)), np.flatnonzero(is_cut) + 1):
        if len(run):
            yield np.vstack([starts_m[run], ends_m[run[-1]]]), int(pieces.stem[run[0]])


def longest_courses(land: Land, box_m: Array) -> dict[int, Array]:
    """The longest unbroken line of each river in a box, by its stem, from the largest down."""
    spacing_m = longer_side_of(box_m) / 512
    pieces = land.rivers_in(corners_of(box_m, spacing_m))
    lines_m = dict[int, Array]()
    for line_m, stem in unbroken_courses(pieces, spacing_m):
        lines_m[stem] = max(lines_m.get(stem, line_m), line_m, key=len)
    stems = sorted(lines_m, key=lambda stem: -pieces.area_km2[pieces.stem == stem].max())
    return {stem: lines_m[stem] for stem in stems}
