import numpy as np
import pytest

from generator.pictures.scene.water.reflections import blank_map
from generator.pictures.scene.water.surface import WATER, shade_water
from generator.recipe.sun import sun_elevation_deg
from tests.support.scenes import colours, plain, rays_to, without_noise

INDEX = 1.333  # of refraction


@pytest.fixture(scope="module")
def lake():
    """The colour of a calm lake, under an even reflection and a sun to the north."""
    scene, optics = plain(20, sun=0, hour=15)

    def colour(down_deg, reflected=0.0, bed=0.0, depth_m=5.0, sun=0.0):
        mirror = blank_map(optics, optics)
        mirror.calm[:] = mirror.rough[:] = reflected, reflected, reflected, 1
        rays = rays_to((6000, 6000, 20), down_deg, 100, bed, wet=1, depth=depth_m, sun=sun)
        shade_water(without_noise(scene), mirror, 1e-6, rays)
        return colours(rays)[0]

    return colour


@pytest.mark.parametrize("down_deg", [90, 60, 30, 15, 5, 1])
def test_water_reflects_as_fresnels_equations_say(lake, down_deg):
    incident = np.sin(np.radians(down_deg))
    refracted = np.sqrt(1 - (1 - incident**2) / INDEX**2)
    s = (incident - INDEX * refracted) / (incident + INDEX * refracted)
    p = (refracted - INDEX * incident) / (refracted + INDEX * incident)
    found = lake(down_deg, reflected=1.0) - lake(down_deg)
    # Schlick's approximation is exact straight down and at grazing, and up to a fifth out between.
    assert found == pytest.approx((s * s + p * p) / 2, rel=0.05 if down_deg in (90, 1) else 0.22)


@pytest.mark.parametrize("depth_m", [0.5, 2, 8])
def test_the_bed_fades_exponentially_with_depth_and_red_goes_first(lake, depth_m):
    found = lake(90, bed=1.0, depth_m=depth_m) - lake(90, depth_m=depth_m)
    expected = 0.98 * np.exp(-depth_m * np.array(WATER.absorption_per_m))
    assert found == pytest.approx(expected, rel=0.01)
    assert found.argmin() == 0


def test_glitter_is_brightest_where_a_mirror_would_show_the_sun(lake):
    brightest = max(range(5, 90), key=lambda down_deg: lake(down_deg, sun=1.0).sum())
    assert brightest == pytest.approx(sun_elevation_deg(15), abs=2)
