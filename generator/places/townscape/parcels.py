"""Convex parcels: cells of a lattice, divided into fields, and cut back from what is in the way.

A ring is an array of complex points, east plus i times south, that runs clockwise on a map.
"""

import cmath
import math

import numpy as np

from generator.arrays import Array
from generator.jit import exact_kernel

LEAST_M2, LEAST_BREADTH_M = 700.0, 14.0
NARROW_M, HALVED_M2 = 9.0, 3600.0  # what strays less is a line; a smaller parcel is not halved


@exact_kernel
def clipped(ring: Array, through: complex, normal: complex) -> Array:
    """The part of a ring that lies behind a line."""
    out, count = np.empty(len(ring) + 1, np.complex128), 0
    for k in range(len(ring)):
        start, end = ring[k], ring[(k + 1) % len(ring)]
        a, b = ((start - through) / normal).real, ((end - through) / normal).real
        if a < -1e-6 and count < len(out):
            out[count], count = start, count + 1
        if (a < -1e-6) != (b < -1e-6) and count < len(out):
            out[count], count = start + (end - start) * min(max(a / (a - b), 0.0), 1.0), count + 1
    return out[:count]


@exact_kernel
def area_m2(ring: Array) -> float:
    twice = 0.0
    for k in range(1, len(ring) - 1):
        twice += ((ring[k] - ring[0]).conjugate() * (ring[k + 1] - ring[0])).imag
    return twice / 2


@exact_kernel
def _span(ring: Array, axis: complex) -> tuple[float, float]:
    low, high = math.inf, -math.inf
    for point in ring:
        low, high = min(low, (point / axis).real), max(high, (point / axis).real)
    return low, high


@exact_kernel
def cell_of(seeds: Array, own: complex, reach_m: float) -> Array:
    """The ground that is nearer to one seed than to any other."""
    ring = own + reach_m * np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])
    for other in seeds:
        if other != own:
            ring = clipped(ring, (own + other) / 2, other - own)
    return ring


@exact_kernel
def divided(ring: Array, axis: complex, field_m2: float, chances: Array) -> list[Array]:
    """Fields of about an area, which are longer along an axis than across it."""
    fields, waiting, drawn = [ring][:0], [ring], 0
    while waiting:
        part, drawn = waiting.pop(), (drawn + 3) % (len(chances) - 3)
        if area_m2(part) < field_m2 * (0.7 + 1.5 * chances[drawn]):
            fields.append(part)
            continue
        along, across = _span(part, axis), _span(part, 1j * axis)
        is_long = along[1] - along[0] > 1.6 * (across[1] - across[0])
        normal, (low, high) = (axis, along) if is_long else (1j * axis, across)
        through = part.mean() + normal * (high - low) * 0.3 * (chances[drawn + 1] - 0.5)
        normal *= cmath.rect(1.0, 0.22 * (chances[drawn + 2] - 0.5))
        waiting.append(clipped(part, through, normal))
        waiting.append(clipped(part, through, -normal))
    return fields


@exact_kernel
def _is_worth_keeping(ring: Array) -> bool:
    area, girth = area_m2(ring), 0.0
    for k in range(len(ring)):
        girth += abs(ring[k] - ring[k - 1])
    return area > LEAST_M2 and 3 * area > LEAST_BREADTH_M * girth


@exact_kernel
def _touching(ring: Array, spots: Array, radii: Array, among: Array) -> Array:
    found, count = np.empty(len(among), np.int64), 0
    north, south = _span(ring, 1j)
    inward = np.empty(len(ring), np.complex128)
    for k in range(len(ring)):
        edge = ring[k] - ring[k - 1]
        inward[k] = (1j * edge).conjugate() / (abs(edge) + 1e-12)
    for i in among:
        is_near = north - radii[i] < spots[i].imag < south + radii[i]
        for k in range(len(ring) if is_near else 0):
            is_near &= ((spots[i] - ring[k]) * inward[k]).real > 0.01 - radii[i]
        if is_near:
            found[count], count = i, count + 1
    return found[:count]


@exact_kernel
def _behind(ring: Array, spots: Array, radii: Array, normal: complex) -> Array:
    """The part of a ring that lies behind all of some discs."""
    nearest = math.inf
    for i in range(len(spots)):
        nearest = min(nearest, ((spots[i] - ring[0]) / normal).real - radii[i])
    return clipped(ring, ring[0] + nearest * normal, normal)


@exact_kernel
def trimmed(ring: Array, spots: Array, radii: Array, widest_m: float) -> list[Array]:
    """What is left of a field beside some discs, which are in order from west to east.

    Discs in a line, as a road's are, part it in two. Otherwise one cut may leave most of it, or
    else it is halved, and each half is tried again.
    """
    west, east = _span(ring, 1 + 0j)
    bounds = np.searchsorted(spots.real, np.array([west - widest_m, east + widest_m]))
    kept, waiting = [ring][:0], [(ring, np.arange(bounds[0], bounds[1]))]
    while waiting:
        part, among = waiting.pop()
        if not _is_worth_keeping(part):
            continue
        among = _touching(part, spots, radii, among)
        if not len(among):
            kept.append(part)
            continue
        near, sizes, area = spots[among], radii[among], area_m2(part)
        moment = ((near - near.mean()) ** 2).sum()
        along = cmath.rect(1.0, cmath.phase(moment) / 2)
        low, high = _span(near, 1j * along)
        sides = [_behind(part, near, sizes, 1j * along), _behind(part, near, sizes, -1j * along)]
        left, best = area_m2(sides[0]) + area_m2(sides[1]), sides[0]
        for k in range(len(part) + 12):
            edge = (
                part[k] - part[k - 1] if k < len(part) else along * cmath.rect(1.0, k * math.pi / 6)
            )
            if abs(edge) > 1e-3:
                other = _behind(part, near, sizes, -1j * edge / abs(edge))
                best = other if area_m2(other) > area_m2(best) else best
        is_small = area < HALVED_M2
        if area_m2(best) > (left if is_small or high - low < NARROW_M else 0.82 * area) - 1:
            sides = [best]
        elif not (is_small or high - low < NARROW_M or left > 0.82 * area):
            edges = part - np.roll(part, 1)
            axis = edges[np.abs(edges).argmax()]
            axis /= abs(axis)
            (a, b), (c, d) = _span(part, axis), _span(part, 1j * axis)
            axis, middle = axis if b - a > d - c else 1j * axis, part.mean()
            waiting.append((clipped(part, middle, axis), among))
            waiting.append((clipped(part, middle, -axis), among))
            continue
        for side in sides:
            if _is_worth_keeping(side):
                kept.append(side)
    return kept
