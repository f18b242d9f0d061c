"""Plain scenes and hand-made rays, for trying one of the scene's kernels at a time."""

import numpy as np
from scipy.ndimage import map_coordinates

from generator.pictures.scene.samples import GROUND, SAMPLE
from generator.pictures.scene.shot import Shot
from generator.pictures.scene.staging import staged
from tests.support.landforms import cone, looking_north

CHANNELS = ("red", "green", "blue")
COVER_CHANNELS = ("sand", "forest", "rock", "snow")


def shot_of(terrain, recipe):
    scene, dome, [optics] = staged(terrain, recipe)
    return Shot(scene, dome, optics)


def plain_staging(height_m, climate="alpine", **settings):
    """Level grassland."""
    terrain = cone(0, 0, height_m, 1, height_m, climate)
    staging = staged(terrain, looking_north(climate=climate, **settings))
    staging.scene.clipmap.cover[:] = 0
    return staging


def plain(height_m, climate="alpine", **settings):
    """The scene and the optics of level grassland."""
    scene, _, [optics] = plain_staging(height_m, climate, **settings)
    return scene, optics


def read_at(clipmap, texture, x, y):
    """The four channels of a texture, each from the finest level that holds the point."""
    found, is_left = np.empty((4, len(x))), np.ones(len(x), bool)
    for number, extent in enumerate(clipmap.extents, 1):
        west, north, east, south, cell_m, _, columns, rows, start = extent.tolist()
        level = texture[start : start + rows * columns].reshape(rows, columns, 4)
        inside = (west <= x) & (x <= east) & (north <= y) & (y <= south)
        inside = is_left & (inside | (number == len(clipmap.extents)))
        is_left &= ~inside
        cells = (y[inside] - north) / cell_m, (x[inside] - west) / cell_m
        for k in range(4 * inside.any()):
            found[k, inside] = map_coordinates(level[..., k], cells, order=1, mode="nearest")
    return found


def covered(scene, kind, west_of_m=np.inf):
    cover = scene.clipmap.cover.copy()
    for west, _, _, _, cell_m, _, columns, rows, start in scene.clipmap.extents.tolist():
        level = cover[start : start + rows * columns].reshape(rows, columns, 4)
        level[:, west + cell_m * np.arange(columns) < west_of_m, COVER_CHANNELS.index(kind)] = 255
    return scene._replace(clipmap=scene.clipmap._replace(cover=cover))


def without_noise(scene):
    flat = {name: np.zeros_like(texture) for name, texture in scene.patterns._asdict().items()}
    woods = scene.woods._replace(materials=scene.materials._replace(strays=0.0))
    return scene._replace(patterns=scene.patterns._replace(**flat), woods=woods)


def rays_to(points, down_deg, distance_m, colour=0.0, **fields):
    """Northward rays that have met the ground at these (x, y, z)."""
    points, down = np.reshape(points, (-1, 3)), np.radians(down_deg)
    heading = np.array([0, -np.cos(down), -np.sin(down)])
    rays = np.zeros(len(points), SAMPLE)
    rays["x"], rays["y"], rays["z"] = (points - distance_m * heading).T
    rays["east"], rays["south"], rays["up"] = heading
    rays["height"] = points[:, 2]
    usual = {"kind": GROUND, "distance": distance_m, "sun": 1, **dict.fromkeys(CHANNELS, colour)}
    for name, value in (usual | fields).items():
        rays[name] = value
    return rays


def colours(rays):
    return np.column_stack([rays[channel] for channel in CHANNELS]).astype(float)


def lattice(width_m, height_m, count=40):
    x, y = np.indices((count, count)).reshape(2, -1) * width_m / count
    return np.column_stack([x, y, np.full_like(x, height_m)])
