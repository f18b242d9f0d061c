"""One settlement, laid out from its seat, the ground round it and the roads that reach it."""

import numpy as np

from generator.caches import remembered
from generator.places.boxes import widened
from generator.places.built import BOAT, BUILDING, Built
from generator.places.townscape import landmarks, waterfront
from generator.places.townscape.focus import Focus
from generator.places.townscape.highways import bridges_along, highways_in, soundings
from generator.places.townscape.houses import build_farmstead, build_houses
from generator.places.townscape.plot import Plot, patch_of
from generator.places.townscape.shire import REACHES_M, Seat, land_under, seats_in
from generator.places.townscape.streets import grow_streets, lay_high_street, prune_streets
from generator.recipe.recipe import Recipe


def _neighbours(recipe: Recipe, seat: Seat) -> list[Seat]:
    """Those whose reach meets its own. Of two on one spot, the first by id is built."""
    return [
        other
        for kind, reach_m in REACHES_M.items()
        for other in seats_in(recipe, kind, widened(seat.line_m, reach_m + REACHES_M[seat.kind]))
        if other.id != seat.id and (other[2:] != seat[2:] or other.id < seat.id)
    ]


def _lay_out(plot: Plot) -> None:
    if not plot.frontages:
        lay_high_street(plot)
    shores = waterfront.shores_of(plot)
    shore_m = plot.distances_m(shores, waterfront.SHORE_REACH_M)
    if plot.kind != "hamlet":
        landmarks.lay_square(plot)
    waterfront.build_jetties(plot, shores)
    plot.spread_out(shore_m)
    if plot.kind != "hamlet":
        landmarks.build_hall(plot, plot.middle, plot.kind)
    if plot.kind == "city":
        landmarks.build_keep(plot)
    if shores and plot.kind != "hamlet":
        waterfront.lay_quays(plot, shore_m)
    if plot.kind == "city" and plot.happens(landmarks.WALLED):
        landmarks.build_wall(plot)
    landmarks.build_parish_halls(
        plot, {"city": 3, "town": int(plot.happens(0.5))}.get(plot.kind, 0)
    )
    first = len(plot.ways)
    grow_streets(plot)
    build_houses(plot)
    prune_streets(plot, first)


@remembered
def settlement_at(recipe: Recipe, land: Recipe, seat: Seat) -> Built:
    """All that is built in one settlement. Its ways are its own streets, without the roads."""
    near = Focus(widened(seat.line_m, REACHES_M[seat.kind]), None)
    roads = highways_in(recipe, land, near, also=patch_of(seat))[0]
    plot = Plot(land_under(land), seat, _neighbours(recipe, seat))
    for way in roads:
        for line in plot.stretches(way.line_m):
            plot.pave(line, way.width_m)
    if seat.kind == "farm":
        build_farmstead(plot)
    else:
        _lay_out(plot)
    bridges = [
        bridge
        for way in plot.ways
        if not plot.is_dry_along(way.line_m)
        for bridge in bridges_along(
            soundings(way.line_m, plot.patch, plot.ground, plot.streams), way.width_m
        )
    ]
    buildings, boats = np.array(plot.buildings, BUILDING), np.array(plot.boats, BOAT)
    return Built(buildings, boats, plot.ways, bridges, plot.fields, plot.hedges)
