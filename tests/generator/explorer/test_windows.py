import pytest

from generator import Recipe
from generator.explorer.windows import gentle_share, level_site, moves
from generator.recipe.closeups import window_of

LAND = Recipe("earthlike", "moves", extent=20, size=257)


def test_steps_lead_to_neighbours_and_stop_at_the_border():
    steps = moves(LAND.replace(closeup=2, closeup_east=17, closeup_south=0, direction=90))
    assert window_of(steps["west"].settings) == (15_000, 0, 2000)
    assert window_of(steps["east"].settings) == (18_000, 0, 2000)
    assert window_of(steps["out"].settings) == (14_000, 0, 6000)
    assert steps["whole"] == LAND
    assert "north" not in steps


def test_going_closer_keeps_the_middle_and_ends_at_the_finest_spacing():
    recipe = LAND
    while closer := moves(recipe).get("in"):
        recipe = closer
    east_m, _, width_m = window_of(recipe.settings)
    assert (width_m, east_m + width_m / 2) == (116, pytest.approx(10_000, abs=3))


@pytest.mark.parametrize("extent", [12, 40])
def test_a_level_site_is_far_gentler_than_its_land(extent):
    land = LAND.replace(extent=extent, outline="none")  # an island may have no level kilometre
    site = level_site(land)
    assert site.closeup == 1
    assert gentle_share(site) > max(2 * gentle_share(land), 0.5)
