"""Plain worlds and hand-made rays, for trying one of the scene's kernels at a time."""

from dataclasses import replace

import numpy as np

from generator.pictures.scene.samples import GROUND, SAMPLE
from generator.pictures.scene.staging import staged
from tests.support.landforms import cone, looking_north

CHANNELS = ("red", "green", "blue")
COVER_CHANNELS = ("sand", "forest", "rock", "snow")


def plain(height_m, climate="alpine", **settings):
    """The world and the optics of level grassland."""
    terrain = replace(cone(0, 0, height_m, 1, height_m), climate=climate)
    world, optics = staged(terrain, looking_north(climate=climate, **settings))
    land = world.land._replace(cover=np.zeros_like(world.land.cover))
    return world._replace(land=land), optics


def covered(world, kind, where=np.s_[:, :]):
    cover = world.land.cover.copy()
    cover[(*where, COVER_CHANNELS.index(kind))] = 255
    return world._replace(land=world.land._replace(cover=cover))


def without_noise(world):
    flat = {name: np.zeros_like(texture) for name, texture in world.patterns._asdict().items()}
    return world._replace(patterns=world.patterns._replace(**flat))


def rays_to(points, down_deg, distance_m, colour=0.0, **fields):
    """Northward rays that have met the ground at these (x, y, z)."""
    points, down = np.reshape(points, (-1, 3)), np.radians(down_deg)
    heading = np.array([0, -np.cos(down), -np.sin(down)])
    rays = np.zeros(len(points), SAMPLE)
    rays["x"], rays["y"], rays["z"] = (points - distance_m * heading).T
    rays["east"], rays["south"], rays["up"] = heading
    usual = {"kind": GROUND, "distance": distance_m, "sun": 1, **dict.fromkeys(CHANNELS, colour)}
    for name, value in (usual | fields).items():
        rays[name] = value
    return rays


def colours(rays):
    return np.column_stack([rays[channel] for channel in CHANNELS]).astype(float)


def lattice(width_m, height_m, count=40):
    x, y = np.indices((count, count)).reshape(2, -1) * width_m / count
    return np.column_stack([x, y, np.full_like(x, height_m)])
