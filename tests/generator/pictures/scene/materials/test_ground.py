import numpy as np
import pytest

from generator.ground.climates import CLIMATES
from generator.pictures.scene.materials.ground import shade_ground
from generator.recipe.sun import sun_elevation_deg
from tests.support.scenes import colours, covered, plain, rays_to, without_noise


@pytest.mark.parametrize(("kind", "hour"), [("sand", 12), ("sand", 16), ("snow", 14)])
@pytest.mark.parametrize("climate", CLIMATES)
def test_level_ground_shows_its_climates_albedo_by_lamberts_law(climate, kind, hour):
    scene = without_noise(covered(plain(3, climate, hour=hour)[0], kind))
    rays = rays_to([(6000, 6000, 3)] * 2, 90, 100, sun=(1, 0))
    shade_ground(scene, 1e-3, rays)
    sunny, shaded = colours(rays)
    irradiance = np.array(scene.light.sunlight) * np.sin(np.radians(sun_elevation_deg(hour)))
    albedo = getattr(CLIMATES[climate].materials, kind)
    assert (sunny - shaded) / irradiance == pytest.approx(albedo, rel=0.01)
