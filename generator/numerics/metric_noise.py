"""Gradient noise with its wavelength in metres, exact to the centimetre across 400 km."""

import numpy as np
from numpy import float32, int32

from generator.arrays import Array, Grid
from generator.jit import exact_kernel
from generator.numerics.noise import ONE, UNIT_RANGE, along_lattice_row, fade, lattice_of
from generator.numerics.patches import Points
from generator.numerics.seeded import SeededNoise
from generator.work import in_bands

Warp = tuple[Grid, Grid]  # metres east and south, by which each point is moved before it is read
NO_WARP = np.zeros((1, 1), float32)


@exact_kernel
def _add_octave(
    key: np.uint64, axes: Array, amplitude: float32, south_m: Array, east_m: Array,
    warp_east: Grid, warp_south: Grid, out: Grid, first: int, stop: int,
) -> None:  # fmt: skip
    salt, shift_x, shift_y = lattice_of(key, 0)
    xx, xy, yx, yy = axes[0], axes[1], axes[2], axes[3]
    still = np.zeros(east_m.size, float32)
    for row in range(first, stop):
        line, row_m = out[row], south_m[row]
        eastward = warp_east[row] if warp_east.size > 1 else still
        southward = warp_south[row] if warp_east.size > 1 else still
        for i in range(line.size):
            east, south = east_m[i] + eastward[i], row_m + southward[i]
            x, y = east * xx + south * xy + shift_x, east * yx + south * yy + shift_y
            cell_x, cell_y = np.floor(x), np.floor(y)
            dx, dy = float32(x - cell_x), float32(y - cell_y)
            above = along_lattice_row(salt, int32(cell_x), int32(cell_y), dx, dy)
            below = along_lattice_row(salt, int32(cell_x), int32(cell_y + 1.0), dx, dy - ONE)
            line[i] += amplitude * (above + fade(dy) * (below - above))


def metric_noise(
    seeded: SeededNoise,
    stream: str,
    points: Points,
    cell_m: float,
    octaves: int = 1,
    gain: float = 0.5,
    *,
    along: tuple[float, float] = (1.0, 0.0),
    stretch: float = 1.0,
    warp: Warp = (NO_WARP, NO_WARP),
) -> Grid:
    """From about −1 to 1, with a deviation of 0.35. A hill and a hollow lie about `cell_m` apart.

    Features are `stretch` times as long in the direction `along`, a unit vector east and south.
    """
    out, amplitude = np.zeros(points.shape, float32), float(UNIT_RANGE)
    for octave in range(octaves):
        name = f"{stream} {octave}"
        # Each octave's lattice is turned its own way, so that none shows.
        cosine, sine = seeded.direction(name)
        ax, ay, bx, by = along[0] / stretch, along[1] / stretch, -along[1], along[0]
        turned = [
            cosine * ax - sine * bx, cosine * ay - sine * by,
            sine * ax + cosine * bx, sine * ay + cosine * by,
        ]  # fmt: skip
        arguments = seeded.key(name), np.array(turned) / cell_m, float32(amplitude), *points[:2]
        in_bands(_add_octave, len(out), *arguments, *warp, out)
        cell_m, amplitude = cell_m / 2, amplitude * gain
    return out


def metric_warp(
    seeded: SeededNoise, stream: str, points: Points, cell_m: float, amplitude_m: float, octaves: int = 2
) -> Warp:
    east, south = (
        float32(amplitude_m) * metric_noise(seeded, f"{stream} {axis}", points, cell_m, octaves)
        for axis in ("east", "south")
    )
    return east, south
