import numpy as np
import pytest

from generator import Recipe, generate
from generator.pictures.scene.samples import SKY, WALL
from tests.support.scenes import read_at, shot_of


def surface_m(clipmap, x, y):
    return read_at(clipmap, clipmap.relief, x, y)[:2].max(axis=0)


def brute_force(clipmap, ray, far_m):
    """The first of many tiny steps that ends under the surface."""
    t = np.geomspace(1, far_m, 20000)
    x, y, z = (ray[p] + t * ray[d] for p, d in (("x", "east"), ("y", "south"), ("z", "up")))
    z += clipmap.curvature * t * t * (1 - ray["up"] ** 2)
    for part in np.split(np.arange(len(t)), 8):
        if (under := z[part] <= surface_m(clipmap, x[part], y[part])).any():
            return t[part[under.argmax()]]
    return np.inf


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"landform": "highlands", "framing": "aerial"},
        {"landform": "karst", "lens": 16, "tilt": 40},
        {"landform": "canyons", "tilt": 90, "altitude": 6000},
        {"method": "earthlike", "shot": "valley"},
        {"method": "earthlike", "shot": "meadow"},
    ],
    ids=str,
)
@pytest.mark.sweep
def test_hits_agree_with_a_brute_force_tracer(settings):
    recipe = Recipe("world", "rays", size=257, width=960).replace(**settings)
    shot = shot_of(generate(recipe), recipe)
    scene, rays = shot.scene, shot.traced(0, 960)
    rays, far_m = np.random.default_rng(3).choice(rays, 200), 2.5 * scene.clipmap.width_m
    expected = np.array([brute_force(scene.clipmap, ray, far_m) for ray in rays])
    found = np.where((rays["kind"] == SKY) | (rays["distance"] > far_m), np.inf, rays["distance"])
    assert np.isfinite(expected).sum() > 80
    # A ray that grazes a crest by less than a pixel may go either way.
    assert np.isclose(found, expected, rtol=0.003).mean() >= 0.98


def test_only_a_cut_block_shows_its_sides():
    def kinds(framing):
        recipe = Recipe("diamond-square", "sides", size=65, width=96, framing=framing)
        return shot_of(generate(recipe), recipe).traced(0, 96)["kind"].reshape(96, 54)

    block = kinds("block")
    assert (block == WALL).mean() > 0.02
    assert (block[[0, -1]] == SKY).all() and (block[:, [0, -1]] == SKY).all()
    assert not (kinds("aerial") == WALL).any()
