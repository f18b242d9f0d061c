"""Sprites of trees, built from tufts of leaves, for `trees` to light and place.

A texel is a normal (right, up, towards the eye) times its ambient visibility, and an opacity.
Each tree is drawn from three pitches, with a mipmap of each (Williams 1983).
"""

import math
from functools import cache

import numpy as np

from generator.arrays import Array
from generator.jit import picture_kernel
from generator.pictures.scene.textures.patterns import random_table

SIDE, LEVELS = 128, 6
VARIANTS = 4  # of conifers, and then as many of broadleaves
PITCHES_DEG = (8, 35, 65)
SPAN = 1.12  # the side of a sprite, in heights of its tree
RADII = (0.23, 0.44)  # the crown's radius, for a conifer and a broadleaf
TUFTS = 900


def _conifer(variant: int) -> Array:
    """Rows of: position, normal, ambient visibility, radius. Heights run from −0.5 to 0.5."""
    up, turn, out, jitter = random_table(f"conifer {variant}", TUFTS, 4).T
    whorls, boughs = 11 + variant, 7
    whorl = np.floor((1 - np.sqrt(up)) * whorls)
    bough = np.floor(turn * boughs) + 0.37 * whorl
    angle = math.tau * bough / boughs + 0.35 * (jitter - 0.5)
    length = RADII[0] * (1 - whorl / whorls) ** 0.85 * (0.82 + 0.18 * np.sin(17 * bough + whorl))
    radius = length * np.sqrt(out)
    z = 0.92 * (whorl + 1) / whorls - 0.43 - 0.45 * radius - 0.04 * jitter
    x, y = np.cos(angle), np.sin(angle)
    ambient = (0.3 + 0.7 * out) * (0.62 + 0.38 * whorl / whorls)
    normal = 0.8 * x, 0.8 * y, 0.6 + 0 * x
    return np.column_stack([radius * x, radius * y, z, *normal, ambient, 0.011 + 0.06 * length])


def _on_sphere(name: str, count: int) -> Array:
    up, turn = random_table(name, count, 2).T
    z = 1.7 * up - 0.7
    ring = np.sqrt(1 - z * z)
    return np.column_stack([ring * np.cos(math.tau * turn), ring * np.sin(math.tau * turn), z])


def _broadleaf(variant: int) -> Array:
    boughs = _on_sphere(f"boughs {variant}", 18).repeat(TUFTS // 18, axis=0)
    leaves = _on_sphere(f"leaves {variant}", TUFTS)
    points = boughs * (0.27, 0.27, 0.3) + 0.145 * leaves + (0, 0, 0.01)
    normal = 0.6 * boughs + 0.6 * leaves + 0.3 * _on_sphere(f"twists {variant}", TUFTS)
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    outward = np.clip(np.linalg.norm(points, axis=1) / 0.4, 0, 1)
    ambient = outward**2 * (0.8 + 0.45 * points[:, 2])
    return np.column_stack([points, normal, ambient, np.full(TUFTS, 0.026)])


@picture_kernel
def _splat(tufts: Array, out: Array) -> None:
    """Rows of: right, up, nearness, normal, ambient visibility, radius; the nearest last."""
    for k in range(len(tufts)):
        x, y = (0.5 + tufts[k, 0] / SPAN) * SIDE, (0.5 - tufts[k, 1] / SPAN) * SIDE
        radius = tufts[k, 7] * SIDE / SPAN
        for row in range(max(int(y - radius), 1), min(int(y + radius) + 1, SIDE - 1)):
            for column in range(max(int(x - radius), 1), min(int(x + radius) + 1, SIDE - 1)):
                if (column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2 < radius * radius:
                    for axis in range(3):
                        out[row, column, axis] = tufts[k, 3 + axis] * tufts[k, 6]
                    out[row, column, 3] = 1.0


def _sprite(tufts: Array, pitch_deg: float) -> Array:
    level, down = math.cos(math.radians(pitch_deg)), math.sin(math.radians(pitch_deg))
    view = np.array([[1, 0, 0], [0, down, level], [0, -level, down]])
    trunk = np.array([(0, 0, z, 0, -1, 0, 0.2, 0.014) for z in np.linspace(-0.54, 0.2, 50)])
    tufts = np.concatenate([trunk, tufts])
    tufts[:, :3], tufts[:, 3:6] = tufts[:, :3] @ view.T, tufts[:, 3:6] @ view.T
    out = np.zeros((SIDE, SIDE, 4), np.float32)
    _splat(tufts[np.argsort(tufts[:, 2])], out)
    return out


@cache
def sprites() -> Array:
    """[sprite, row, column, 4]. Mip level k lies below the last, in a clear border a texel wide."""
    trees = [grow(variant) for grow in (_conifer, _broadleaf) for variant in range(VARIANTS)]
    level = np.array([_sprite(tufts, pitch) for tufts in trees for pitch in PITCHES_DEG])
    sheet = np.zeros((len(level), 2 * (SIDE + LEVELS), SIDE + 2, 4), np.float32)
    for k in range(LEVELS):
        side = SIDE >> k
        top = 2 * (SIDE - side + k) + 1
        sheet[:, top : top + side, 1 : side + 1] = level
        level = level[:, ::2] + level[:, 1::2]
        level = (level[:, :, ::2] + level[:, :, 1::2]) / 4
    return sheet
