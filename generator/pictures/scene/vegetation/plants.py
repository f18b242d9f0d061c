"""The shapes of plants, one unit tall: limbs, and leaves in no particular order.

So the first few leaves of any plant are a fair sample of it, and can be enlarged to stand for the
rest (Cook and others 2007). Sprites and models are both made from these.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.pictures.scene.textures.patterns import random_table

VARIANTS = 4
# The foot of a conifer's crown, its breadth, how it tapers, and how ragged it is. The last two
# grew among others, and have lost their lower boughs.
CONIFERS = (
    (0.07, 0.25, 0.9, 0.3),
    (0.12, 0.18, 0.7, 0.45),
    (0.42, 0.23, 0.45, 0.55),
    (0.28, 0.21, 0.75, 0.5),
)
UP = np.array([0.0, 0.0, 1.0])


class Plant(NamedTuple):
    middles: Array  # of the leaves
    axes: Array  # from a leaf's base to its tip
    normals: Array  # of the crown there, which is how a leaf is lit
    ambient: Array  # the share of the sky that each sees
    limbs: Array  # rows of: start, end, and the radius at each. The thickest come first.


class Species(NamedTuple):
    grow: Callable[[int, int], Plant]  # given the variant and the number of leaves
    radius: float
    leaves: int  # on a whole one
    leaf: tuple[float, float]  # the length and width of each
    stretch: float  # the power of the enlargement by which a leaf is made longer
    tuft: float  # the radius of a leaf in a sprite


def unit_vectors(vectors: Array) -> Array:
    return vectors / (np.sqrt(np.einsum("...k,...k", vectors, vectors))[..., None] + 1e-9)


def scattered(name: str, count: int) -> Array:
    """Unit vectors in every direction."""
    up, turn = random_table(name, count, 2).T
    ring = 2 * np.sqrt(up * (1 - up))
    return np.column_stack(
        [ring * np.cos(math.tau * turn), ring * np.sin(math.tau * turn), 2 * up - 1]
    )


def _level(angles: Array) -> Array:
    return np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])


def _limbs(paths: Array, radii: Array) -> Array:
    """Limbs from paths of [limb, point, 3], and their radii by [limb, point]."""
    radii = np.broadcast_to(radii, paths.shape[:2])[..., None]
    return np.concatenate([paths[:, :-1], paths[:, 1:], radii[:, :-1], radii[:, 1:]], 2).reshape(
        -1, 8
    )


def _picked(weights: Array, chance: Array) -> Array:
    return np.searchsorted(np.cumsum(weights), chance * weights.sum()).clip(0, len(weights) - 1)


def _conifer(variant: int, count: int) -> Plant:
    rank, turn, size, sag = random_table(f"boughs {variant}", 190, 4).T
    (base, breadth, taper, ragged), whorls = CONIFERS[variant], (27, 30, 17, 22)[variant]
    share = (np.floor(rank**0.9 * whorls) + 0.4 * sag) / whorls
    # Whole whorls and whole sides fare well or ill.
    vigour = np.sin(23 * share + variant) * np.sin(math.tau * turn + 9 * share) + 1 - size
    lengths = breadth * (1 - share) ** taper * (1 - ragged * vigour.clip(-0.3, 1.4)) + 0.006
    outward, droop = _level(math.tau * turn), (0.95 - 1.3 * share) * (0.7 + 0.5 * sag)

    def on_bough(bough: Array, out: Array) -> Array:
        rise = (
            base
            + (0.985 - base) * share[bough]
            + lengths[bough] * out * (0.42 * out - droop[bough])
        )
        return outward[bough] * (lengths[bough] * out)[..., None] + UP * (rise + 0.02)[..., None]

    pick, out, aside, hang = random_table(f"needles {variant}", count, 4).T
    bough, out = _picked(lengths**1.7, pick), out**0.55
    across, aside = np.cross(outward[bough], UP), 2 * aside - 1
    middles = (
        on_bough(bough, out)
        + across * (aside * lengths[bough] * (0.5 * out * (1.12 - out) + 0.015))[:, None] * 1.9
    )
    middles[:, 2] -= (
        hang**2.5 * (0.2 * lengths[bough] + 0.004) + 0.12 * aside * aside * lengths[bough]
    )
    twist = scattered(f"sprays {variant}", count)
    axes = (
        outward[bough] + across * aside[:, None] - UP * (0.2 + 2 * hang**2)[:, None] + 0.4 * twist
    )
    ambient = (0.25 + 0.75 * out * out) * (0.62 + 0.38 * share[bough]) * (1.12 - 0.45 * hang)
    trunk = np.linspace(-0.04, 0.99, 9)[None, :, None] * UP
    boughs = on_bough(np.arange(len(share))[:, None], np.linspace(0, 0.9, 3))
    limbs = [
        _limbs(trunk, 0.0125 * (1.01 - trunk[..., 2])),
        _limbs(boughs, np.outer(lengths, (0.011, 0.007, 0.003))),
    ]
    normals = unit_vectors(0.8 * outward[bough] + 0.6 * UP + 0.3 * twist)
    return Plant(middles, unit_vectors(axes), normals, ambient, np.concatenate(limbs))


def _crown(
    name: str, count: int, middle: float, radii: tuple[float, float, float], trunk: float
) -> Plant:
    """Boughs fork from a trunk, and each ends in several clumps of leaves."""
    boughs, clumps = 15, 11
    ways = scattered(f"{name} boughs", boughs)
    ways[:, 2] = np.linspace(-0.6, 0.98, boughs)
    turns = 2.4 * np.arange(boughs) + ways[:, 0]
    ways[:, :2] = (_level(turns) * np.sqrt(1 - ways[:, 2:] ** 2))[:, :2]
    ends = ways * radii * (0.4 + 0.52 * random_table(f"{name} reach", boughs, 1)) + middle * UP
    offsets = scattered(f"{name} clumps", boughs * clumps) + 0.5 * ways.repeat(clumps, 0)
    tips = ends.repeat(clumps, 0) + 0.28 * np.multiply(radii, (1, 1, 0.8)) * offsets
    pick, out = random_table(f"{name} leaves", count, 2).T
    clump, round_it = (pick * len(tips)).astype(int), scattered(f"{name} places", count)
    middles = tips[clump] + round_it * ((0.09 + 0.1 * (clump % 5) / 4) * radii[0] * out**0.4)[
        :, None
    ] * (1.15, 1.15, 0.85)
    twist, from_middle = scattered(f"{name} twists", count), (middles - middle * UP) / radii
    normals = (
        0.55 * ways[clump // clumps]
        + 0.35 * offsets[clump]
        + 0.35 * round_it
        + 0.4 * twist
        + 0.15 * UP
    )
    ambient = np.linalg.norm(from_middle, axis=1).clip(0, 1) ** 2 * (0.8 + 0.17 * from_middle[:, 2])
    stem = np.linspace(-0.04, middle + 0.1, 7)[None, :, None] * UP
    stem[0, :, :2] += 0.018 * scattered(f"{name} bends", 7)[:, :2]
    forks = UP * ((middle - 0.85 * radii[2]) + 0.5 * radii[2] * (ways[:, 2:] + 0.6))
    t = np.linspace(0, 1, 5)[:, None]
    paths = forks[:, None] + (ends - forks)[:, None] * t * (1 + (1 - t) * (0.25, 0.25, -0.2))
    paths[:, 1:-1] += 0.014 * scattered(f"{name} kinks", 3 * boughs).reshape(-1, 3, 3)
    starts = paths[np.arange(len(tips)) // clumps, 2 + np.arange(len(tips)) % 3]
    knees = (starts + tips) / 2 + 0.012 * scattered(f"{name} knees", len(tips))
    limbs = [
        _limbs(stem, trunk * np.array([1.5, 1.05, 0.95, 0.8, 0.6, 0.35, 0.08])),
        _limbs(paths, trunk * np.linspace(0.42, 0.07, 5)),
        _limbs(np.stack([starts, knees, tips], 1), trunk * np.array([0.1, 0.07, 0.03])),
    ]
    axes = unit_vectors(round_it + twist[::-1] - 0.5 * UP)
    return Plant(
        middles,
        axes,
        unit_vectors(normals),
        ambient * (0.85 + 0.2 * round_it[:, 2]),
        np.concatenate(limbs),
    )


def _broadleaf(variant: int, count: int) -> Plant:
    breadth = 0.41 - 0.025 * variant
    middle, half = ((0.53, 0.43), (0.57, 0.4), (0.68, 0.3), (0.62, 0.36))[variant]
    return _crown(f"broadleaf {variant}", count, middle, (breadth, 0.88 * breadth, half), 0.015)


def _scrub(variant: int, count: int) -> Plant:
    """Stems fan out from the root, with leaves along their outer parts."""
    stems = 46
    ways = scattered(f"stems {variant}", stems)
    ways[:, 2] = 0.12 + np.abs(ways[:, 2])
    tips = (
        unit_vectors(ways)
        * (0.5 + 0.42 * random_table(f"stem lengths {variant}", stems, 1))
        * (0.62, 0.56, 1.05)
    )
    pick, out = random_table(f"sprigs {variant}", count, 2).T
    stem, twist = (pick * stems).astype(int), scattered(f"sprig twists {variant}", count)
    out = 0.35 + 0.65 * np.sqrt(out)
    middles = tips[stem] * out[:, None] + 0.1 * (1.15 - out)[:, None] * 1.6 * twist
    normals = unit_vectors(unit_vectors(middles) + 0.55 * twist[::-1] + 0.2 * UP)
    ambient = (0.2 + 0.8 * out**2.5) * (0.6 + 0.5 * middles[:, 2].clip(0, 1))
    paths = tips[:, None] * np.linspace(0, 0.95, 3)[:, None]
    axes = unit_vectors(tips[stem] + 0.6 * twist)
    return Plant(middles, axes, normals, ambient, _limbs(paths, np.array([0.008, 0.005, 0.002])))


def _bare(variant: int, count: int) -> Plant:
    tree = _broadleaf(variant, count)
    axes = unit_vectors(tree.normals + 0.9 * tree.axes + 0.5 * UP)
    return tree._replace(axes=axes, ambient=0.5 + 0.5 * tree.ambient)


def _palm(variant: int, count: int) -> Plant:
    fronds, t = 26, np.linspace(0, 1, 10)[:, None]
    trunk = t * (0.84 * UP) - 0.04 * UP + (t * (2 - t) - 0.5) * (0.05 + 0.04 * variant, 0, 0)
    trunk[:, 0] -= trunk[0, 0]
    lift, size = (
        np.linspace(-0.95, 1.25, fronds),
        random_table(f"fronds {variant}", fronds, 1)[:, 0],
    )
    outward = _level(2.4 * np.arange(fronds) + size)

    def on_frond(frond: Array, out: Array) -> Array:
        length = (0.27 + 0.06 * size[frond]) * out
        way = outward[frond] * (np.cos(lift[frond]) + 0.25 * out)[..., None] * 0.85
        return trunk[-1] + length[..., None] * (
            way + UP * (np.sin(lift[frond]) - 0.62 * out)[..., None]
        )

    pick, out, side = random_table(f"leaflets {variant}", count, 3).T
    frond, out = (pick * fronds).astype(int), 0.15 + 0.85 * out
    across = np.cross(outward[frond], UP) * np.sign(side - 0.5)[:, None]
    axes = unit_vectors(
        across
        + outward[frond] * out[:, None] ** 2
        - UP * (1.5 - 0.5 * lift[frond] + 1.6 * (side % 0.1 * 10) ** 3)[:, None]
    )
    normals = unit_vectors(0.5 * outward[frond] + 0.5 * across + 0.7 * UP)
    ribs = on_frond(np.arange(fronds)[:, None], np.linspace(0, 1, 5))
    limbs = [
        _limbs(trunk[None], 0.009 + 0.007 * (1 - t.T) ** 4),
        _limbs(ribs, np.linspace(0.003, 0.0008, 5)),
    ]
    ambient = (0.55 + 0.45 * out) * (0.75 + 0.2 * lift[frond])
    return Plant(on_frond(frond, out) + 0.02 * axes, axes, normals, ambient, np.concatenate(limbs))


TREES = (
    Species(_conifer, 0.25, 60_000, (0.014, 0.0036), 0.8, 0.0135),
    Species(_broadleaf, 0.46, 60_000, (0.0115, 0.0085), 1.0, 0.02),
    Species(_palm, 0.5, 3000, (0.062, 0.0055), 0.25, 0.011),
    Species(_scrub, 0.55, 14_000, (0.036, 0.022), 1.0, 0.024),
    Species(_bare, 0.46, 9000, (0.075, 0.0014), 0.3, 0.006),
)
RADII = tuple(species.radius for species in TREES)
