"""model.glb, in metres: X is east, Y up and Z south. The origin is the middle, at sea level."""

import io
import math
from typing import BinaryIO

import numpy as np

from generator.arrays import Array
from generator.exports.ground.texture import colour_texture
from generator.exports.models.gltf import Document
from generator.exports.models.mesh import Mesh, area_normals, simplify, unit
from generator.exports.source import Source
from generator.land.terrain import Terrain
from generator.work import stage

TOLERANCE = 1 / 4000  # of the land's relief
TEXTURE_WIDTHS = (512, 1024, 2048, 4096)
SEA_BLOCKS = 64  # across the land. The sea's surface covers each that has any sea in it.
WATER = {
    "alphaMode": "BLEND",
    "pbrMetallicRoughness": {
        "baseColorFactor": [0.015, 0.09, 0.17, 0.6],
        "metallicFactor": 0,
        "roughnessFactor": 0.25,
    },
}


def _texture_jpeg(terrain: Terrain) -> bytes:
    wanted = 2 * (max(terrain.heights_m.shape) - 1)  # rivers are narrower than the grid's cells
    width = next((width for width in TEXTURE_WIDTHS if width >= wanted), TEXTURE_WIDTHS[-1])
    jpeg = io.BytesIO()
    colour_texture(terrain, width).save(jpeg, "JPEG", quality=90, subsampling=0)
    return jpeg.getvalue()


def _corner_m(terrain: Terrain) -> tuple[float, float]:
    """X and Z of the north-west corner. The middle of the whole land is the origin."""
    (east_m, south_m), (width_m, depth_m) = terrain.origin_m, terrain.land.size_m
    return east_m - width_m / 2, south_m - depth_m / 2


def _vertex_normals(positions: Array, triangles: Array) -> Array:
    of_corners = np.repeat(area_normals(positions[triangles]), 3, axis=0)
    return unit(np.column_stack([np.bincount(triangles.ravel(), axis) for axis in of_corners.T]))


def _add_land(document: Document, terrain: Terrain, surface: Mesh, jpeg: bytes) -> None:
    east, north, up = surface.vertices_m.T
    west_m, north_m = _corner_m(terrain)
    positions = np.column_stack([west_m + east, up, north_m + terrain.depth_m - north])
    colour = {"baseColorTexture": {"index": document.add_texture(jpeg)}, "metallicFactor": 0}
    document.add_object(
        "Land",
        surface.triangles,
        {"pbrMetallicRoughness": colour},
        POSITION=positions,
        NORMAL=_vertex_normals(positions, surface.triangles),
        TEXCOORD_0=np.column_stack([east / terrain.width_m, 1 - north / terrain.depth_m]),
    )


def _runs(is_wet: Array, rows: Array, columns: Array, level_m: float) -> Array:
    """A sheet for each run of wet cells, which lie between these rows and columns of the grid."""
    changes = np.diff(is_wet.astype(np.int8), prepend=0, append=0)
    (row, west), east = np.nonzero(changes == 1), np.nonzero(changes == -1)[1]
    edges = columns[west], columns[east], rows[row], rows[row + 1]
    return np.column_stack([*edges, np.full(len(row), level_m)])


def _any_corner(is_wet: Array) -> Array:
    """The cells with a corner under water, so that the water's edge is hidden in the bank."""
    return is_wet[:-1, :-1] | is_wet[:-1, 1:] | is_wet[1:, :-1] | is_wet[1:, 1:]


def _water_sheets(terrain: Terrain) -> Array:
    """Rows of (west, east, north, south) in grid cells, with the level in metres."""
    is_sea = _any_corner(terrain.coast_m < 0)
    block = math.ceil(is_sea.shape[1] / SEA_BLOCKS)
    lines = [np.append(np.arange(0, count, block), count) for count in is_sea.shape]
    for axis, starts in enumerate(lines):
        is_sea = np.logical_or.reduceat(is_sea, starts[:-1], axis)
    sheets = [_runs(is_sea, lines[0], lines[1], 0)]
    for lake in terrain.whole_lakes:
        corner = lake.points.min(axis=0) - 1
        is_lake = np.zeros(np.ptp(lake.points, axis=0) + 3, bool)
        is_lake[tuple((lake.points - corner).T)] = True
        rows, columns = (corner[axis] + np.arange(is_lake.shape[axis]) for axis in (0, 1))
        sheets.append(_runs(_any_corner(is_lake), rows, columns, lake.level_m))
    return np.concatenate(sheets)


def _add_water(document: Document, terrain: Terrain) -> None:
    if not len(sheets := _water_sheets(terrain)):
        return
    east = sheets[:, [0, 1, 1, 0]].ravel() * terrain.spacing_m + _corner_m(terrain)[0]
    south = sheets[:, [3, 3, 2, 2]].ravel() * terrain.spacing_m + _corner_m(terrain)[1]
    positions = np.column_stack([east, np.repeat(sheets[:, 4], 4), south])
    triangles = 4 * np.arange(len(sheets))[:, None] + (0, 1, 2, 0, 2, 3)
    upward = np.broadcast_to((0, 1, 0), positions.shape)
    document.add_object("Water", triangles, WATER, POSITION=positions, NORMAL=upward)


def write_glb(source: Source, out: BinaryIO) -> None:
    terrain, document = source.terrain_for("model.glb"), Document()
    with stage("Simplifying the mesh", 0.0, 0.65):
        tolerance_m = TOLERANCE * (terrain.highest_m - terrain.lowest_m)
        surface = simplify(terrain.heights_m, terrain.spacing_m, tolerance_m)
    with stage("Painting the ground", 0.65, 0.95):
        _add_land(document, terrain, surface, _texture_jpeg(terrain))
    _add_water(document, terrain)
    error_m = math.ceil(surface.error_m * 1000 + 1) / 1000
    extras = {"permalink": source.permalink, "max_error_m": error_m}
    if terrain is not source.terrain:
        extras["sea_depth_m"] = -terrain.height_range_m[0]
    document.write(out, extras)
