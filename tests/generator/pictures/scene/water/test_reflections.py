import pytest

from generator.pictures.scene.geometry.tracing import NO_START_DEPTHS, trace
from generator.pictures.scene.rendering import Shot
from generator.pictures.scene.samples import GROUND
from generator.pictures.scene.staging import staged
from generator.pictures.scene.water.reflections import reflect_rays
from tests.support.landforms import cone, looking_north


def test_a_summits_reflection_lies_as_far_under_the_water_as_it_stands_above():
    world, optics = staged(cone(6750, 6000, 900, 1500), looking_north(altitude=300))
    rays = Shot(world, optics).traced(0, 160, 90)
    rays = rays[: reflect_rays(world.land, rays)]
    trace(world.land, NO_START_DEPTHS, 1 / optics.focal, rays)
    image = rays[rays["kind"] == GROUND]
    tip = image[image["row"] == image["row"].max()]
    assert tip["row"][0] + 0.5 == pytest.approx(45 + 160 * (900 + 300) / 6000, abs=1.5)
    assert tip["column"].mean() + 0.5 == pytest.approx(80 + 160 * 750 / 6000, abs=1.5)
