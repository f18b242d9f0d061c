"""Triangles for all that stands near the camera: trees, bushes, grass and stones."""

import math
from collections.abc import Iterable
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.pictures.scene.stands import BOULDER, GRASS, PEBBLE
from generator.pictures.scene.textures.patterns import random_table
from generator.pictures.scene.vegetation.plants import TREES, UP, VARIANTS, scattered, unit_vectors

LEAF, WOOD, STONE, BLADE, PETAL = range(5)
BLADES, TUFTS, PATCH_RADIUS = 420, 34, 1.25  # in one patch of grass; the last in its heights
PETALS_EVERY = 22  # blades
SPLITS = {BOULDER: 4, PEBBLE: 1}  # how often each face of an icosahedron is quartered
CLEAVAGES = 21

TRIANGLE = np.dtype(
    [
        ("corners", "f4", (3, 3)),
        ("normals", "f4", (3, 3)),
        ("ambient", "f4", 3),
        ("tint", "f4"),
        ("material", "i4"),
    ]
)
MODEL = np.dtype(
    [
        *((name, "i8") for name in ("start", "solids", "leaves")),
        *((name, "f8") for name in ("radius", "leaf", "stretch")),
    ]
)


class Models(NamedTuple):
    table: Array  # by kind and variant
    triangles: Array  # each model's solid ones, and then its leaves


def _triangles(
    corners: Array,
    normals: Array,
    ambient: Array | float,
    material: Array | int,
    tint: Array | float = 0,
) -> Array:
    triangles = np.empty(len(corners), TRIANGLE)
    for name, values in zip(
        TRIANGLE.names or (), (corners, normals, ambient, tint, material), strict=True
    ):
        triangles[name] = values
    return triangles


def _wood(limbs: Array) -> Array:
    """Each limb is a tapering prism."""
    parts = []
    for group, sides in (limbs[limbs[:, 6] > 0.005], 8), (limbs[limbs[:, 6] <= 0.005], 3):
        way = unit_vectors(group[:, 3:6] - group[:, :3])
        first = unit_vectors(np.cross(way, (0.8, 0.6, 0.01)))
        angles = (math.tau / sides * np.arange(sides + 1))[:, None, None]
        normals = first * np.cos(angles) + np.cross(way, first) * np.sin(angles)
        low, high = group[:, :3] + normals * group[:, 6:7], group[:, 3:6] + normals * group[:, 7:]

        def faces(a: Array, b: Array) -> Array:
            return (
                np.stack([a[:-1], a[1:], b[1:], a[:-1], b[1:], b[:-1]], 2)
                .swapaxes(0, 1)
                .reshape(-1, 3, 3)
            )

        parts.append(_triangles(faces(low, high), faces(normals, normals), 0.5, WOOD))
    return np.concatenate(parts)


def _tree(kind: int, variant: int) -> tuple[Array, Array]:
    species = TREES[kind]
    plant, (length, width) = species.grow(variant, species.leaves), species.leaf
    facing = plant.normals + 0.8 * scattered("facing", species.leaves)
    aside = unit_vectors(np.cross(plant.axes, facing)) * (width / 2)
    base = plant.middles - plant.axes * (length / 3)
    corners = np.stack([base - aside, base + aside, base + plant.axes * length], 1)
    tint = random_table("leaf tints", species.leaves, 1)[:, 0] - 0.5
    leaves = _triangles(corners, plant.normals[:, None], plant.ambient[:, None], LEAF, tint)
    return _wood(plant.limbs), leaves


def _grass(variant: int) -> Array:
    """Each blade arches over in three triangles. Some end in a seed head or a flower."""
    far, turn, vigour = random_table(f"tufts {variant}", TUFTS, 3).T
    roots = (
        PATCH_RADIUS * np.sqrt(far)[:, None] * np.c_[np.cos(7 * turn), np.sin(7 * turn), 0 * turn]
    )
    pick, size, lean, tint = random_table(f"blades {variant}", BLADES, 4).T
    tuft, way = (pick * TUFTS).astype(int), scattered(f"leans {variant}", BLADES) * (1, 1, 0)
    is_stalk = np.arange(BLADES) % PETALS_EVERY == PETALS_EVERY - 1
    height = np.where(is_stalk, 0.8 + 0.5 * size, (0.3 + 0.55 * size) * (0.5 + 0.7 * vigour[tuft]))[
        :, None
    ]
    lean = np.where(is_stalk, 0.15, 0.2 + 1.25 * lean**1.6)[:, None] * (
        way + np.array([0.25, 0.1, 0])
    )
    root = roots[tuft] + 0.16 * way - 0.05 * UP
    knee, tip = root + height * (0.62 * UP + 0.3 * lean), root + height * (UP + lean)
    tip[:, 2] -= 0.45 * height[:, 0] * (lean * lean).sum(axis=1)
    aside = (
        unit_vectors(np.cross(way + 0.5 * way[::-1], UP))
        * np.where(is_stalk, 0.0035, 0.008)[:, None]
    )
    corners = np.stack([
        root - aside, root + aside, knee + aside, knee + aside, knee - aside, root - aside,
        knee - aside, knee + aside, tip,
    ], 1).reshape(-1, 3, 3, 3)  # fmt: skip
    corners[is_stalk, 0] = np.stack([root - aside, root + aside, tip], 1)[is_stalk]
    petals = 0.017 * np.array(
        [[[-1, 0, 0], [1, 0, 0.3], [0, 0.4, 1.2]], [[0, -1, 0.6], [0, 1, 0.5], [0.3, 0, -0.6]]]
    )
    corners[is_stalk, 1:] = tip[is_stalk, None, None] + petals
    materials = np.where(is_stalk[:, None] & (np.arange(3) > 0), PETAL, BLADE).ravel()
    normals = unit_vectors(UP + 0.75 * way).repeat(3, 0)[:, None]
    faces = corners.reshape(-1, 3, 3)
    return _triangles(
        faces,
        normals,
        (0.3 + 1.25 * faces[..., 2]).clip(0.3, 1),
        materials,
        tint.repeat(3) - 0.5,
    )


@cache
def _sphere(splits: int) -> Array:
    golden = (1 + math.sqrt(5)) / 2
    points = [np.roll((0, a, b * golden), n) for a in (-1, 1) for b in (-1, 1) for n in range(3)]
    trios = np.array(list(combinations(points, 3)))
    faces = unit_vectors(
        trios[np.linalg.norm(trios - np.roll(trios, 1, 1), axis=2).max(axis=1) < 2.1]
    )
    for _ in range(splits):
        a, b, c = faces.swapaxes(0, 1)
        ab, bc, ca = unit_vectors(faces + np.roll(faces, -1, 1)).swapaxes(0, 1)
        faces = np.concatenate(
            [np.stack(face, 1) for face in ((a, ab, ca), (b, bc, ab), (c, ca, bc), (ab, bc, ca))]
        )
    return faces


def _stone(kind: int, variant: int) -> Array:
    """A ball cut by planes, with its edges worn. It is about a unit across, and partly buried."""
    ways = _sphere(SPLITS[kind])
    planes = scattered(f"cleavage {variant}", CLEAVAGES) / (
        0.62 + 0.4 * random_table(f"cuts {variant}", CLEAVAGES, 1)
    )
    cuts = np.maximum(ways @ planes.T, 0) ** (sharpness := (45, 110, 70, 140)[variant])
    worn = 0.72**sharpness
    radii = (cuts.sum(axis=2, keepdims=True) + worn) ** (-1 / sharpness)
    normals = unit_vectors(cuts @ unit_vectors(planes) + worn * ways)
    squash = np.array([0.62, 0.46, 0.3 + 0.035 * variant])
    corners = 0.85 * ways * radii * squash + 0.02 * UP
    ambient = (0.35 + 2.6 * corners[..., 2]).clip(0.25, 1)
    return _triangles(corners, unit_vectors(normals / squash), ambient, STONE)[
        corners[..., 2].max(axis=1) > -0.15
    ]


@cache
def _model(kind: int, variant: int) -> tuple[Array, tuple[float, ...]]:
    if kind == GRASS:
        return (blades := _grass(variant)), (0, len(blades), PATCH_RADIUS + 1, 0.045, 0.0)
    if kind in SPLITS:
        return (faces := _stone(kind, variant)), (len(faces), 0, 0.75, 1.0, 1.0)
    species, (wood, leaves) = TREES[kind], _tree(kind, variant)
    sizes = species.radius + 0.25, math.sqrt(math.prod(species.leaf) / 2), species.stretch
    return np.concatenate([wood, leaves]), (len(wood), len(leaves), *sizes)


def models_of(kinds: Iterable[int]) -> Models:
    table, parts = np.zeros((PEBBLE + 1, VARIANTS), MODEL), [np.empty(0, TRIANGLE)]
    for kind in kinds:
        for variant in range(VARIANTS):
            triangles, traits = _model(kind, variant)
            table[kind, variant] = sum(map(len, parts)), *traits
            parts.append(triangles)
    return Models(table, np.concatenate([part.view(np.uint8) for part in parts]).view(TRIANGLE))
