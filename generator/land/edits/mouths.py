"""Carrying rivers on across ground that has risen out of the sea or a lake."""

import numpy as np

from generator.arrays import Array, Grid
from generator.erosion.routing import Flow
from generator.hydrology.courses import NO_PIECES, pieces_along
from generator.land.edits.channels import first_reach, wandering
from generator.land.edits.landforms import Site
from generator.land.edits.profiles import Streams
from generator.land.refined.drainage import WALL_M, walled_flow
from generator.numerics.lines import relaxed, resampled
from generator.numerics.patches import binomial


def _flow(site: Site, above_m: Grid, streams: Streams) -> Flow:
    """To open water, or to a river that leaves a lake which has been filled in."""
    is_first = np.ones(len(streams.below), bool)
    is_first[streams.below[~streams.is_last]] = False
    is_first &= streams.on(site.patch, site.water_levels_m) > 0
    is_open = above_m < 0
    if (is_open & (site.away_m > 0)).any():  # a pool that is left on the footprint is no way out
        above_m = np.where(site.away_m > 0, above_m, np.maximum(above_m, np.float32(0.01)))
    walled_m = np.where(is_open | (site.away_m < site.edit.blend), above_m, np.float32(WALL_M))
    walled_m[site.patch.cells_at(streams.south_m[is_first], streams.east_m[is_first])] = -1
    return walled_flow(walled_m, np.empty((2, 0), int), site.seeded.key("edit mouths"))


def prolonged(site: Site, above_m: Grid, streams: Streams) -> tuple[Streams, Array]:
    """The streams with new reaches from each mouth that is now dry, and those reaches' numbers.

    `above_m` is the height of the new ground above the water.
    """
    patch, own = site.patch, streams.pieces
    was_wet = binomial(site.heights_m < site.water_levels_m, 2) > 0
    is_blocked = streams.is_last & (
        streams.on(patch, was_wet & (above_m > np.maximum(site.heights_m - site.water_levels_m, 0)))
        > 0
    )
    mouths = np.flatnonzero(is_blocked & (streams.on(patch, site.away_m) < site.edit.blend))
    if not len(mouths):
        return streams, np.empty(0)
    flow = _flow(site, above_m, streams)
    rows, columns = patch.cells_at(streams.south_m, streams.east_m)
    added, onward, first = NO_PIECES, own.onward.copy(), first_reach(site.edit)
    taken = dict[int, tuple[Array, int]]()  # each cell's place on a new river, and its reach there
    for node in mouths[np.argsort(-own.area_km2[mouths // 2], kind="stable")]:
        way, piece = [int(rows[node] * patch.columns + columns[node])], node // 2
        while way[-1] not in taken and flow.receivers[way[-1]] != way[-1]:
            way.append(int(flow.receivers[way[-1]]))
        down, across = np.divmod(way[:1] + (way[1:] or way), patch.columns)
        line = np.array([across + patch.first_column, down + patch.first_row]) * patch.spacing_m
        line[:, 0] = streams.east_m[node], streams.south_m[node]
        line[:, -1], last = taken.get(way[-1], (line[:, -1], -1))
        line = resampled(relaxed(line, 2), patch.spacing_m / 3)
        line = relaxed(
            wandering(line, site.seeded, 2.5 * patch.spacing_m, 0.7 * patch.spacing_m), 2
        )
        sizes = [streams.level_m[node], own.depth_m[1, piece], own.half_width_m[1, piece]]
        line = np.vstack([line, np.repeat(np.c_[sizes], line.shape[1], 1)])
        new = pieces_along(line, first, own.stem[piece], own.area_km2[piece])
        onward[piece], new.onward[-1] = first, last
        steps = np.linspace(0, len(new.reach) - 1, len(way)).astype(int)
        taken = {cell: (line[:2, k], first + k) for cell, k in zip(way, steps, strict=True)} | taken
        added, first = added.joined(new), first + len(new.reach)
    return Streams(own._replace(onward=onward).joined(added)), added.reach
