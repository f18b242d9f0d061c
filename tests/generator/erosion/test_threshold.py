import numpy as np
import pytest

from generator.erosion.couloirs import Gullies, gully_cuts
from generator.erosion.threshold import downhill_falls, slid
from generator.numerics.patches import Patch


def test_ground_stands_in_a_round_cone_about_one_low_point():
    heights = np.full((101, 101), 1e6, np.float32)
    heights[50, 50] = 0
    distances = np.hypot(*(np.indices(heights.shape) - 50))
    far = distances > 30
    assert slid(heights, 0.6)[far] == pytest.approx(0.6 * distances[far], rel=0.04)


def test_ground_gentler_than_its_threshold_stays_as_it_is():
    ramp = np.add.outer(0.3 * np.arange(20), 0.4 * np.arange(20)).astype(np.float32)
    np.testing.assert_array_equal(slid(ramp, 0.51), ramp)


def test_a_crest_is_as_steep_as_its_faces():
    roof = np.tile(-0.7 * np.abs(np.arange(21) - 10), (5, 1)).astype(np.float32)
    assert downhill_falls(roof)[2, 2:-2] == pytest.approx(0.7)


@pytest.mark.parametrize("degrees", [0, 20, 45])
def test_gullies_run_down_the_fall_line_whichever_way_the_grid_lies(degrees):
    east, south = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    rows, columns = np.indices((200, 200))
    plane = (east * columns + south * rows).astype(np.float32)
    patch = Patch(1.0, 0, 0, 200, 200)
    cuts = gully_cuts(plane, np.ones_like(plane), patch, np.uint64(1), Gullies(0.01, 3.9, 1))
    down, across = np.gradient(cuts[40:-40, 40:-40])
    steepest = np.degrees(np.angle(((across + 1j * down) ** 2).sum()) / 2)
    assert (steepest - degrees) % 180 == pytest.approx(90, abs=4)
