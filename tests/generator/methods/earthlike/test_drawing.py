import re

import numpy as np
import pytest
from scipy import ndimage

from generator import Recipe, generate
from generator.methods.earthlike.drawing.composing import (
    ALL_SEA,
    ISLAND_LEFT_OUT,
    LAKE_AT_SEA,
    RIVER_AT_SEA,
)
from tests.support.drawings import (
    DRAWINGS,
    coast_overlap,
    drawn,
    ring,
    river_shares,
    stroke,
    tops,
    valley_shares,
)

ISLAND = ring("land", 50, 50, 38)


def grown(*sketch, seed="1", size=161, **settings):
    return generate(Recipe("earthlike", seed, size=size, extent=20, sketch=sketch, **settings))


@pytest.mark.parametrize("name", DRAWINGS)
@pytest.mark.sweep
def test_the_land_follows_the_drawing(name):
    recipe = drawn(name, size=1025 if name == "continent" else 513)
    terrain = generate(recipe)
    assert coast_overlap(recipe, terrain) >= 0.92
    assert tops(recipe, terrain) == pytest.approx([1] * len(tops(recipe, terrain)), abs=0.1)
    assert min(river_shares(recipe, terrain), default=1) >= 0.9
    assert min(valley_shares(recipe, terrain), default=1) >= 0.75


@pytest.mark.parametrize("start", [[ring("land", 50, 50, 46)], []], ids=["drawn", "the seed's"])
def test_a_new_range_leaves_distant_land_alone(start):
    before, after = grown(*start), grown(*start, stroke("range", 25, 25, 40, 20, height=1800))
    change_m = np.abs(after.heights_m - before.heights_m)
    assert change_m[:60, :80].max() > 500
    assert change_m[90:].mean() < 0.001 * 1800


def test_another_seed_is_the_same_drawing_as_other_land():
    one, other = (generate(drawn("island", seed, 161)).heights_m for seed in "12")
    assert 0.9 < ((one > 0) == (other > 0)).mean() < 0.995


def test_the_summit_governs_only_what_is_not_drawn():
    peak = stroke("range", 30, 30, 55, 28, height=1600, width=0.14)
    low, high = (grown(ISLAND, peak, summit=summit_m) for summit_m in (100, 500))
    assert [low.highest_m, high.highest_m] == pytest.approx([1600, 1600], rel=0.1)
    assert high.heights_m[95:].max() > 2.5 * low.heights_m[95:].max()


def test_forest_and_desert_change_the_cover_and_no_height():
    plain = grown(ISLAND)
    covered = grown(ISLAND, ring("forest", 35, 50, 12), ring("desert", 65, 50, 12))
    assert plain.sha256 == covered.sha256
    assert covered.cover.forest[72:88, 48:64].mean() > 0.8
    assert covered.cover.sand[72:88, 96:112].mean() > 0.7


def test_a_drawn_lake_holds_water_and_a_later_stroke_lies_over_an_earlier():
    lake, bay = ring("lake", 50, 50, 9), ring("sea", 50, 50, 15)
    with_lake = grown(ISLAND, lake)
    assert 0 < with_lake.heights_m[80, 80] < with_lake.water_levels_m[80, 80]
    assert grown(ISLAND, bay).heights_m[80, 80] < 0 < grown(bay, ISLAND).heights_m[80, 80]


@pytest.mark.parametrize(
    "river",
    [
        (50, 90, 48, 60, 50, 35),
        (50, 35, 45, 55),
        (30, 60, 50, 30, 70, 60),
        (40, 55, 60, 55, 50, 70, 50, 45),
    ],
    ids=["backwards", "ending inland", "over a range", "crossing itself"],
)
def test_a_senseless_river_still_runs_downhill(river):
    terrain = grown(ISLAND, stroke("range", 30, 30, 70, 30, height=1200), stroke("river", *river))
    assert not terrain.land.notes
    assert max(len(each.points) for each in terrain.rivers) > 20
    for each in terrain.rivers:
        surface_m = np.maximum(terrain.heights_m, terrain.water_levels_m)[tuple(each.points.T)]
        assert (surface_m - np.minimum.accumulate(surface_m)).max() < 15  # a cell is 125 m wide


def test_a_range_in_the_sea_rises_from_it_unless_a_drawn_coast_says_that_is_sea():
    offshore = stroke("range", 6, 6, 16, 4, height=600, width=0.06)
    assert grown().heights_m[:15, :30].max() < 0
    assert grown(offshore).heights_m[:15, :30].max() == pytest.approx(600, rel=0.15)
    assert "lies in the sea" in grown(ISLAND, offshore).land.notes[0]


def test_a_coast_that_crosses_itself_has_land_in_both_loops():
    heights_m = grown(stroke("land", 10, 20, 90, 80, 90, 20, 10, 80)).heights_m
    assert min(heights_m[80, 35], heights_m[80, 125]) > 0 > heights_m[35, 80]


def test_a_single_dot_is_an_islet():
    assert 0.0005 < grown(stroke("land", 50, 50)).land_share < 0.01


@pytest.mark.parametrize(
    ("last", "note"),
    [
        (stroke("river", 2, 2, 9, 4), RIVER_AT_SEA),
        (ring("lake", 6, 6, 3), LAKE_AT_SEA),
        (ring("sea", 50, 50, 49), ALL_SEA),
    ],
)
def test_what_cannot_be_made_is_told(last, note):
    assert grown(ring("land", 50, 50, 30), last).land.notes == (note,)


@pytest.mark.slow
def test_random_scribbles_give_finite_land():
    rng = np.random.default_rng(5)
    tools = ["land", "sea", "lake", "range", "hills", "plain", "plateau", "volcano", "river"]
    for _ in range(12):
        places = [rng.integers(-10, 111, 2 * rng.integers(1, 6)).clip(0, 100) for _ in range(5)]
        terrain = grown(*(stroke(str(rng.choice(tools)), *each) for each in places))
        assert np.isfinite(terrain.heights_m).all() and terrain.highest_m < 4000


def test_a_drawn_river_is_by_far_the_widest():
    rivers = generate(drawn("polygon", "a")).rivers
    *others, widest = sorted(rivers, key=lambda river: river.widths_m.max())
    assert widest.curve[-1, 1] == pytest.approx(0.5 * 320, abs=25)
    assert widest.widths_m.max() > 2.5 * others[-1].widths_m.max()


def test_a_broad_shallow_lake_is_not_peppered_with_islets():
    terrain = generate(drawn("mainland", "c", 700).replace(drawing_rules=1))  # which has one
    lake = np.zeros(terrain.heights_m.shape, bool)
    lake[tuple(max(terrain.lakes, key=lambda lake: len(lake.points)).points.T)] = True
    whole = ndimage.binary_fill_holes(ndimage.binary_closing(lake, iterations=2))
    is_offshore = ndimage.distance_transform_edt(whole) * terrain.spacing_m > 500
    assert is_offshore.sum() > 1500 and lake[is_offshore].mean() > 0.97


@pytest.mark.parametrize("seed", "123")
def test_a_tributary_near_the_coast_lies_in_a_valley_and_not_on_a_bank(seed):
    recipe = drawn("mainland", seed, 385)
    assert min(valley_shares(recipe, generate(recipe))) >= 0.75


@pytest.mark.parametrize("seed", "123")
@pytest.mark.parametrize("radius", [1.5, 6])
def test_an_island_in_a_lake_stands_out_of_it(seed, radius):
    terrain = grown(ISLAND, ring("lake", 50, 50, 16), ring("land", 50, 50, radius), seed=seed)
    is_wet = terrain.water_levels_m > terrain.heights_m
    parts, _ = ndimage.label(~is_wet)
    assert not is_wet[80, 80] and not terrain.land.notes
    assert (parts == parts[80, 80]).sum() == pytest.approx(np.pi * (1.6 * radius) ** 2, rel=0.35)


def test_an_island_in_a_lake_over_the_seeds_land_is_no_coast():
    lake = ring("lake", 50, 50, 12)
    without, terrain = (
        grown(lake, *island, landform="highlands", outline="none")
        for island in ([], [ring("land", 50, 50, 4)])
    )
    assert terrain.heights_m[80, 80] > without.water_levels_m[80, 80] > without.heights_m[80, 80]
    assert np.abs(terrain.heights_m - without.heights_m)[:45].max() < 1


def test_a_coast_that_is_drawn_after_a_lake_leaves_it_there():
    lake = ring("lake", 50, 50, 9)
    assert grown(lake, ISLAND).sha256 == grown(ISLAND, lake).sha256


def test_the_first_rules_say_that_they_leave_an_island_out():
    terrain = grown(ISLAND, ring("lake", 50, 50, 16), ring("land", 50, 50, 6), drawing_rules=1)
    assert terrain.water_levels_m[80, 80] > terrain.heights_m[80, 80]
    assert terrain.land.notes == (ISLAND_LEFT_OUT,)


@pytest.mark.parametrize("seed", "123")
@pytest.mark.parametrize("start", [[ring("land", 50, 50, 46)], []], ids=["drawn", "the seed's"])
def test_a_new_lake_leaves_distant_land_alone(start, seed):
    before, after = grown(*start, seed=seed), grown(*start, ring("lake", 35, 35, 6), seed=seed)
    is_far = np.hypot(*(np.indices((161, 161)) - 56)) > 48  # 6 km from its middle
    # The river that drains it may lay down its sediment otherwise.
    assert np.abs(after.heights_m - before.heights_m)[is_far].mean() < 0.05


@pytest.mark.parametrize("seed", "123")
@pytest.mark.parametrize("tool", ["lake", "plain"])
def test_a_cut_at_the_foot_of_a_range_spares_its_summit(tool, seed):
    peak = stroke("range", 46, 44, 54, 43, height=2200, width=0.06)
    terrain = grown(ISLAND, peak, ring(tool, 50, 62, 12, 6), seed=seed, size=321)
    assert terrain.highest_m == pytest.approx(2200, rel=0.07) and not terrain.land.notes


def test_a_plateau_at_the_coast_has_no_spires_on_its_rim():
    terrain = grown(ring("land", 50, 50, 15), ring("plateau", 50, 50, 14, height=2200), size=513)
    assert terrain.highest_m == pytest.approx(2200, rel=0.1)


@pytest.mark.parametrize(
    ("sketch", "cause"),
    [
        ([ISLAND, stroke("range", 46, 50, 54, 50, height=2200), ring("lake", 50, 50, 11)], "cuts"),
        ([ring("land", 50, 50, 40, 5), stroke("range", 30, 50, 70, 50, height=2200)], "room"),
        ([ring("land", 50, 50, 8), ring("plateau", 50, 50, 7, height=2200)], "room"),
    ],
    ids=["under a lake", "on a spit", "a plateau on an islet"],
)
def test_a_height_that_cannot_be_reached_is_told(sketch, cause):
    terrain = grown(*sketch, size=321)
    [note] = terrain.land.notes
    told_m = int(re.search(r"2,200 m rises to about ([\d,]+) m", note)[1].replace(",", ""))
    assert cause in note and told_m == pytest.approx(terrain.highest_m, rel=0.12)


def test_the_first_rules_tell_of_a_summit_that_they_lose():
    peak = stroke("range", 46, 44, 54, 43, height=2200, width=0.06)
    terrain = grown(ISLAND, peak, ring("lake", 50, 58, 12, 6), size=321, drawing_rules=1)
    assert terrain.highest_m < 1900 and "cuts into its top" in terrain.land.notes[0]
