"""A street along the shore, jetties out from it, and boats moored beside those."""

import contourpy
import numpy as np

from generator.arrays import Array
from generator.numerics.filters import box_mean
from generator.places.townscape.lots import HOUSE, YARD
from generator.places.townscape.plot import CELL_M, Plot, bearing_of, corners, unit
from generator.places.townscape.streets import join_up

JETTIES = {"city": 7, "town": 4, "village": 2, "hamlet": 1}
QUAY_M, SHORE_REACH_M, JETTIES_APART_M = 13.0, 90.0, 34.0
DECK_M, DRAUGHT_M, HIGHEST_BANK_M, OPEN_WATER_M = 1.2, 0.4, 4.5, 60
BEAM = 0.32  # of a boat's length


def _contours(grid: Array, level: float) -> list[Array]:
    lines = contourpy.contour_generator(z=grid, line_type="Separate").lines(level)
    return [CELL_M * (np.asarray(line) @ (1, 1j)) for line in lines]


def shores_of(plot: Plot) -> list[Array]:
    """The edges of the water that is too broad to be only a stream."""
    if not plot.is_wet.any():
        return []
    lines = _contours(box_mean(plot.is_wet.astype(np.float32), 7), 0.5)
    return [line[::2] for line in lines if len(line) > 30]


def lay_quays(plot: Plot, shore_m: Array) -> None:
    for line in _contours(box_mean(shore_m, 5), QUAY_M):
        plot.add_lane(line[::2], 5.0)


def _depth_m(plot: Plot, z: complex) -> float:
    return plot.at(plot.ground.water_levels_m, z) - plot.at(plot.heights_m, z)


def _moor(plot: Plot, z: complex, u: complex, length_m: float) -> None:
    beam_m = BEAM * length_m
    is_afloat = all(_depth_m(plot, c) > DRAUGHT_M for c in [z, *corners(z, u, length_m, beam_m)])
    if is_afloat and plot.at(plot.is_own, z) and plot.lots.met(z, u, length_m, beam_m) < 0:
        plot.lots.claim(z, u, length_m, beam_m, YARD)
        at, level_m = z + plot.corner, plot.at(plot.ground.water_levels_m, z)
        bits = plot.chance.getrandbits(32)
        plot.boats.append((at.real, at.imag, bearing_of(u), length_m, level_m, bits))


def _jetty(plot: Plot, shore: complex, out: complex) -> complex | None:
    """Put up a jetty from the dry bank to water deep enough for a boat, and give its landing."""
    if not all(plot.at(plot.is_wet, shore + out * m) for m in range(8, OPEN_WATER_M, 4)):
        return None
    if (out / unit(shore - plot.middle)).real < -0.5:  # the far shore
        return None
    level_m = plot.at(plot.ground.water_levels_m, shore + 12 * out)
    backs = (shore - out * m for m in range(-4, 13))
    root = next((z for z in backs if _depth_m(plot, z) < -0.3), None)
    if root is None or plot.at(plot.heights_m, shore - 10 * out) > level_m + HIGHEST_BANK_M:
        return None
    is_port = plot.kind in ("city", "town")
    length_m, width_m = plot.between(20, 46 if is_port else 28), 3.6 if is_port else 2.4
    while length_m < OPEN_WATER_M and _depth_m(plot, root + out * (length_m - 8)) < DRAUGHT_M:
        length_m += 4
    z, tip = root + out * length_m / 2, root + out * length_m
    if plot.at(plot.banks_m, root) < 0 or plot.at(plot.banks_m, root - 6 * out) < 0:
        return None
    if plot.lots.met(z, out, length_m, width_m) >= 0 or not plot.at(plot.is_own, tip):
        return None
    bed_m = min(plot.at(plot.heights_m, root + out * m) for m in range(int(length_m) + 1))
    plot.lots.claim(z, out, length_m, width_m, HOUSE)
    plot.record("jetty", "timber", z, out, length_m, width_m, bed_m - 0.5, level_m + DECK_M, 0, 0)
    for side in 1j * out, -1j * out:
        back_m = 0.0
        while back_m < length_m - 8:
            boat_m = plot.between(11, 18) if is_port and plot.happens(0.35) else plot.between(5, 9)
            berth = tip - out * (back_m + boat_m / 2) + side * (width_m + BEAM * boat_m + 1) / 2
            if plot.happens(0.65):
                _moor(plot, berth, out * plot.chance.choice((1, -1)), boat_m)
            back_m += boat_m + 1.5
    if plot.happens(0.6):
        anchorage = tip + out * complex(plot.between(15, 60), plot.between(-25, 25))
        _moor(plot, anchorage, unit(1 + plot.between(0.2, 0.7) * 1j), plot.between(7, 16))
    return root - 3 * out


def build_jetties(plot: Plot, shores: list[Array]) -> None:
    """Put up jetties side by side, on the nearest shore that can have one."""
    spots = [
        (complex(z), unit(complex(after - before)))
        for line in shores
        for before, z, after in zip(line, line[2:], line[4:], strict=False)
        if plot.at(plot.is_own, z)
    ]
    roots = list[complex]()
    for z, along in sorted(spots, key=lambda spot: abs(spot[0] - plot.middle)):
        aways_m = [abs(z - root) for root in roots]
        if len(roots) == JETTIES[plot.kind]:
            break
        if not roots or JETTIES_APART_M < min(aways_m) < 3 * JETTIES_APART_M:
            found = _jetty(plot, z, 1j * along) or _jetty(plot, z, -1j * along)
            roots += [found] if found else []
    if roots:
        join_up(plot, roots[0])
