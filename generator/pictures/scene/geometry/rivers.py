"""Rivers narrower than a cell, drawn sharply from a texture of the grid's size.

A texel holds the vector to the nearest river's middle. Unlike a distance, that vector can be
interpolated across the river without losing it.
"""

import math

import numpy as np

from generator.arrays import Array
from generator.ground.banks import river_segments
from generator.hydrology.courses import COVERED, Pieces
from generator.jit import picture_inline, picture_kernel
from generator.numerics.patches import Patch
from generator.pictures.scene.geometry.clipmap import Cell, read

BEYOND_BANK = 2.5  # how far from the water vectors are stored, in cells
STEPS_PER_CELL = 16  # so a byte holds 8 cells either way
WIDEST = 4.0  # half-width, in cells
WIDEST_PAINTED = 1.3  # likewise, of a river with a channel. A wider one is water in that channel.
FAR = 255
BANK = 1.5  # the breadth of a bank, in half-widths of its river
SPRAY_M = 15.0  # and the least beside a fall
STEEPEST, BROADEST_M = 1.5, 60.0  # the most slope and half-width that are told apart


@picture_kernel
def _stamp(segments: Array, out: Array) -> None:
    rows, columns = out.shape[0], out.shape[1]
    for k in range(len(segments)):
        y0, x0, half_width = segments[k, 0], segments[k, 1], min(segments[k, 4], WIDEST)
        dy, dx, radius = segments[k, 2] - y0, segments[k, 3] - x0, half_width + BEYOND_BANK
        top, left = int(y0 + min(dy, 0) - radius), int(x0 + min(dx, 0) - radius)
        for y in range(max(top, 0), min(int(y0 + max(dy, 0) + radius) + 2, rows)):
            for x in range(max(left, 0), min(int(x0 + max(dx, 0) + radius) + 2, columns)):
                t = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy + 1e-12)
                t = min(max(t, 0.0), 1.0)
                east, south = x0 + t * dx - x, y0 + t * dy - y
                away = math.sqrt(east * east + south * south)
                if away < radius and 2 * STEPS_PER_CELL * away < out[y, x, 2]:
                    out[y, x, 0] = int(128.5 + STEPS_PER_CELL * east)
                    out[y, x, 1] = int(128.5 + STEPS_PER_CELL * south)
                    out[y, x, 2] = int(2 * STEPS_PER_CELL * away)
                    out[y, x, 3] = int(FAR * math.sqrt(half_width / WIDEST))


def river_texture(patch: Patch, rivers: Pieces) -> Array:
    is_painted = (rivers.half_width_m[1] < WIDEST_PAINTED * patch.spacing_m) | (
        rivers.depth_m[1] == 0
    )
    segments = river_segments(
        rivers.chosen(is_painted & (rivers.passage != COVERED)), patch.spacing_m
    )
    corner = patch.first_row, patch.first_column
    texture = np.full((*patch.shape, 4), FAR, np.uint8)
    _stamp(segments - (*corner, *corner, 0), texture)
    return texture


@picture_inline
def river_at(rivers: Array, cell: Cell) -> tuple[float, float]:
    """The metres to the middle of the nearest river, and its half-width."""
    east, south, away, width = read(rivers, cell)
    if away > FAR - 1:
        return 1e9, 0.0
    near = math.sqrt((east - 128) ** 2 + (south - 128) ** 2) / STEPS_PER_CELL
    # Midway between two rivers the vectors cancel, and only the plain distance tells the truth.
    away = max(near, away / (2 * STEPS_PER_CELL) - 0.6)
    return cell.size_m * away, cell.size_m * WIDEST * (width / FAR) ** 2


@picture_kernel
def _stamp_flows(segments: Array, slopes: Array, cell_m: float, out: Array) -> None:
    rows, columns = out.shape[0], out.shape[1]
    for k in range(len(segments)):
        y0, x0, half_width = segments[k, 0], segments[k, 1], segments[k, 4]
        dy, dx, bank = segments[k, 2] - y0, segments[k, 3] - x0, max(BANK * half_width, 2.0)
        bank = max(bank, SPRAY_M * min(2.5 * slopes[k], 1.0) / cell_m)
        radius, per_length = half_width + bank, 1 / (dx * dx + dy * dy + 1e-12)
        top, left = int(y0 + min(dy, 0) - radius), int(x0 + min(dx, 0) - radius)
        steepness = int(FAR * math.sqrt(min(slopes[k] / STEEPEST, 1.0)))
        size = int(FAR * math.sqrt(min(half_width * cell_m / BROADEST_M, 1.0)))
        for y in range(max(top, 0), min(int(y0 + max(dy, 0) + radius) + 2, rows)):
            for x in range(max(left, 0), min(int(x0 + max(dx, 0) + radius) + 2, columns)):
                t = min(max(((x - x0) * dx + (y - y0) * dy) * per_length, 0.0), 1.0)
                away = math.sqrt((x0 + t * dx - x) ** 2 + (y0 + t * dy - y) ** 2) - half_width
                nearness = 0.5 * FAR * (1 - away / (bank if away > 0 else half_width))
                if nearness > out[y, x, 0]:
                    out[y, x, 0], out[y, x, 1], out[y, x, 2] = int(nearness), steepness, size


def flow_texture(patch: Patch, rivers: Pieces) -> Array:
    """What `flow_at` reads, for rivers of every width."""
    rivers = rivers.chosen(rivers.passage != COVERED)
    runs_m = np.hypot(*(np.diff(ends, axis=0)[0] for ends in (rivers.east_m, rivers.south_m)))
    slopes = np.abs(rivers.level_m[0] - rivers.level_m[1]) / (runs_m + 1e-6)
    corner, texture = (patch.first_row, patch.first_column), np.zeros((*patch.shape, 4), np.uint8)
    segments = river_segments(rivers, patch.spacing_m, 1e-3) - (*corner, *corner, 0)
    _stamp_flows(segments, slopes, float(patch.spacing_m), texture)
    return texture


@picture_inline
def flow_at(flows: Array, cell: Cell) -> tuple[float, float, float]:
    """The nearness of a river, its slope and its half-width.

    Nearness is 1 in its middle, 0 at its edge, and −1 beyond its banks.
    """
    nearness, steepness, size, _ = read(flows, cell)
    return 2 * nearness / FAR - 1, STEEPEST * (steepness / FAR) ** 2, BROADEST_M * (size / FAR) ** 2
