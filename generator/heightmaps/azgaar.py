"""Recognises the pictures of Azgaar's Fantasy Map Generator, whose land begins at grey 51."""

import numpy as np

from generator.arrays import Array

FIRST_LAND = 51
SHARP_STEP = 1.4  # between the counts of the greys just under the coast, and just over it
BAND = 5  # greys. Its 100 heights take only two of each five.


def has_its_coast(greys: Array) -> bool:
    sample = greys[:: len(greys) // 500 + 1, :: greys.shape[1] // 500 + 1]
    counts, land, few = np.bincount(sample.ravel(), minlength=256), FIRST_LAND, sample.size / 100
    # An export darkens its sea, which leaves few greys just under its first land.
    sea, gap, shore = counts[: land - 16], counts[land - 9 : land - 1], counts[land : land + 8]
    if 3 * gap.sum() < shore.sum() and min(sea.sum(), shore.sum()) > few:
        return True
    if min(counts[:land].sum(), counts[land:].sum(), 4 * counts[1:land].sum()) < 2 * few:
        return False
    # A template is the Earth from −500 m up. Its floor is graded, and its lowlands crowd the coast.
    bands = np.convolve(counts, np.ones(BAND), "valid")  # each from its own grey up
    crowded = BAND + int(bands[BAND:-BAND].argmax())
    if counts[0] > few and land - BAND <= crowded <= land + BAND:
        return True
    # Otherwise the floor and the land were graded apart, and the counts break at the coast.
    bands += few / 5
    steps = np.abs(np.log(bands[BAND:] / bands[:-BAND]))[2 * BAND : 3 * land]
    return bool(steps.max() > np.log(SHARP_STEP) and abs(3 * BAND + steps.argmax() - land) <= 1)
