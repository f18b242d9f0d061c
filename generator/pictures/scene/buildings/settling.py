"""Adds to a scene all that people have built within sight of its camera."""

from collections.abc import Sequence

import numpy as np

from generator.arrays import Array
from generator.pictures.scene.buildings.farms import pieces_of, plan_of, planted_in
from generator.pictures.scene.buildings.houses import (
    STONE,
    boat_solids,
    boxes,
    bridge_solids,
    building_solids,
)
from generator.pictures.scene.camera import Optics
from generator.pictures.scene.geometry.detail_levels import bearings_in_view
from generator.pictures.scene.geometry.probing import heights_at
from generator.pictures.scene.geometry.solids import solids_of
from generator.pictures.scene.scene import Scene
from generator.places.built import BUILDINGS, Built
from generator.places.townscape.footprints import footprints

SIGHT_M, BEHIND_M = 14_000, 300  # the latter for shadows that fall into the picture
SIGHT_POINTS, SIGHT_STEPS, TALLEST_M = 5, 24, 50  # along a box, and on the way to each point
SMALL_PARTS_M = 0.6  # chimneys, merlons and field walls end where a pixel is broader
DRY_WALL_M, DRY_WALL_PIECE_M = 1.2, 6.0  # the former is its height
LAMP = (1.0, 0.45, 0.13)
LAMPLIGHT = 26.0  # a window's radiance after dark, beside the light on level ground


def box_in_view(scene: Scene, views: Sequence[Optics]) -> Array:
    """West, north, east and south, on the whole land."""
    clipmap, (x, y, z) = scene.clipmap, views[0].eye
    if clipmap.is_block:
        return np.tile(clipmap.origin, 2) + np.array([0, 0, clipmap.width_m, clipmap.depth_m])
    spans = np.hstack(
        [max(SIGHT_M, min(2 * z, 2 * SIGHT_M)) * bearings_in_view(optics) for optics in views]
    )
    spans = np.hstack([spans, [[-BEHIND_M, BEHIND_M]] * 2]) + np.c_[np.add((x, y), clipmap.origin)]
    return np.append(spans.min(axis=1), spans.max(axis=1))


def is_in_sight(scene: Scene, optics: Optics, box_m: Array) -> bool:
    """Whether any of a box on the land may show: it is in the frame, and no hill hides it all."""
    box_m, (*eye, z) = box_m - scene.clipmap.origin, optics.eye
    if (np.abs(np.clip(eye, *box_m) - eye) < BEHIND_M).all():
        return True
    x, y = (grid.ravel() for grid in np.meshgrid(*np.linspace(box_m[0], box_m[1], SIGHT_POINTS).T))
    east, south, slack_m = (
        x - eye[0],
        y - eye[1],
        float(np.ptp(box_m, axis=0).max()) / (SIGHT_POINTS - 1),
    )
    tops_m = heights_at(scene.clipmap, x, y) + TALLEST_M + 0.15 * slack_m
    ahead, aside = (
        axis[0] * east + axis[1] * south + axis[2] * (tops_m - z)
        for axis in (optics.forward, optics.right)
    )
    is_framed = np.abs(aside) < ahead * optics.width / (2 * optics.focal) + 2 * slack_m
    shares = np.linspace(0.03, 0.9, SIGHT_STEPS)[:, None]
    between_m = heights_at(scene.clipmap, eye[0] + shares * east, eye[1] + shares * south)
    return bool((is_framed & (between_m < z + shares * (tops_m - z)).all(axis=0)).any())


def _from_corner(built: Built, origin: Array) -> Built:
    buildings, boats = built.buildings.copy(), built.boats.copy()
    for things in buildings, boats:
        things["east_m"] -= origin[0]
        things["south_m"] -= origin[1]
    return built._replace(
        buildings=buildings, boats=boats,
        ways=[way._replace(line_m=way.line_m - origin) for way in built.ways],
        bridges=[bridge._replace(ends_m=bridge.ends_m - (*origin, 0)) for bridge in built.bridges],
        fields=[field._replace(outline_m=field.outline_m - origin) for field in built.fields],
        hedges=[hedge._replace(line_m=hedge.line_m - origin) for hedge in built.hedges],
    )  # fmt: skip


def _grounded(scene: Scene, buildings: Array) -> Array:
    """Far ground is drawn coarsely, so each building is set on the ground as it is drawn."""
    lowest_m = heights_at(scene.clipmap, *np.moveaxis(footprints(buildings), 2, 0)).min(axis=1)
    lift_m = (lowest_m - buildings["foot_m"]) * (buildings["kind"] != BUILDINGS.index("jetty"))
    buildings["foot_m"] += lift_m
    buildings["floor_m"] += lift_m
    return buildings


def _dry_walls(scene: Scene, built: Built, eye: Array, near_m: float) -> Array:
    pieces, _ = pieces_of([h.line_m for h in built.hedges if h.kind == "wall"], DRY_WALL_PIECE_M)
    x, y, east, south = pieces[np.hypot(*(pieces[:, :2] - eye).T) < near_m].T
    start_m, end_m = heights_at(scene.clipmap, x, y), heights_at(scene.clipmap, x + east, y + south)
    run_m, top_m = np.hypot(east, south) + 1e-3, (start_m + end_m) / 2 + DRY_WALL_M
    return boxes(
        x + east / 2, y + south / 2, np.degrees(np.arctan2(east, -south)),
        half_length=run_m / 2 + 0.1,
        half_width=0.35, bottom=top_m - 3, eaves=top_m, top=top_m, floor=top_m - 3,
        grade=(end_m - start_m) / run_m, wall=0.7 * np.array(STONE), roof=0.8 * np.array(STONE),
    )  # fmt: skip


def settled(scene: Scene, built: Built, box_m: Array, optics: Optics, season: str) -> Scene:
    origin, eye, light = np.array(scene.clipmap.origin), np.array(optics.eye[:2]), scene.light
    planted = planted_in(built, scene.materials, eye + origin, 1 / optics.focal) - (*origin, 0, 0)
    built, near_m = _from_corner(built, origin), SMALL_PARTS_M * optics.focal
    buildings = _grounded(scene, built.buildings)
    is_near = np.hypot(buildings["east_m"] - eye[0], buildings["south_m"] - eye[1]) < 2 * near_m
    is_afloat = built.boats["level_m"] <= max(scene.season.ice_line_m, 0)  # and not frozen in
    solids = [
        *building_solids(buildings, is_near), *bridge_solids(built.bridges),
        *boat_solids(built.boats[is_afloat]), _dry_walls(scene, built, eye, near_m),
    ]  # fmt: skip
    darkness = max(light.night, 0.35 * (light.disc == 0))
    on_ground = light.skylight[1] + light.sunlight[1] * max(light.sun[2], 0.0)
    red, green, blue = (LAMPLIGHT * darkness * on_ground * part for part in LAMP)
    return scene._replace(
        plan=plan_of(built, box_m - np.tile(origin, 2), scene.materials, season),
        solids=solids_of(np.concatenate(solids), optics.eye, optics.curvature),
        planted=np.ascontiguousarray(planted), lamplight=(float(red), float(green), float(blue)),
    )  # fmt: skip
