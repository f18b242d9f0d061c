import numpy as np
import pytest

from generator.pictures.scene.camera import bearing
from generator.pictures.scene.rendering import render
from generator.pictures.scene.staging import staged
from generator.recipe.sun import sun_elevation_deg
from tests.support.landforms import cone, looking_north
from tests.support.scenes import read_at, without_noise

HEIGHT_M, PLAIN_M = 1200, 20


def length_m(hour):
    return (HEIGHT_M - PLAIN_M) / np.tan(np.radians(sun_elevation_deg(hour)))


@pytest.mark.parametrize(
    ("sun", "hour"), [(0, 16), (37, 16.8), (90, 16.8), (135, 16), (200, 16.8), (290, 16)]
)
def test_a_cones_shadow_has_the_length_that_geometry_gives(sun, hour):
    terrain = cone(6000, 6000, HEIGHT_M, 1400, PLAIN_M)
    # A small picture's ground is too coarse to hold the cone's point.
    scene = staged(terrain, looking_north(sun=sun, hour=hour, width=1920)).scene
    east, south = bearing(sun + 180)
    away_m = np.arange(-5000, 5000, 10)
    shadow_m = read_at(scene.clipmap, scene.shadows, *6000 + np.outer([east, south], away_m))[0]
    shaded_m = away_m[shadow_m > PLAIN_M]
    # The sweep rounds the summit off a little when the sun is aslant to the grid.
    assert shaded_m.max() == pytest.approx(length_m(hour), rel=0.01 if sun % 90 == 0 else 0.07)
    assert shaded_m.min() > -1400


def test_the_picture_shows_the_shadow_at_that_length():
    terrain, hour = cone(3000, 6000, HEIGHT_M, 1000, PLAIN_M), 16.8
    above = looking_north(
        sun=270, hour=hour, tilt=90, distance=0, altitude=12000 + PLAIN_M, width=2400, height=64
    )
    staging = staged(terrain, above)
    staging.scene.clipmap.cover[:] = 255, 0, 0, 0  # sand, or trees would add their own shadows
    light = render(staging._replace(scene=without_noise(staging.scene)))[31:33, :, 1].mean(axis=0)
    east_m = (np.arange(2400) + 0.5) * 5
    shade, sun = (np.median(light[np.abs(east_m - at) < 400]) for at in (5000, 9000))
    assert shade < 0.8 * sun
    ends_m = east_m[(light < (shade + sun) / 2) & (east_m < 9000)].max()
    assert ends_m - 3000 == pytest.approx(length_m(hour), rel=0.05)
