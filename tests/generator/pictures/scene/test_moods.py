import numpy as np
import pytest

from generator import Recipe, draw, generate
from generator.pictures.scene import stands
from generator.pictures.scene.staging import staged
from generator.pictures.scene.vegetation.placement import place_trees
from generator.recipe.moods import MOODS, SEASONS, in_mood
from tests.support.landforms import cone, looking_north
from tests.support.scenes import covered, plain

LAND = Recipe("earthlike", "lyse", landform="fjords", size=65, width=128, shot="lake")


@pytest.fixture(scope="module")
def terrain():
    return generate(LAND)


def pixels(terrain, recipe):
    return np.asarray(draw(terrain, recipe), float)


@pytest.mark.parametrize("name", [*MOODS, *SEASONS])
def test_no_mood_is_clipped_or_flat(terrain, name):
    picture = pixels(terrain, in_mood(LAND, {**MOODS, **SEASONS}[name]))
    assert (picture.max(axis=2) == 255).mean() < 0.01 and (picture.max(axis=2) < 2).mean() < 0.01
    assert 25 < picture.mean() < 185 and picture.mean(axis=2).std() > 14


def test_the_light_fades_from_sunset_through_the_blue_hour_to_night(terrain):
    day, dusk, night = (
        pixels(terrain, LAND.replace(hour=hour)).mean(axis=(0, 1)) for hour in (17, 18.5, 23)
    )
    assert day.sum() > dusk.sum() > night.sum()
    assert dusk[2] > 1.2 * dusk[0] and night[2] > 1.2 * night[0]


def test_stars_come_out_only_at_night():
    def stars(hour):
        recipe = looking_north(hour=hour, tilt=-40, sun=180, width=640, season="spring")
        sky = pixels(cone(0, 0, -50, 1), recipe)[..., 1]
        return (np.diff(sky) > 20).sum()

    assert stars(23) > 30 and stars(17) == 0


def test_in_alpenglow_the_summit_is_lit_and_the_valley_is_not():
    picture = pixels(cone(6000, 3000, 3000, 3500, 20), looking_north(hour=18.03, sun=200, tilt=-8))
    (red, _, blue), (low_red, _, low_blue) = picture[29, 80], picture[85, 80]
    assert red > blue + 20 and low_blue > low_red


def test_the_snow_line_falls_from_summer_to_winter():
    def white(season):
        recipe = looking_north(season=season, hour=12, sun=180, tilt=90, distance=0, altitude=12000)
        return (pixels(cone(6000, 6000, 1800, 7000, 5), recipe).min(axis=2) > 120).mean()

    shares = [white(season) for season in ("summer", "autumn", "spring", "winter")]
    assert shares == sorted(set(shares)) and shares[-1] > 0.5


@pytest.mark.parametrize(
    ("climate", "season", "kind", "absent"),
    [("alpine", "spring", "CONIFER", "PALM"), ("temperate", "spring", "BROADLEAF", "PALM"),
     ("temperate", "winter", "BARE", "BROADLEAF"), ("tropical", "winter", "PALM", "CONIFER"),
     ("arid", "spring", "SCRUB", "CONIFER")],
)  # fmt: skip
def test_trees_suit_their_climate_and_season(climate, season, kind, absent):
    scene, optics = plain(8, climate, season=season, altitude=300, tilt=90, distance=0)
    kinds = place_trees(covered(scene, "forest"), optics)["kind"]
    assert (kinds == getattr(stands, kind)).mean() > 0.12
    assert getattr(stands, absent) not in kinds


def test_a_sea_of_cloud_lies_below_the_camera_and_the_summits(terrain):
    scene, _, [optics] = staged(terrain, LAND.replace(shot="ridges", weather="cloud-sea"))
    assert scene.low_clouds.cover == 1
    assert scene.low_clouds.base_m < 0.6 * terrain.highest_m < optics.eye[2]


@pytest.mark.parametrize("shot", ["vista", "meadow", "ridges"])
@pytest.mark.sweep
def test_a_preview_has_the_same_clouds_as_the_finished_picture(terrain, shot):
    recipe = LAND.replace(shot=shot, weather="peak-cloud")
    small, large = (
        staged(land, recipe.replace(width=width)).scene
        for land, width in ((terrain, 200), (generate(LAND.replace(size=200)), 1400))
    )
    for ours, theirs in (small.clouds, large.clouds), (small.low_clouds, large.low_clouds):
        assert ours[1:-1] == pytest.approx(theirs[1:-1])
