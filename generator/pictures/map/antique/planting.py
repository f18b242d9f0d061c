"""Where each plant stands, and which kind the place has."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from generator.arrays import Array
from generator.pictures.map.antique.country import CELL, Country, at
from generator.pictures.map.antique.plants import PLANTS
from generator.pictures.map.antique.siting import DRIFTING, LEAST_WOODED_HILL, boxes_over
from generator.pictures.map.room import Density

TREES_APART = 7.2, 5.2  # across, and north and south
STRAY = 0.3  # from its place in the lattice, as a share of the spacing
STRAGGLERS, MARSHY = 0.05, 0.4  # the chance of a tree in thin forest, and the share that is marsh


def _lattice(country: Country, across: float, down: float, rng: Generator) -> Array:
    rows, columns = np.indices(
        tuple((CELL * np.divide(country.woods.shape, (down, across))).astype(int) + 1)
    )
    strays = rng.uniform(-STRAY, STRAY, (2, *rows.shape))
    return (across * (columns + rows % 2 / 2 + strays[0]) + 1j * down * (rows + strays[1])).ravel()


def plants_on(country: Country, taken: Density, rng: Generator) -> Iterator[tuple[str, Array]]:
    """Each kind of plant, and the feet of all of that kind."""

    def clear(kind: str, feet: Array) -> tuple[str, Array]:
        _, reach, height = PLANTS[kind]
        return kind, feet[taken.mean(boxes_over(feet, 0.85 * reach, 0.9 * height)) == 0]

    feet = _lattice(country, *TREES_APART, rng)
    chance, sort = rng.random((2, len(feet)))
    is_tree = at(country.woods, feet) > 0.47 + 0.06 * chance
    is_tree |= chance < STRAGGLERS * at(country.forest, feet)
    is_tree &= at(country.marsh, feet) < MARSHY
    is_conifer = at(country.conifers, feet) > 0.25 + 0.5 * sort
    is_palm = ~is_conifer & (at(country.palms, feet) > 1.05 - sort)
    yield clear("conifer", feet[is_tree & is_conifer])
    yield clear("palm", feet[is_tree & is_palm])
    yield clear("broadleaf", feet[is_tree & ~is_conifer & ~is_palm])
    is_open, is_firm = country.woods < 0.42, country.marsh < MARSHY
    is_level = country.stature < LEAST_WOODED_HILL
    clumps = (0.5 + 1.6 * country.patches).clip(0.12, 1)
    for kind, apart, likelihood in (
        ("reeds", (14, 9), (0.35 + 0.55 * clumps) * ~is_firm),
        ("dune", (23, 11), (0.2 + 0.6 * clumps) * (country.sand > DRIFTING) * is_level * is_firm),
        ("acacia", (24, 17), 0.7 * clumps * country.savanna * is_open * is_firm),
        ("tuft", (15, 11), 0.65 * clumps * country.grass * is_open * is_firm),
    ):
        feet = _lattice(country, *apart, rng)
        yield clear(kind, feet[rng.random(len(feet)) < at(likelihood, feet)])
