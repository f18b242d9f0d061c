import numpy as np
import pytest

from generator.erosion.deposition import deposit
from generator.erosion.glaciers import glaciate
from generator.erosion.hillslopes import relax_talus
from generator.erosion.incision import incise, stream_power
from generator.erosion.routing import accumulate, route
from generator.numerics.fields import slopes

KEY = np.uint64(7)


def test_uplift_against_rivers_reaches_the_analytic_steady_state():
    size, spacing, uplift, erodibility, years = 48, 100.0, 1e-3, 2e-5, 1e6
    heights = np.random.default_rng(1).uniform(1, 2, (size, size)).astype(np.float32)
    sea = np.ones_like(heights, bool)
    sea[2:-2, 2:-2] = False
    for _ in range(150):
        heights[sea] = 0
        flow = route(heights, KEY, 0.0)
        area = accumulate(flow, spacing**2)
        heights = incise(
            heights, flow, uplift * years, erodibility * years * stream_power(area) / spacing
        )
    points = flow.order.astype(int)
    receivers = flow.receivers[points].astype(int)
    run = spacing * np.hypot(*np.subtract(np.divmod(points, size), np.divmod(receivers, size)))
    slope = (heights.flat[points] - heights.flat[receivers]) / run
    assert len(points) == (size - 4) ** 2
    assert slope == pytest.approx(uplift / erodibility * area.flat[points] ** -0.45, rel=0.02)


def pillar():
    heights = np.zeros((81, 81), np.float32)
    heights[36:45, 36:45] = 60
    return heights


def slumped(heights, repose, creep, steps):
    for _ in range(steps):
        heights = relax_talus(heights, 1.0, repose, creep)
    return heights


@pytest.mark.parametrize("creep", [0.0, 0.05])
def test_scree_and_creep_conserve_mass_even_against_the_border(creep):
    random = np.random.default_rng(2)
    heights = random.uniform(0, 30, (50, 61)).astype(np.float32)
    settled = slumped(heights, random.uniform(0.3, 1, heights.shape).astype(np.float32), creep, 60)
    assert settled.std() < heights.std() / 3
    assert settled.sum(dtype=float) == pytest.approx(heights.sum(dtype=float), rel=1e-6)


def test_a_square_pillar_slumps_to_a_round_cone_at_the_angle_of_repose():
    cone = slumped(pillar(), np.full((81, 81), 0.7, np.float32), 0.0, 4000)
    flank = (cone > 2) & (cone < cone.max() - 2)
    assert np.median(slopes(cone, 1.0)[flank]) == pytest.approx(0.7, rel=0.05)
    assert cone[40, 50] == pytest.approx(cone[46, 48], rel=0.08)  # both are ten cells out


def test_slopes_gentler_than_the_angle_of_repose_stay_as_they_are():
    ramp = np.tile(np.arange(30, dtype=np.float32) / 2, (30, 1))
    assert np.array_equal(slumped(ramp, np.full_like(ramp, 0.7), 0.0, 5), ramp)


def v_shaped_valley(size=129):
    south, east = np.indices((size, size)) / (size - 1)
    return (0.4 * np.abs(east - 0.5) + 0.02 * (1 - south) + 0.01).astype(np.float32)


def test_deposition_gives_a_v_shaped_valley_a_flat_floor_and_leaves_its_crests():
    valley = v_shaped_valley()
    flow = route(valley, KEY, 0.0)
    filled = deposit(valley, flow, accumulate(flow) / 128**2, 1 / 128, 0.02)
    assert (filled >= valley).all()
    assert np.ptp(filled[90, 60:69]) < np.ptp(valley[90, 60:69]) / 3
    assert np.array_equal(filled[:, :10], valley[:, :10])


def test_a_glacier_leaves_a_floor_flatter_and_walls_steeper_than_the_river_did():
    valley = v_shaped_valley()
    half_widths = np.zeros_like(valley)
    half_widths[:, 64] = 12
    rise = np.diff(glaciate(valley, valley - 0.05, half_widths, 0.06)[60, 64:]) * 128
    assert rise[:2].max() < 0.2
    assert rise.max() > 1
