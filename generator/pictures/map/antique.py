"""Ink on old paper: engraved hatching on shaded slopes, little trees, and lines along the shore."""

import math

import numpy as np

from generator.arrays import Array, Grid
from generator.jit import picture_inline, picture_kernel
from generator.numerics.hashing import mix32, unit
from generator.pictures.map.atlas import relief_light
from generator.pictures.map.strips import Inks, Strip, contour_ink, gradient_at, shore_at, store
from generator.vectors import clamp, mix, scaled, smoothstep

SEPIA_WASH, FOREST_WASH, SEA_WASH = (0.6, 0.45, 0.27), (0.66, 0.67, 0.45), (0.66, 0.72, 0.64)
HATCH_PENS, TREE_PENS = 6.5, 19.0  # the spacing of lines and of trees
SHORE_LINES = 7


@picture_kernel
def spread_distances(cells: Grid) -> None:
    """Turn zeros on land and large values at sea into distances from land (a chamfer transform)."""
    rows, columns = cells.shape
    for way in (1, -1):
        for i in range(1, rows):
            y = i if way > 0 else rows - 1 - i
            for j in range(columns):
                x = j if way > 0 else columns - 1 - j
                behind, ahead = min(max(x - way, 0), columns - 1), min(max(x + way, 0), columns - 1)
                straight = min(cells[y - way, x], cells[y, behind]) + 0.96
                slanting = min(cells[y - way, behind], cells[y - way, ahead]) + 1.37
                cells[y, x] = min(cells[y, x], straight, slanting)


@picture_inline
def _hatching(across: float, weight: float, pen: float) -> float:
    """Parallel lines that cover `weight` of the paper."""
    spacing = HATCH_PENS * pen
    from_line = abs((across / spacing) % 1.0 - 0.5) * spacing
    return clamp(weight * spacing / 2 - from_line + 0.5) * clamp(weight * spacing)


@picture_inline
def _tree(x: float, y: float, forest: float, pen: float) -> float:
    """A ring with a shaded side, somewhere in each cell of a staggered lattice."""
    size = TREE_PENS * pen
    row = math.floor(y / size)
    column = math.floor(x / size + 0.5 * (row & 1))
    bits = mix32(np.uint32(row * 7919 + column * 104729))
    dx = x - (column - 0.5 * (row & 1) + 0.3 + 0.4 * unit(bits)) * size
    dy = y - (row + 0.3 + 0.4 * unit(mix32(bits))) * size
    from_ring = abs(math.sqrt(dx * dx + dy * dy) - 0.21 * size)
    return clamp(pen * (0.6 + 2.2 * (dx + dy) / size) - from_ring + 0.5) * smoothstep(
        0.45, 0.6, forest
    )


@picture_kernel
def paint_antique(strip: Strip, inks: Inks, out: Array, first: int, stop: int) -> None:
    pen = max(inks.pen, 0.5)
    for y in range(first, stop):
        for x in range(out.shape[1]):
            height = np.float64(strip.heights[y + 1, x + 1])
            page_x, page_y = x + 0.5, y + strip.top + 0.5
            # This palette's tint holds no colour, but three other fields.
            forest, offshore, stain = strip.red[y, x], strip.green[y, x], strip.blue[y, x]
            east, south = gradient_at(strip.heights, y, x)
            inland, _, is_lake = shore_at(strip, y, x, east, south)
            paper = mix((0.95, 0.9, 0.77), (0.84, 0.73, 0.54), clamp(0.3 + 0.35 * stain))

            light = relief_light(east * inks.slope_scale, south * inks.slope_scale)
            shade = clamp(-0.8 * light - 0.25 * strip.broad_light[y, x])
            land = mix(mix(paper, FOREST_WASH, 0.45 * forest), SEPIA_WASH, 0.6 * shade)
            ink = _hatching(
                (page_x + page_y) * 0.707 + 2 * pen * stain, 0.5 * shade * shade + 0.1 * shade, pen
            )
            ink = max(ink, _hatching((page_x - page_y) * 0.707, 0.7 * clamp(shade - 0.6), pen))
            # Trees keep off broad shade only. Finer shade would cut them into pieces.
            wooded = forest * smoothstep(-0.6, -0.25, strip.broad_light[y, x])
            ink = max(ink, 0.75 * _tree(page_x, page_y, wooded, pen))
            ink = max(
                ink, 0.45 * contour_ink(height, east, south, inks), clamp(0.5 - strip.banks[y, x])
            )
            land = mix(land, inks.coastline, 0.85 * ink)

            # The lines along the shore lie farther apart, and fade, as they go out to sea.
            line = math.sqrt(max(offshore, 0.0) / (4 * pen))
            from_line = abs(line - math.floor(line + 0.5)) * 8 * pen * max(line, 0.5)
            ripple = clamp(0.5 * pen - from_line + 0.5) * smoothstep(SHORE_LINES, 0.0, line)
            if is_lake:
                ripple = 0.6 * _hatching(page_y, 0.18, pen)
            sea = mix(scaled(paper, 0.99), SEA_WASH, 0.2 + 0.4 * smoothstep(SHORE_LINES, 0.0, line))
            colour = mix(mix(sea, inks.coastline, 0.6 * ripple), land, clamp(inland + 0.5))
            store(out, y, x, mix(colour, inks.coastline, clamp(1.5 * pen - abs(inland) + 0.5)))
