"""model.stl: a closed solid in millimetres. X is east, Y north and Z up, from the printer's bed."""

import struct
from typing import BinaryIO

import numpy as np

from generator.arrays import Array
from generator.exports.ground.relief import exaggeration_of
from generator.exports.models.mesh import area_normals, simplify, unit
from generator.exports.source import Source
from generator.land.land import above_sea_floor
from generator.work import stage

TOLERANCE_MM = 0.01  # finer than a resin printer's layers
HEADER_BYTES = 80
FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])


def _rim(vertices: Array) -> Array:
    """The vertices on the border, in anticlockwise order."""
    plan = vertices[:, :2]
    far = plan.max(axis=0)
    border = vertices[((plan == 0) | (plan == far)).any(axis=1)]
    east, north = (border[:, :2] - far / 2).T
    return border[np.argsort(np.arctan2(north, east))]


def _walls_and_base(rim: Array) -> Array:
    """The base is a fan, with a triangle under each panel of wall: every edge has its twin."""
    foot = rim * (1, 1, 0)
    next_rim, next_foot = np.roll(rim, -1, axis=0), np.roll(foot, -1, axis=0)
    centre = np.broadcast_to(foot.max(axis=0) / 2, foot.shape)
    kinds = (foot, next_foot, next_rim), (foot, next_rim, rim), (centre, next_foot, foot)
    return np.concatenate([np.stack(corners, axis=1) for corners in kinds])


def write_stl(source: Source, out: BinaryIO) -> None:
    recipe, terrain = source.recipe, source.terrain_for("model.stl")
    heights_m = terrain.heights_m
    if recipe.print_water == "level":
        heights_m = above_sea_floor(heights_m, terrain.water_levels_m)
        for lake in terrain.lakes:
            heights_m[tuple(lake.points.T)] = lake.level_m
    across = recipe.print_width / max(terrain.width_m, terrain.depth_m)  # millimetres for a metre
    exaggeration = exaggeration_of(recipe, source.relief)
    upward = across * exaggeration
    with stage("Simplifying the mesh", 0.0, 0.9):
        surface = simplify(heights_m, terrain.spacing_m, TOLERANCE_MM / upward)
    sea_mm = recipe.print_base - surface.vertices_m[:, 2].min() * upward
    top = surface.vertices_m * (across, across, upward) + (0, 0, sea_mm)
    corners = np.concatenate([top[surface.triangles], _walls_and_base(_rim(top))])

    facets = np.zeros(len(corners), FACET)
    facets["corners"] = corners
    facets["normal"] = unit(area_normals(facets["corners"].astype(np.float64)))  # as it is reread
    limit = "" if terrain is source.terrain else f", sea {-terrain.height_range_m[0]:.0f} m"
    header = (
        f"Skerry; mm; 1:{1000 / across:.0f}; sea at Z={sea_mm:.4f}; "
        f"error {surface.error_m * upward + 0.0001:.4f} "  # rounded up
        f"(x{exaggeration:g}{limit})"
    )
    out.write(header.encode()[:HEADER_BYTES].ljust(HEADER_BYTES) + struct.pack("<I", len(facets)))
    out.write(facets.tobytes())
