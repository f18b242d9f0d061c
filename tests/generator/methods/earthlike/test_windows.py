import numpy as np
import pytest

from generator import Recipe, RecipeError, generate
from generator.caches import store
from generator.land import frame as blocks
from generator.numerics.fields import slopes
from generator.recipe.landforms import landforms_of
from generator.work import working

ALPS = Recipe("earthlike", "windows", outline="none", extent=20, summit=2600)


def window(land, width, east, south, size=129):
    return generate(land.replace(closeup=width, closeup_east=east, closeup_south=south, size=size))


def median_slope_deg(terrain):
    return np.degrees(np.arctan(np.median(slopes(terrain.heights_m, terrain.spacing_m))))


def on_a_river(land, width):
    """The corner of a window whose eastern edge the largest river crosses."""
    whole = generate(land.replace(size=257))
    inner = [
        (width_m, point * whole.spacing_m / 1000)
        for river in whole.rivers
        for width_m, point in zip(river.widths_m[3:-6], river.curve[3:-6], strict=True)
        if point.min() > 70 and point.max() < 186
    ]
    south, east = max(inner, key=lambda pair: pair[0])[1]
    return round(east - width, 3), round(south - width / 2, 3)


@pytest.mark.parametrize("landform", landforms_of("earthlike"))
@pytest.mark.parametrize(("width", "size"), [(1.503, 100), (0.097, 200)])
@pytest.mark.sweep
def test_neighbours_share_their_edges_bit_for_bit(landform, width, size):
    land = Recipe("earthlike", "windows", landform=landform, extent=6)
    here = window(land, width, 1.701, 1.3, size)
    east = window(land, width, 1.701 + width, 1.3, size)
    south = window(land, width, 1.701, 1.3 + width, size)
    np.testing.assert_array_equal(here.heights_m[:, -1], east.heights_m[:, 0])
    np.testing.assert_array_equal(here.heights_m[-1], south.heights_m[0])
    np.testing.assert_array_equal(here.water_levels_m[:, -1], east.water_levels_m[:, 0])
    np.testing.assert_allclose(
        here.cover.shares[:, -1].astype(int), east.cover.shares[:, 0], atol=3
    )
    assert here.height_range_m == east.height_range_m


@pytest.mark.parametrize("width", [0.256, 2.048, 8.192])
def test_overlapping_windows_are_the_same_ground_so_no_seam_can_show(width):
    first = window(ALPS, width, 5, 6, 257)
    second = window(ALPS, width, 5 + width / 4, 6 + width / 2, 257)
    np.testing.assert_array_equal(first.heights_m[128:, 64:], second.heights_m[:129, :193])


def test_neither_blocks_nor_threads_change_a_bit(monkeypatch):
    recipe = ALPS.replace(size=600)
    with working(threads=1):
        whole = generate(recipe)
    monkeypatch.setattr(blocks, "BLOCK_POINTS", 230)
    store.forget()
    with working(threads=3):
        assert generate(recipe).sha256 == whole.sha256


def test_a_window_agrees_with_the_whole_land_and_has_detail_beyond_it():
    whole = generate(ALPS.replace(size=201)).heights_m[80:101, 60:81]
    near = window(ALPS, 2, 6, 8, 501).heights_m
    assert np.corrcoef(whole.ravel(), near[::25, ::25].ravel())[0, 1] > 0.98
    smooth = window(ALPS, 2, 6, 8, 21).heights_m
    curvatures = [np.abs(np.diff(h, 2)).mean() / step**2 for h, step in ((near, 4), (smooth, 100))]
    assert curvatures[0] > 4 * curvatures[1]


@pytest.mark.parametrize("corner", [(4, 4), (9, 12), (15, 7)])
def test_detail_does_not_steepen_without_end(corner):
    coarse, fine = (median_slope_deg(window(ALPS, 0.6, *corner, size)) for size in (76, 601))
    assert fine - coarse < 4


@pytest.mark.parametrize("land", [ALPS, Recipe("earthlike", "windows", landform="lowlands")])
def test_a_river_that_leaves_one_window_enters_the_next_and_never_climbs(land):
    east, south = on_a_river(land, 1)
    pair = window(land, 1, east, south, 401), window(land, 1, east + 1, south, 401)
    crossings = [
        sorted(row for river in t.rivers for row, column in river.points if column == edge)
        for t, edge in zip(pair, (400, 0), strict=True)
    ]
    assert crossings[0]
    assert np.abs(np.subtract.outer(*crossings)).min(axis=1).max() <= 2
    assert np.abs(np.subtract.outer(*crossings)).min(axis=0).max() <= 2
    for terrain in pair:
        steps = np.concatenate(
            [np.abs(np.diff(r.points, axis=0)).max(axis=1) for r in terrain.rivers]
        )
        assert (steps == 1).mean() > 0.97
        for river in terrain.rivers:
            assert (np.diff(terrain.heights_m[tuple(river.points.T)]) <= 0).all()


def test_a_river_lies_in_a_channel_below_its_banks():
    land = Recipe("earthlike", "windows", landform="lowlands")
    east, south = on_a_river(land, 0.4)
    terrain = window(land, 0.4, east + 0.2, south, 401)
    river = max(terrain.rivers, key=lambda river: river.widths_m.mean())
    beds_m = terrain.heights_m[tuple(river.points.T)]
    assert (terrain.water_levels_m[tuple(river.points.T)] - beds_m).mean() > 0.3
    assert (terrain.heights_m < terrain.water_levels_m).mean() < 0.1


@pytest.mark.parametrize(
    ("settings", "name", "words"),
    [
        ({"closeup": 21}, "closeup", "at most 20 km"),
        ({"closeup": 2, "closeup_east": 18.001}, "closeup_east", "eastern border"),
        ({"closeup": 2, "closeup_south": 9, "shape": "2x1"}, "closeup_south", "at most 8 km"),
        ({"closeup": 0.46}, "size", "closer than 0.45 m"),
        ({"extent": 2, "size": 8193}, "size", "at most 4445"),
    ],
)
def test_an_impossible_window_is_refused_with_its_cause(settings, name, words):
    with pytest.raises(RecipeError, match=words) as refusal:
        ALPS.replace(**settings)
    assert refusal.value.name == name


def test_a_window_may_touch_the_border_and_have_points_just_far_enough_apart():
    assert window(ALPS, 0.045, 19.955, 19.955, 101).spacing_m == 0.45


def test_a_windows_place_means_nothing_without_a_window():
    assert ALPS.replace(closeup_east=3) == ALPS


def test_a_river_never_stands_above_the_ground_beside_it():
    land = Recipe("earthlike", "amber-sound-30244", outline="none", age=0.25, ruggedness=0.42)
    land = land.replace(extent=30, summit=2700, size=257)
    terrain = generate(land.replace(closeup=0.2, closeup_east=2.3, closeup_south=24.08))
    levels_m, heights_m = terrain.water_levels_m, terrain.heights_m
    is_bank = (levels_m[:, 1:] > 0) & (levels_m[:, :-1] == 0)
    assert is_bank.sum() > 20
    assert (heights_m[:, :-1] > levels_m[:, 1:])[is_bank].all()
