"""Plates, and the belts along their edges.

A plate is a Voronoi cell, read through a warp, that drifts. Where two close, the lighter one rises
in a range, with a plateau behind it, or in an arc of islands. Where two part, a rift opens. The
edges of an older set of plates are left as worn uplands.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.land.refined.region import Region
from generator.land.refined.scatter import sites_near
from generator.methods.continent.region import side_m
from generator.numerics.fields import smoothstep
from generator.numerics.filters import blur

# Lengths here are in sides of the land.
PLATE, OLD_PLATE = 0.5, 0.42  # from one's middle to the next one's
BEND, BEND_BY = 0.34, 0.13
TAPER = 0.07  # over which a belt dies out beyond the end of its edge
FOLD = 0.028  # from one crest of a range to the next
DRIFTS = 12  # of so many sets of drifts, the one that does most to the land is taken
SHORTEST_EDGE = 0.04


class Belts(NamedTuple):
    """Each is a share from 0 to about 1, on the region's coarsest grid."""

    continental: Grid
    ranges: Grid
    plateaus: Grid
    forelands: Grid  # pressed down in front of a range
    arcs: Grid  # where volcanoes stand
    trenches: Grid
    rifts: Grid
    shoulders: Grid  # of rifts, and of coasts that once were rifts
    uplands: Grid


class Edge(NamedTuple):
    plates: tuple[int, int]
    middle: Array
    normal: Array  # from the first plate to the second
    span: tuple[float, float]  # of its ends, along it from the middle

    def frame(self, east: Grid, south: Grid) -> tuple[Grid, Grid]:
        """How far each point lies into the first plate, and how fully it is abreast of the edge."""
        (x, y), (east_of, south_of) = self.normal.tolist(), self.middle.tolist()
        east, south = east - east_of, south - south_of
        along = south * x - east * y
        within = np.minimum(along - self.span[0], self.span[1] - along)
        return -(east * x + south * y), smoothstep(-TAPER, 0.5 * TAPER, within)

    @property
    def centre(self) -> Array:
        return self.middle + sum(self.span) / 2 * np.array([-self.normal[1], self.normal[0]])


def _edges(sites: Array, reach: Array) -> list[Edge]:
    """The edges of the sites' Voronoi cells that come within `reach` of the land's middle."""
    edges = []
    for pair in combinations(range(len(sites)), 2):
        first, second = sites[list(pair)]
        middle, (x, y) = (first + second) / 2, second - first
        length = np.sqrt(x * x + y * y)
        x, y = x / length, y / length
        east, south = (np.delete(sites, pair, 0) - middle).T
        along = south * x - east * y
        limits = (east * east + south * south - length * length / 4) / (2 * along + 1e-12)
        span = float(limits[along < 0].max(initial=-1)), float(limits[along >= 0].min(initial=1))
        edge = Edge(pair, middle, np.array([x, y]), span)
        if span[1] - span[0] > SHORTEST_EDGE and (np.abs(edge.centre) < reach).all():
            edges.append(edge)
    return edges


def _bell(across: Grid, middle: float, half_width: Grid | float) -> Grid:
    away = (across - middle) / half_width
    near = np.maximum(1 - away * away, 0)
    return near * near


def _plates(region: Region, name: str, size: float) -> tuple[Array, Array, Grid, Grid]:
    """The plates' sites and chances, and the warped place of each point, from the land's middle."""
    points, side = region.patches[0].points, side_m(region)
    sites = sites_near(region.seeded.key(name), points, size * side, side / 2, 1 + 2 * DRIFTS)
    shift = size * np.array(region.seeded.numbers(f"{name} shift", 2))
    places = (np.column_stack(sites[:2]) - np.divide(region.size_m, 2)) / side
    x, y = region.seeded.direction(f"{name} turn")
    places = shift + np.column_stack([x, y] * places[:, :1] + [-y, x] * places[:, 1:]).T
    is_near = (np.abs(places) < np.divide(region.size_m, 2 * side) + 1.3 * size).all(axis=1)
    east, south = (
        metres / float32(side)
        + BEND_BY * region.noise(f"{name} {axis}", points, BEND * side, 5, 0.38)
        for axis, metres in enumerate(region.from_middle(points))
    )
    return places[is_near], sites.chances[:, is_near], east, south


def _closings(edges: list[Edge], chances: Array, is_light: Array, half: Array) -> Array:
    """How fast the plates close at each edge: at most 1, and negative where they part."""
    drifts = chances[1:].reshape(DRIFTS, 2, -1) - 0.5
    first, second = np.array([edge.plates for edge in edges]).T
    moves = (drifts[..., first] - drifts[..., second]) * np.array([e.normal for e in edges]).T
    closings = moves[:, 0] + moves[:, 1]
    is_inside = np.array([(np.abs(edge.centre) < 0.8 * half).all() for edge in edges])
    lengths = np.array([min(edge.span[1] - edge.span[0], 0.4) for edge in edges]) * is_inside
    on_land = lengths * (0.1 + (is_light[first] | is_light[second]))
    inland = lengths * (is_light[first] & is_light[second])
    scores = (closings * on_land).max(axis=1) + 0.5 * (-closings * inland).max(axis=1)
    chosen = closings[np.argmax(scores + 0.3 * np.sort(closings * on_land)[:, -2])]
    return np.clip(chosen / max(chosen[np.argmax(chosen * on_land)], 0.1), -1, 1)


def _uplands(region: Region) -> Grid:
    sites, chances, east, south = _plates(region, "old plates", OLD_PLATE)
    points, side, uplands = region.patches[0].points, side_m(region), np.zeros_like(east)
    broad = 1 + 0.9 * region.noise("upland widths", points, 0.14 * side, 2)
    for edge in _edges(sites, np.divide(region.size_m, 2 * side) + 0.1):
        if (strength := float(chances[0, edge.plates[0]] + chances[1, edge.plates[1]]) - 0.95) > 0:
            across, abreast = edge.frame(east, south)
            folded = 0.8 + 0.2 * _wave(across / (0.7 * FOLD) + 2 * broad)
            belt = min(0.4 + strength, 1) * abreast * _bell(across, 0, 0.06 * broad) * folded
            uplands = np.maximum(uplands, belt)
    return uplands


def _wave(turns: Grid) -> Grid:
    return 2 * smoothstep(0, 0.5, np.abs(turns - np.floor(turns) - 0.5)) - 1


def belts_of(region: Region, outline: Grid) -> Belts:
    """`outline` is positive where the land is wanted."""
    patch, side = region.patches[0], side_m(region)
    sites, chances, east, south = _plates(region, "plates", PLATE)
    squares = [(east - x) * (east - x) + (south - y) * (south - y) for x, y in sites.tolist()]
    nearest, half = np.argmin(squares, axis=0), np.divide(region.size_m, 2 * side)
    wanted = np.bincount(nearest[outline > 0], minlength=len(sites))
    is_light = (
        wanted / (np.bincount(nearest.ravel(), minlength=len(sites)) + 1) > 0.15 + 0.4 * chances[0]
    )
    is_light[np.argmax(wanted)] = True

    def noise(stream: str, cell: float) -> Grid:
        return region.noise(stream, patch.points, cell * side, 2)

    vigour, broad, phase = (
        1 + 0.45 * noise("vigour", 0.13),
        1 + 0.6 * noise("widths", 0.17),
        noise("folds", 0.1),
    )
    behind = smoothstep(-0.2, 0.4, noise("plateaus", 0.3))
    belts = {name: np.zeros_like(east) for name in Belts._fields[1:-1]}
    edges = _edges(sites, half + 0.15)
    for edge, closing in zip(
        edges, _closings(edges, chances, is_light, half).tolist(), strict=True
    ):
        across, abreast = edge.frame(east, south)
        one, other = ((bool(is_light[n]), chances[0, n]) for n in edge.plates)
        across = across if one > other else -across  # now towards the plate that rides on top
        rate, light = abreast * vigour * float(np.sqrt(abs(closing))), one[0] + other[0]
        folded = 0.8 + 0.2 * _wave(across / FOLD + 1.6 * phase)
        own: dict[str, Grid] = {}
        if closing > 0.1 and light:
            crest = 0.01 if light == 2 else 0.04
            own["ranges"] = folded * _bell(across, crest, (0.035 + 0.03 * closing) * broad)
            own["plateaus"] = (
                behind * closing * np.minimum(2.2 * _bell(across, crest + 0.075, 0.1 * broad), 1)
            )
            own["forelands"] = _bell(across, -0.09, 0.09)
        if closing > 0.1 and light < 2:
            own["arcs"] = _bell(across, 0.035 if light else 0.02, 0.022)
            own["trenches"] = _bell(across, -0.03, 0.022)
        if closing < -0.15 and light == 2:
            own["rifts"] = _bell(across, 0, 0.02 * broad)
            own["shoulders"] = _bell(across, 0, 0.11 * broad)
        elif closing < -0.15 and light:
            own["shoulders"] = 0.7 * _bell(across, 0.06, 0.07 * broad)
        for name, belt in own.items():
            belts[name] = np.maximum(belts[name], rate * belt)
    continental = blur(is_light[nearest].astype(float32), 0.03 * side / patch.spacing_m)
    return Belts(continental, **belts, uplands=_uplands(region))
