"""What the engines' importers take, as their source code has it."""

import math

UNITY_LEAST_SIDE, GODOT_LEAST_SIDE = 33, 65
TERRAIN_TOOLS_MOST_HEIGHT_M = 10_000
TERRAIN3D_SPACINGS_M = (0.25, 100.0)
HTERRAIN_REACH = 2000  # its dialog takes no height beyond this, up or down


def binary_side(columns: int, tiles_across: int, least: int) -> int:
    """The smallest 2ⁿ + 1 points a tile that lose no detail."""
    cells = math.ceil((columns - 1) / tiles_across)
    return max(least, 2 ** (cells - 1).bit_length() + 1)


def terrain3d_scale(spacing_m: float) -> float:
    """The scale nearest to life size at which Terrain3D takes a grid's spacing."""
    least_m, most_m = TERRAIN3D_SPACINGS_M
    return min(max(spacing_m, least_m), most_m) / spacing_m
