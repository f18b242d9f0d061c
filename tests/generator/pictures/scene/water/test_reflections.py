import numpy as np
import pytest

from generator import draw
from generator.pictures.scene.geometry.tracing import NO_START_DEPTHS, trace
from generator.pictures.scene.samples import GROUND
from generator.pictures.scene.shot import Shot, plants_of
from generator.pictures.scene.stands import BROADLEAF
from generator.pictures.scene.vegetation.placement import TREE
from generator.pictures.scene.water.reflections import reflect_rays
from tests.support.landforms import cone, looking_north
from tests.support.scenes import shot_of

ON_THE_WATER = {"stand_east": 6, "stand_south": 12, "eye_height": 2, "width": 320}


def test_a_summits_reflection_lies_as_far_under_the_water_as_it_stands_above():
    shot = shot_of(cone(6750, 6000, 900, 1500), looking_north(altitude=300))
    rays = shot.traced(0, 160)
    reflect_rays(shot.scene.clipmap, rays)
    trace(shot.scene.clipmap, NO_START_DEPTHS, 1 / shot.optics.focal, rays)
    image = rays[rays["kind"] == GROUND]
    tip = image[image["row"] == image["row"].max()]
    assert tip["row"][0] + 0.5 == pytest.approx(45 + 160 * (900 + 300) / 6000, abs=1.5)
    assert tip["column"].mean() + 0.5 == pytest.approx(80 + 160 * 750 / 6000, abs=1.5)


def test_the_picture_of_still_water_shows_the_reflection_there():
    recipe = looking_north(sun=0, hour=12, **ON_THE_WATER)
    sea, peak = (
        np.asarray(draw(cone(6750, 6000, top_m, 1500), recipe), float)[..., 2]
        for top_m in (-50, 900)
    )
    ratio = peak / sea
    rows, columns = np.nonzero(ratio < 0.9 * np.median(ratio, axis=1, keepdims=True))
    assert rows.max() == pytest.approx(90 + 320 * 900 / 6000, abs=4)
    assert columns[rows > rows.max() - 3].mean() == pytest.approx(160 + 320 * 750 / 6000, abs=3)


def test_a_tree_is_mirrored_beneath_itself(monkeypatch):
    tree = np.zeros(1, TREE)
    tree["girth"] = 1
    tree["x"], tree["y"], tree["z"], tree["height"] = 6020, 11800, 10, 20
    tree["kind"], tree["distance"], tree["right"] = BROADLEAF, 200, 320
    shot = shot_of(cone(0, 0, -50, 1), looking_north(sun=90, hour=12, **ON_THE_WATER))
    bare = shot.strip(0, 320)
    monkeypatch.setattr("generator.pictures.scene.shot.plants_of", lambda _: plants_of(tree))
    wooded = Shot(shot.scene._replace(models_within_m=0.0), shot.dome, shot.optics).strip(0, 320)
    columns, rows = np.nonzero(wooded[:, 98:, 2] < 0.7 * bare[:, 98:, 2])
    assert 98 + rows.max() == pytest.approx(90 + 320 * (20 + 2) / 200, abs=5)
    assert columns.mean() == pytest.approx(160 + 320 * 20 / 200, abs=4)
