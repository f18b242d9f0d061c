"""A rough look at the ground in view, by which the weather is placed.

It has a grid of its own, so that a preview and the finished picture have the same sky.
"""

import math
from typing import NamedTuple

import numpy as np

from generator.arrays import Array, Grid
from generator.land.terrain import Terrain
from generator.numerics.patches import Patch, Points
from generator.pictures.scene.camera import Camera, Optics, Standpoint

RAYS, STEPS = 24, 110  # across and down the picture, and along each
RANGE_CELLS, NEAREST_CELLS, COARSEST_M = 96, 1.5, 256
LANDMARKS, LEAST_RELIEF_M = 24, 40.0


class Prospect(NamedTuple):
    landmarks_m: Array  # rows of (x, y, z): its summit, and then points all over it
    floor_m: float
    relief_m: float
    hits: Array  # rows of (x, y, z, distance)
    eye_m: float  # the camera's height
    top_m: float  # of any ground near, in view or not


def _headings(optics: Optics, across: float, up: float) -> Array:
    shares = np.linspace(-1, 1, RAYS)
    aside, above = np.meshgrid(across * shares, up * shares)
    headings = optics.forward + np.outer(aside, optics.right) + np.outer(above, optics.up)
    return headings / np.linalg.norm(headings, axis=1, keepdims=True)


def _surface(terrain: Terrain, places_m: Array, cell_m: float) -> tuple[Grid, float]:
    """The height of the ground or water at each (x, y), and its highest point round them."""
    east_m, south_m = (np.array([axis.min(), axis.max()]) for axis in places_m.T)
    patch = Patch.round(Points(south_m, east_m, cell_m), cell_m, 2)
    ground = terrain.country_at(patch.points)
    surface_m = ground.surface_m
    columns, rows = np.rint(places_m.T / cell_m).astype(int)
    return surface_m[rows - patch.first_row, columns - patch.first_column], float(surface_m.max())


def prospect_of(
    terrain: Terrain, camera: Camera | Standpoint, optics: Optics, frame: tuple[float, float]
) -> Prospect:
    """`frame` is the tangents of half the field of view."""
    cell_m = min(2.0 ** round(math.log2(terrain.land.size_m[0] / RANGE_CELLS)), COARSEST_M)
    distances_m = cell_m * np.geomspace(NEAREST_CELLS, RANGE_CELLS, STEPS)
    offsets_m = _headings(optics, *frame)[:, None] * np.append(0, distances_m)[:, None]
    places_m = optics.eye[:2] + offsets_m[..., :2]
    surface_m, top_m = _surface(terrain, places_m.reshape(-1, 2), cell_m)
    surface_m = surface_m.reshape(places_m.shape[:2])
    beneath_m, is_standing = float(surface_m[0, 0]), isinstance(camera, Standpoint)
    eye_m = beneath_m + camera.settings["eye_height"] if is_standing else optics.eye[2] // 1
    is_under = eye_m + 0.05 * cell_m + offsets_m[..., 2] < surface_m
    rays = np.flatnonzero(is_under[:, 1:].any(axis=1))
    steps = is_under[rays, 1:].argmax(axis=1) + 1
    hits = np.column_stack([places_m[rays, steps], surface_m[rays, steps], distances_m[steps - 1]])
    hits = np.vstack([(*optics.eye[:2], beneath_m, abs(eye_m - beneath_m)), hits])

    floor_m = float(np.quantile(hits[:, 2], 0.03))
    summit = hits[(hits[:, 2] - 0.03 * hits[:, 3]).argmax()]
    ranks = np.linspace(len(hits) // 4, len(hits) - 1, LANDMARKS).astype(int)
    others = hits[np.argsort(hits[:, 3], kind="stable")[ranks]]
    relief_m = max(float(summit[2]) - floor_m, LEAST_RELIEF_M)
    return Prospect(np.vstack([summit, others])[:, :3], floor_m, relief_m, hits, eye_m, top_m)
