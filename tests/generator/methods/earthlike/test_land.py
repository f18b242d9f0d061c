import numpy as np
import pytest

from generator import Recipe, RecipeError, generate
from generator.explorer.windows import summit_shortfall
from generator.methods.earthlike.base import base_of
from generator.numerics.fields import slopes
from generator.recipe.landforms import landforms_of

LANDFORMS = list(landforms_of("earthlike"))


def dry_slopes_deg(terrain):
    is_dry = terrain.heights_m > terrain.water_levels_m
    return np.degrees(np.arctan(slopes(terrain.heights_m, terrain.spacing_m)[is_dry]))


@pytest.mark.parametrize("landform", LANDFORMS)
@pytest.mark.parametrize("extent", [None, 2])
@pytest.mark.sweep
def test_by_default_each_landform_reaches_its_summit_without_needles(landform, extent):
    recipe = Recipe("earthlike", "land", landform=landform, extent=extent, size=513)
    terrain = generate(recipe)
    assert terrain.highest_m == pytest.approx(recipe.summit, rel=0.1)
    assert np.median(dry_slopes_deg(terrain)) < 35
    assert terrain.height_range_m[0] <= terrain.lowest_m
    assert terrain.height_range_m[1] >= terrain.highest_m - 1e-3


def test_most_of_the_lowlands_is_gentle():
    terrain = generate(Recipe("earthlike", "land", landform="lowlands", extent=2, size=513))
    assert (dry_slopes_deg(terrain) < 10).mean() > 0.6


@pytest.mark.slow
def test_a_wider_land_holds_more_valleys_and_not_larger_ones():
    lands = [
        generate(
            Recipe("earthlike", "land", outline="none", summit=3600, extent=km, size=8 * km + 1)
        )
        for km in (30, 60, 120)
    ]
    assert np.ptp([np.median(dry_slopes_deg(land)) for land in lands]) < 8
    falls_m = [np.std(land.heights_m[8:] - land.heights_m[:-8]) for land in lands]
    assert max(falls_m) < 1.4 * min(falls_m)


def test_a_narrow_inland_range_is_as_steep_as_a_wide_one_and_not_all_snow():
    narrow, wide = (
        generate(Recipe("earthlike", "land", outline="none", extent=km, size=16 * km + 1))
        for km in (5, 30)
    )
    assert abs(np.median(dry_slopes_deg(narrow)) - np.median(dry_slopes_deg(wide))) < 8
    assert 0.1 < narrow.cover.snow.mean() < 0.75


@pytest.mark.parametrize(("summit", "is_scoured"), [(250, False), (2000, True)])
def test_only_high_land_had_glaciers(summit, is_scoured):
    base = base_of(Recipe("earthlike", "land", outline="none", extent=4, summit=summit))
    assert base.scoured.any() == is_scoured


def test_inland_whalebacks_stand_among_lakes_and_are_not_buried():
    base = base_of(Recipe("earthlike", "land", landform="skerries", outline="none"))
    assert (base.alluvium_m > base.rock_m).mean() < 0.3
    assert (base.waters.lake_share > 0.5).mean() > 0.05


def test_a_wide_tableland_has_basins_as_well_as_high_plateaus():
    recipe = Recipe("earthlike", "land", landform="canyons", extent=240, shape="4x1", size=241)
    tops_m = generate(recipe).heights_m[:60, :240].reshape(6, 10, 24, 10).max(axis=(1, 3))
    assert np.percentile(tops_m, 15) < 0.7 * recipe.summit < 0.8 * np.percentile(tops_m, 90)


def test_every_size_is_the_same_land():
    recipe = Recipe("earthlike", "land")
    coarse, fine = (generate(recipe.replace(size=size)) for size in (257, 1025))
    assert np.corrcoef(coarse.heights_m.ravel(), fine.heights_m[::4, ::4].ravel())[0, 1] > 0.995
    np.testing.assert_array_equal(coarse.survey_m, fine.survey_m)


def test_a_summit_too_high_for_an_inland_patch_gives_a_high_flank():
    terrain = generate(Recipe("earthlike", "land", outline="none", extent=2, summit=8000, size=257))
    assert terrain.highest_m == pytest.approx(8000, rel=0.02)
    assert terrain.lowest_m > 5000
    assert np.median(dry_slopes_deg(terrain)) < 45


def test_a_summit_too_high_for_an_island_is_lowered_and_the_reason_given():
    recipe = Recipe("earthlike", "land", outline="island", extent=2, summit=8000, size=257)
    terrain = generate(recipe)
    assert np.median(dry_slopes_deg(terrain)) < 45
    summit_m = terrain.land.summit_m
    assert summit_m == pytest.approx(terrain.highest_m, rel=0.05)
    assert f"rises to about {summit_m:,.0f} m" in summit_shortfall(recipe, summit_m)
    assert not summit_shortfall(recipe.replace(summit=round(summit_m, -1)), summit_m)


def test_inland_country_has_no_sea_and_an_island_has_it_all_round():
    recipe = Recipe("earthlike", "land", extent=12, size=129)
    assert generate(recipe.replace(outline="none")).lowest_m > 0
    island = generate(recipe.replace(outline="island")).heights_m
    assert max(island[[0, -1]].max(), island[:, [0, -1]].max()) < 0


def test_the_climate_changes_the_cover_and_no_height():
    recipe = Recipe("earthlike", "land", size=129)
    alpine, arid = generate(recipe), generate(recipe.replace(climate="arid"))
    assert alpine.sha256 == arid.sha256
    assert alpine.cover.forest.mean() > 5 * arid.cover.forest.mean()
    assert alpine.heights_m[alpine.cover.snow > 0.5].min() > 0.35 * recipe.summit


def test_a_dunes_slip_face_stands_at_the_angle_of_repose():
    terrain = generate(Recipe("earthlike", "land", landform="dunes", closeup=3, size=600))
    assert 28 < np.percentile(dry_slopes_deg(terrain), 99) < 40
    assert terrain.cover.sand.mean() > 0.95
    assert not terrain.rivers


def test_no_sediment_is_heaped_on_the_plateau_beside_a_canyon():
    window = {"closeup": 0.3, "closeup_east": 8.55, "closeup_south": 7.52, "size": 129}
    plateau = generate(Recipe("earthlike", "c", landform="canyons", **window))
    assert dry_slopes_deg(plateau).max() < 15


def test_the_streams_of_a_wide_plain_do_not_run_straight():
    plain = Recipe("earthlike", "wide", landform="lowlands", extent=125, shape="4x1")
    courses = base_of(plain).waters.courses
    places = courses.places_m[0] + 1j * courses.places_m[1]
    turns = (places[courses.below] - places) * np.conj(places - places[courses.above])
    assert 12 < np.median(np.abs(np.angle(turns[turns != 0], deg=True))) < 30


def test_a_lake_is_level_and_held_in_by_its_shores():
    terrain = generate(Recipe("earthlike", "land", landform="highlands", outline="none", size=513))
    assert terrain.lakes
    for lake in terrain.lakes:
        under = np.zeros(terrain.heights_m.shape, bool)
        under[tuple(lake.points.T)] = True
        shore = (np.roll(under, 1, 0) | np.roll(under, -1, 0))[1:-1] & ~under[1:-1]
        assert terrain.heights_m[under].max() < lake.level_m
        assert np.median(terrain.heights_m[1:-1][shore]) >= lake.level_m


@pytest.mark.parametrize("landform", LANDFORMS)
@pytest.mark.parametrize(
    "corner",
    [
        {"extent": 2, "summit": 10, "age": 1, "rainfall": 100, "water": 0.95, "shape": "4x1"},
        {
            "extent": 3,
            "summit": 9000,
            "age": 0,
            "rainfall": 4000,
            "ruggedness": 1,
            "outline": "none",
        },
    ],
)
@pytest.mark.sweep
def test_the_corners_of_the_ranges_give_sound_land(landform, corner):
    terrain = generate(Recipe("earthlike", "corner", landform=landform, size=129, **corner))
    assert np.isfinite(terrain.heights_m).all()
    assert 0 < terrain.highest_m <= 1.04 * corner["summit"]


@pytest.mark.parametrize("settings", [{"landform": "dunes"}, {"extent": 101}, {"size": 4098}])
def test_world_keeps_its_own_ranges(settings):
    Recipe("earthlike", "land", **settings)
    with pytest.raises(RecipeError, match=next(iter(settings))):
        Recipe("world", "land", **settings)
