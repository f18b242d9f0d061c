"""Repeating textures for all that is finer than the grid. Every landscape shares them.

A relief pattern's texel is its height, its two slopes and a tint. Each has a deviation near 1,
and features about FEATURE texels across. Shaders sum them at unrelated scales and angles, which
hides the repeats.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import picture_inline, picture_kernel
from generator.numerics.hashing import normal_grid, stream_key, uniform_grid
from generator.texels import packed
from generator.vectors import smoothstep

SIDE, FEATURE = 512, 16.0
BILLOW_SIDE = 64


class Patterns(NamedTuple):
    mottles: Array  # soft and alike in all directions
    crags: Array  # angular blocks with crevices between
    slabs: Array  # flat faces with steps between. Their slopes are those of the faces alone.
    rills: Array  # sharp ribs that run along the rows' axis, that is, downhill
    waves: Array
    pebbles: Array
    billows: Array  # a cube of cellular noise: each layer holds its own values and the next's


def random_table(name: str, count: int, each: int) -> Array:
    """A table of fixed random numbers from 0 to 1."""
    return (uniform_grid(stream_key("scene", name), 0, (count, each)) + 1) / 2


def _standardised(field: Array) -> Grid:
    return ((field - field.mean()) / field.std()).astype(np.float32)


def _noise(name: str, wavelength: float, stretch: float = 1, breadth: float = 0.45) -> Grid:
    """Noise of about one wavelength, in texels, drawn out down the rows by `stretch`."""
    down, across = np.fft.fftfreq(SIDE)[:, None] * stretch, np.fft.rfftfreq(SIDE)
    frequency = np.hypot(down, across).astype(np.float32) * wavelength + 1e-6
    spectrum = np.fft.rfft2(normal_grid(stream_key("scene", name), 0, (SIDE, SIDE)))
    passed = np.exp(-0.5 * (np.log(frequency) / breadth) ** 2) / frequency
    return _standardised(np.fft.irfft2(spectrum * passed))


def _warped(field: Grid, name: str, wavelength: float, amplitude: float) -> Grid:
    rows, columns = np.indices(field.shape)
    across = columns + amplitude * _noise(name, wavelength)
    left = np.floor(across).astype(int)
    here, beside = field[rows, left % SIDE], field[rows, (left + 1) % SIDE]
    return here + (beside - here) * (across - left)


def _relief(heights: Array, tint: Array) -> Array:
    heights = _standardised(heights)
    across, down = (np.roll(heights, -1, axis) - np.roll(heights, 1, axis) for axis in (1, 0))
    slope = np.hypot(across.std(), down.std())
    return packed(np.stack([heights, across / slope, down / slope, _standardised(tint)], axis=-1))


@picture_kernel
def _splat_blocks(blocks: Array, radius: float, heights: Grid, tints: Grid) -> None:
    """The top of a heap of skewed pyramids, each with its own tint."""
    extent = int(2.2 * radius)
    for k in range(len(blocks)):
        x, y = int(blocks[k, 0] * SIDE), int(blocks[k, 1] * SIDE)
        cosine, sine = math.cos(6.3 * blocks[k, 2]), math.sin(6.3 * blocks[k, 2])
        for dy in range(-extent, extent + 1):
            for dx in range(-extent, extent + 1):
                a, b = (dx * cosine + dy * sine) / radius, (dy * cosine - dx * sine) / radius
                fall = max(0.55 * a + 0.2 * b, -1.5 * a, 1.1 * b, -0.75 * b + 0.3 * a)
                height = radius * (0.8 * blocks[k, 3] - fall)
                row, column = (y + dy) % SIDE, (x + dx) % SIDE
                if height > heights[row, column]:
                    heights[row, column], tints[row, column] = height, blocks[k, 4]


def _crags() -> Array:
    heights, tints = np.full((SIDE, SIDE), -12, np.float32), np.zeros((SIDE, SIDE), np.float32)
    _splat_blocks(random_table("blocks", 2200, 5), 0.7 * FEATURE, heights, tints)
    heights, tints = (_warped(field, "bent blocks", 20, 1.2) for field in (heights, tints))
    rough = _standardised(heights) + 0.1 * _noise("grit", 6)
    beside = [np.roll(heights, step, axis) for step in (-1, 1) for axis in (0, 1)]
    creases = np.mean(beside, axis=0) - heights
    cracks = np.maximum(_standardised(creases), 0) * (1 + 0.6 * _noise("cracked", 40))
    return _relief(rough, _standardised(tints) + 0.3 * _noise("stains", 12) - 1.1 * cracks)


@picture_kernel
def _splat_slabs(slabs: Array, out: Array) -> None:
    """Parallelograms of all sizes, cut by two sets of joints. The proudest shows."""
    for k in range(len(slabs)):
        x, y, size = int(slabs[k, 0] * SIDE), int(slabs[k, 1] * SIDE), slabs[k, 2]
        across = FEATURE * (0.3 + 1.9 * size**5) * (0.7 + 0.6 * slabs[k, 3])
        down = across * (0.8 + 1.7 * slabs[k, 4])
        lean, dip = 0.6 * slabs[k, 5] - 0.22, 0.9 * slabs[k, 6] - 0.3
        east, south = 2 * slabs[k, 7] - 1, 1.6 * slabs[k, 8] - 0.8
        wide, tall = int(1.2 * (across + 0.4 * down)) + 1, int(1.2 * (down + 0.6 * across)) + 1
        for dy in range(-tall, tall + 1):
            for dx in range(-wide, wide + 1):
                a, b = (dx - lean * dy) / across, (dy - dip * dx) / down
                if max(abs(a), abs(b), 0.7 * abs(a + b * east)) < 1:
                    height = slabs[k, 9] + 0.25 * size + 0.012 * (east * dx + south * dy)
                    row, column = (y + dy) % SIDE, (x + dx) % SIDE
                    if height > out[row, column, 0]:
                        out[row, column, 0], out[row, column, 1] = height, east
                        out[row, column, 2], out[row, column, 3] = south, slabs[k, 10]


def _slabs() -> Array:
    faces = np.zeros((SIDE, SIDE, 4), np.float32)
    _splat_slabs(random_table("slabs", 1500, 11), faces)
    heights, east, south, tints = (
        _standardised(_warped(field, "bent blocks", 20, 0.6)) for field in np.moveaxis(faces, 2, 0)
    )
    beside = np.max([np.roll(heights, step, axis) for step in (-1, 1) for axis in (0, 1)], axis=0)
    cracks = np.minimum(2.5 * np.maximum(beside - heights - 0.12, 0), 1)
    return packed(
        np.stack([heights, east, south, 0.85 * tints - 1.9 * (cracks - cracks.mean())], axis=-1)
    )


@picture_kernel
def _splat_pebbles(pebbles: Array, heights: Grid, tints: Grid) -> None:
    """A bed of flattened domes. Most are small."""
    for k in range(len(pebbles)):
        x, y = int(pebbles[k, 0] * SIDE), int(pebbles[k, 1] * SIDE)
        cosine, sine = math.cos(6.3 * pebbles[k, 2]), math.sin(6.3 * pebbles[k, 2])
        radius = FEATURE * (0.3 + 0.9 * pebbles[k, 3] ** 4)
        for dy in range(-int(radius), int(radius) + 1):
            for dx in range(-int(radius), int(radius) + 1):
                a, b = dx * cosine + dy * sine, 1.4 * (dy * cosine - dx * sine)
                if a * a + b * b < radius * radius:
                    height = 0.55 * math.sqrt(radius * radius - a * a - b * b) + 2 * pebbles[k, 5]
                    row, column = (y + dy) % SIDE, (x + dx) % SIDE
                    if height > heights[row, column]:
                        heights[row, column], tints[row, column] = height, pebbles[k, 4]


def _pebbles() -> Array:
    heights, tints = np.zeros((2, SIDE, SIDE), np.float32)
    _splat_pebbles(random_table("pebbles", 4200, 6), heights, tints)
    return _relief(heights, tints)


def _rills() -> Array:
    ribs = -np.abs(_noise("ribs", 2.4 * FEATURE, 3.2)) + 0.45 * np.abs(_noise("runnels", 20, 2.6))
    ribs = _warped(ribs, "bent ribs", 34, 2.0)
    return _relief(ribs, _warped(_noise("streaks", 9, 6, 0.6), "bent ribs", 34, 1.2))


@picture_kernel
def _splat_balls(balls: Array, radius: float, out: Array) -> None:
    extent = int(1.3 * radius) + 1
    for k in range(len(balls)):
        z, y, x = balls[k, 0] * BILLOW_SIDE, balls[k, 1] * BILLOW_SIDE, balls[k, 2] * BILLOW_SIDE
        for i in range(int(z) - extent, int(z) + extent + 1):
            for j in range(int(y) - extent, int(y) + extent + 1):
                for n in range(int(x) - extent, int(x) + extent + 1):
                    depth = 1 - math.sqrt((i - z) ** 2 + (j - y) ** 2 + (n - x) ** 2) / radius
                    at = i % BILLOW_SIDE, j % BILLOW_SIDE, n % BILLOW_SIDE
                    out[at] = max(out[at], depth)


def _billows() -> Array:
    cube = np.zeros((BILLOW_SIDE,) * 3, np.float32)
    for across in 5, 11:
        layer = np.full_like(cube, -0.3)
        _splat_balls(random_table(f"puffs {across}", across**3, 3), BILLOW_SIDE / across, layer)
        cube += layer / across
    cube = _standardised(cube)
    return packed(np.stack([cube, np.roll(cube, -1, 0)] * 2, axis=-1).reshape(-1, BILLOW_SIDE, 4))


@cache
def patterns() -> Patterns:
    mottles = _relief(_noise("mottles", 1.3 * FEATURE, 1, 0.6), _noise("tints", FEATURE, 1, 0.7))
    waves = _relief(_noise("waves", FEATURE, 2.4, 0.4), _noise("foam", 0.7 * FEATURE, 1, 0.6))
    return Patterns(mottles, _crags(), _slabs(), _rills(), waves, _pebbles(), _billows())


@picture_inline
def lod_weight(feature_m: float, footprint_m: float) -> float:
    """1 for features that a pixel of this size can show, fading to 0 before they would alias."""
    return smoothstep(1.6 * footprint_m, 3.8 * footprint_m, feature_m)


@picture_inline
def rotated(x: float, y: float) -> tuple[float, float]:
    """A point turned by an angle that is no simple part of a circle."""
    return 0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y
