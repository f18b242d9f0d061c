import numpy as np
import pytest
from scipy import ndimage

from generator import Recipe, draw, generate
from generator.pictures.scene.composition import camera_for
from generator.pipeline import land_of
from tests.support.drawings import ring, stroke

LAND = Recipe("continent", "5", size=257)
COAST = ring("land", 50, 50, 40)
WESTERLIES = LAND.replace(latitude_north=54, latitude_south=42)
slow = pytest.mark.slow


@pytest.mark.parametrize("seed", ["5", *(pytest.param(str(n), marks=slow) for n in range(6, 12))])
def test_a_continent_has_high_ranges_wide_plains_a_shelf_and_a_great_river(seed):
    terrain = generate(LAND.replace(seed=seed))
    heights_m, rivers = terrain.heights_m, land_of(LAND.replace(seed=seed)).whole.network.rivers
    land_m = heights_m[heights_m > 0]
    assert 0.3 < terrain.land_share < 0.55 and terrain.highest_m > 3500
    assert (land_m < 500).mean() > 0.35
    assert max(heights_m[[0, -1]].max(), heights_m[:, [0, -1]].max()) < 0
    is_offshore = ndimage.binary_dilation(heights_m > 0) & (heights_m <= 0)
    assert np.median(heights_m[is_offshore]) > -200 and terrain.lowest_m < -3000
    assert rivers.area_km2.max() > 0.1 * len(land_m) * terrain.spacing_m**2 / 1e6


@pytest.mark.parametrize(
    "settings",
    [
        {"extent": 200}, {"outline": "none"},
        *(pytest.param(each, marks=slow) for each in (
            {"extent": 5000}, {"extent": 200, "shape": "4x1"}, {"outline": "archipelago"},
            {"outline": "coast", "shape": "2x1"}, {"latitude_north": 90, "latitude_south": -90},
            {"latitude_north": -80, "latitude_south": -80}, {"sketch": [ring("sea", 50, 50, 49)]},
        )),
    ],
    ids=str,
)  # fmt: skip
def test_any_settings_give_ground_within_its_range(settings):
    terrain = generate(LAND.replace(size=65, **settings))
    low_m, high_m = terrain.height_range_m
    assert low_m <= terrain.lowest_m <= terrain.highest_m <= high_m < 11_000
    assert np.isfinite(terrain.rainfall_mm).all() and terrain.rainfall_mm.min() >= 0


def test_windows_on_the_plains_are_gentle():
    terrain, slopes = generate(LAND), []
    lowest_m = ndimage.minimum_filter(terrain.heights_m, 5)
    is_plain = (lowest_m > 0) & (ndimage.maximum_filter(terrain.heights_m, 5) < lowest_m + 150)
    assert is_plain.sum() > 0.15 * (lowest_m > 0).sum()
    for south, east in np.argwhere(is_plain)[:: is_plain.sum() // 4] * terrain.spacing_m / 1000:
        near = generate(LAND.replace(closeup=24, closeup_east=east - 12, closeup_south=south - 12))
        slopes.append(np.hypot(*np.gradient(near.heights_m, near.spacing_m)))
    assert np.degrees(np.arctan(np.median(slopes))) < 2


def test_a_drawn_range_has_its_height_and_casts_a_rain_shadow():
    crest = stroke("range", 50, 20, 50, 80, height=4000, width=0.06)
    terrain = generate(WESTERLIES.replace(sketch=[COAST, crest]))
    finer = generate(WESTERLIES.replace(sketch=[COAST, crest], size=513))
    assert finer.heights_m[:, 236:278].max() == pytest.approx(4000, rel=0.15)
    west_mm, east_mm = (terrain.rainfall_mm[90:166, k : k + 8].mean() for k in (116, 133))
    assert west_mm > 2 * east_mm


def test_a_drawn_forest_and_a_drawn_desert_overrule_the_climate():
    sketch = [
        COAST,
        ring("plain", 50, 50, 39),
        ring("desert", 40, 25, 7),
        ring("forest", 40, 72, 7),
    ]
    plain, drawn = (generate(LAND.replace(sketch=some)) for some in (sketch[:2], sketch))
    north, south = np.s_[56:72, 94:110], np.s_[176:192, 94:110]
    assert drawn.cover.sand[north].mean() > 0.7 > plain.cover.sand[north].mean()
    assert drawn.cover.forest[south].mean() > 0.5 > plain.cover.forest[south].mean()


def test_a_drawn_river_runs_where_it_was_drawn_and_a_drawn_lake_holds_water():
    sketch = [COAST, stroke("river", 40, 40, 60, 45, 92, 45), ring("lake", 35, 65, 5)]
    terrain = generate(LAND.replace(sketch=sketch))
    wet = np.vstack([river.curve for river in terrain.rivers])[:, ::-1] / 2.56
    for point in (45, 41.25), (60, 45), (70, 45), (85, 45):
        assert np.hypot(*(wet - point).T).min() < 1.5
    assert terrain.water_levels_m[166, 90] > max(terrain.heights_m[166, 90], 0)


def test_the_desert_has_few_streams():
    def streams(tool):
        land = LAND.replace(sketch=[COAST, ring(tool, 50, 50, 30)])
        return len(generate(land.replace(closeup=40, closeup_east=1500, closeup_south=1500)).rivers)

    assert streams("forest") > 10 * max(streams("desert"), 1)


def test_a_scene_of_the_whole_is_of_one_place_in_it_and_a_standpoint_is_kept():
    recipe = LAND.replace(view="scene", size=33, width=96, cloudiness=0)
    terrain, standing = generate(recipe), recipe.replace(stand_east=1500.25, stand_south=1400.5)
    assert camera_for(terrain, recipe) == camera_for(generate(recipe.replace(size=65)), recipe)
    assert camera_for(terrain, standing).stand_east == 1500.25
    assert np.asarray(draw(terrain, recipe).convert("L")).std() > 20
