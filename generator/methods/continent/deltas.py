"""Deltas: lobes of new ground at the mouths of the greatest rivers, and their distributaries."""

from typing import NamedTuple

import numpy as np
from numpy import float32

from generator.arrays import Array, Grid
from generator.land.refined.region import Region
from generator.methods.continent.country import Country
from generator.methods.continent.grading import Nodes, Roots, reaches_of
from generator.methods.continent.reaches import Reaches, chances_at, length
from generator.methods.continent.region import side_m
from generator.numerics.fields import smoothstep
from generator.numerics.patches import Patch

MOST_DELTAS = 4
LEAST_SHARE = 0.025  # of all the water that the land sheds
RADIUS = 0.036  # in sides of the land, if one river had it all
ARMS = (-0.42, -0.16, 0.1, 0.36)  # the tangents of half of their angles from the river's line
DELTA_M, DATUM_M = 5.0, -0.6
ARM_NUMBERS = 16  # the first of the levels' numbers that no level uses


class Delta(NamedTuple):
    apex_m: Array  # east and south
    seaward: Array
    radius_m: float


def deltas_of(region: Region, nodes: Nodes, inland_m: Grid, country: Country) -> list[Delta]:
    patch, mouths = region.patches[-1], np.flatnonzero(nodes.below[nodes.below] == nodes.below)
    mouths = mouths[nodes.below[mouths] != mouths]
    shares = nodes.flow_km2[mouths] / max(float(np.rint(nodes.flow_km2[mouths]).sum()), 1)
    shares *= country.ice.ravel()[nodes.points[mouths]] < 0.1
    deltas = []
    for k in np.argsort(-shares, kind="stable")[:MOST_DELTAS].tolist():
        apex_m = np.array([nodes.east_m[mouths[k]], nodes.south_m[mouths[k]]])
        radius_m = RADIUS * side_m(region) * float(np.sqrt(np.sqrt(shares[k])))
        ways = np.array(
            [(x, y) for x in range(-3, 4) for y in range(-3, 4) if 7 < x * x + y * y < 14]
        ).T
        ways = ways / length(*ways)
        offshore_m = -patch.at(inland_m, *(apex_m[:, None] + 1.5 * radius_m * ways)[::-1])
        if shares[k] > LEAST_SHARE and offshore_m.max() > 0.35 * radius_m:
            seaward = ways[:, offshore_m.argmax()]
            deltas.append(Delta(apex_m - 0.25 * radius_m * seaward, seaward, radius_m))
    return deltas


def lobes_m(region: Region, deltas: list[Delta]) -> Grid:
    """How far each point lies within a delta."""
    points = region.patches[-1].points
    within_m = np.full(points.shape, -side_m(region), float32)
    for apex_m, seaward, radius_m in deltas:
        east_m, south_m = apex_m + 0.4 * radius_m * seaward
        own_m = 0.75 * radius_m - points.distances_m(east_m, south_m)
        within_m = np.maximum(
            within_m, own_m + 0.3 * radius_m * region.noise("deltas", points, 0.45 * radius_m, 2)
        )
    return within_m


def silted(country: Country, within_m: Grid, spacing_m: float) -> Country:
    """The country, with the deltas' low and level ground in it."""
    share = smoothstep(-3 * spacing_m, -spacing_m / 2, within_m)
    own = {
        "ceiling_m": DELTA_M, "roughness": 2e-4, "steepness": 0.002, "incision_m": 0.3,
        "datum_m": DATUM_M, "raggedness": 0.8, "lakes": 0.0, "mesas_m": 0.0,
    }  # fmt: skip
    return country._replace(
        **{n: getattr(country, n) + share * (v - getattr(country, n)) for n, v in own.items()}
    )


def with_arms(
    region: Region, rivers: Reaches, deltas: list[Delta], inland_m: Grid, country: Country
) -> Reaches:
    """The rivers, and those that leave the largest at each delta's apex."""
    patch, trunks = region.patches[-1], rivers
    for number, (apex_m, (east, south), radius_m) in enumerate(deltas):
        is_near = (
            length(trunks.east_m[0] - apex_m[0], trunks.south_m[0] - apex_m[1]) < 0.4 * radius_m
        )
        trunk = int(
            np.argmax(
                trunks.flow_km2 * is_near * (trunks.flow_km2 > 0)
                + is_near * trunks.level_m[0] * trunks.flow_km2
            )
        )
        if not is_near[trunk] or trunks.level_m[0, trunk] <= 0:
            continue
        start_m = np.array([[trunks.east_m[0, trunk]], [trunks.south_m[0, trunk]]])
        for arm, tangent in enumerate(ARMS):
            cosine, sine = np.array([1 - tangent * tangent, 2 * tangent]) / (1 + tangent * tangent)
            way = np.array([[east * cosine - south * sine], [east * sine + south * cosine]])
            steps = np.arange(int(2.2 * radius_m / patch.spacing_m) + 2)
            line_m = start_m + way * patch.spacing_m * steps
            bow, sway = region.seeded.numbers(f"arm {number} {arm}", 2)
            out = np.minimum(steps * patch.spacing_m / radius_m, 1.3)
            line_m += (
                way[::-1]
                * [[-1], [1]]
                * radius_m
                * out
                * (1 - out)
                * (0.3 * bow + sway * (0.5 - out))
            )
            line_m += (
                0.4
                * patch.spacing_m
                * (steps > 0)
                * chances_at(region.seeded.key("arms"), *line_m)[:2]
            )
            is_out = patch.at(inland_m, *line_m[::-1]) < -patch.spacing_m
            line_m = line_m[:, : is_out.argmax() + 1]
            if (
                line_m.shape[1] > 1
                and patch.at(country.ceiling_m, *line_m[::-1]).max() < 20 * DELTA_M
            ):
                own = _arm(
                    patch, line_m, country, trunks.flow_km2[trunk] / 8, trunks.level_m[0, trunk]
                )
                offset = ARM_NUMBERS + len(ARMS) * number + arm << 34
                onward = np.where(own.onward > 0, own.onward + offset, 0)
                rivers = rivers.joined(
                    own._replace(along=own.along + offset, onward=onward, stem=own.stem + offset)
                )
    return rivers


def _arm(patch: Patch, line_m: Array, country: Country, flow_km2: float, level_m: float) -> Reaches:
    steps, flows_km2 = np.arange(count := line_m.shape[1]), np.full(count, flow_km2)
    nodes = Nodes(
        steps, np.minimum(steps + 1, count - 1), line_m[0], line_m[1], flows_km2, flows_km2
    )
    here = Country(*(patch.at(grid, *line_m[::-1]) for grid in country))
    arm = reaches_of(patch, nodes, Roots(*np.zeros((4, count))), here, np.zeros(count, bool))
    share = arm.upstream_m / arm.upstream_m.max()
    return arm._replace(level_m=DATUM_M + share * (level_m - DATUM_M), floor_m=2 * arm.half_width_m)
