import numpy as np
import pytest

from generator.pictures.scene.buildings.houses import boxes
from generator.pictures.scene.geometry.solids import solids_of, trace_solids
from tests.support.scenes import rays_to


def houses(x, y, bearing_deg=0.0, **sizes):
    sizes = {"half_length": 6, "half_width": 4, "eaves": 5, "top": 9} | sizes
    return boxes(np.array(x, float), np.array(y, float), bearing_deg, **sizes)


def traced(solids, points, down_deg):
    rays = rays_to(points, down_deg, 500)
    trace_solids(solids_of(solids), rays)
    return rays


@pytest.mark.parametrize(
    ("place", "sizes", "height_m"),
    [
        ((0, 0), {}, 9), ((2, 5), {}, 7), ((0, 4.5), {"hip": 3}, 7), ((5, 0), {}, 0),
        ((0, -4), {"top": 5, "grade": 0.5}, 7), ((3, -5), {"bow": 6}, 0), ((3, 5), {"bow": 6}, 6),
    ],
)  # fmt: skip
def test_a_roof_has_its_shape_from_above(place, sizes, height_m):
    [ray] = traced(houses([0], [0], **sizes), (*place, 0), 90)
    assert ray["height"] == pytest.approx(height_m, abs=0.01)


@pytest.mark.parametrize("down_deg", [3, 30])
def test_the_tree_of_boxes_finds_what_trying_each_solid_finds(down_deg):
    chance = np.random.default_rng(1)
    solids = houses(*chance.uniform(0, 200, (2, 70)), chance.uniform(0, 360, 70))
    points = np.column_stack([chance.uniform(0, 200, (400, 2)), np.zeros(400)])
    each = [traced(solids[k : k + 1], points, down_deg)["distance"] for k in range(len(solids))]
    found = traced(solids, points, down_deg)
    assert (found["distance"] == np.min(each, axis=0)).all() and (found["solid"] > 0).sum() > 50
