"""Settlements as little groups of buildings, seen from the side like the hills round them."""

import numpy as np

from generator.arrays import Array
from generator.pictures.map.antique.pen import INK, pairs
from generator.pictures.map.marks import Shape

WALL, SHADOW, GROUND = "#f8f0d8", "#5a402858", 0.7
# From the back to the front: each one's kind, middle, half-width and eaves, in the symbol's radii.
HOUSE, TOWER, WALLS = "house", "tower", "walls"
SETTLEMENTS = {
    "city": (
        (TOWER, 0, 0.22, 1.15), (HOUSE, -0.42, 0.24, 0.62), (HOUSE, 0.42, 0.24, 0.7),
        (WALLS, 0, 0.7, 0.52), (TOWER, -0.8, 0.17, 0.8), (TOWER, 0.8, 0.17, 0.8),
    ),
    "town": ((TOWER, -0.1, 0.22, 1.05), (HOUSE, 0.52, 0.42, 0.55), (HOUSE, -0.56, 0.38, 0.45)),
    "village": ((HOUSE, 0.4, 0.52, 0.85), (HOUSE, -0.45, 0.48, 0.6)),
    "hamlet": ((HOUSE, 0, 0.55, 0.7),),
}  # fmt: skip
BOX = np.array([-1, -1 - 1j, 1 - 1j, 1, -1])
ARCH = np.array([-1, -1 - 0.7j, -1j, 1 - 0.7j, 1, -1])
ROOFS = {
    HOUSE: np.array([-1.15, -0.7 - 0.95j, 0.7 - 0.95j, 1.15, -1.15]),
    TOWER: np.array([-1.3, -2.7j, 1.3, -1.3]),
}


def settlement(kind: str, radius: float, roof: str) -> list[Shape]:
    shapes = []

    def add(outline: Array, fill: str, pen: float = 0.6) -> None:
        line = pairs(radius * (outline + 1j * GROUND))
        shapes.append(Shape("places", [line], INK * (pen > 0), pen, fill))

    for part, middle, half, eaves in SETTLEMENTS[kind]:
        front = middle + half * BOX.real + 1j * eaves * BOX.imag
        if part == WALLS:
            teeth = np.linspace(-half, half, 10).repeat(2)[1:-1]
            top = middle + teeth - 1j * (eaves - 0.12 * (np.arange(len(teeth)) // 2 % 2))
            front = np.concatenate([front[:1], top, front[3:]])
        add(front, WALL)
        add(middle + half * (0.7 + 0.3 * BOX.real) + 1j * eaves * BOX.imag, SHADOW, 0)
        if part in ROOFS:
            add(middle - 1j * eaves + half * ROOFS[part], roof)
        sill, tall = (0.62 * eaves, 0.22) if part == TOWER else (0, 0.6 * eaves)
        wide = min(0.24 * half + 0.02, 0.14)
        add(middle - 1j * sill + wide * ARCH.real + 1j * tall * ARCH.imag, INK, 0)
    return shapes
