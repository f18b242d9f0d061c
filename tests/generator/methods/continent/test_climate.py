import numpy as np
import pytest

from generator import Recipe, RecipeError, generate
from generator.ground.biomes import BIOMES, biome_shares
from generator.ground.weather import Weather
from generator.methods.continent.climate import sea_level_weather

CELL_KM, SIDE = 20, 120


def weather_on(heights_m, latitude_deg):
    latitudes_deg = np.full(heights_m.shape, latitude_deg, np.float32)
    return sea_level_weather(heights_m.astype(np.float32), latitudes_deg, CELL_KM, CELL_KM)


def island_m(range_m=0):
    """Sea to the west and the east of a plain, with a range from north to south in its middle."""
    from_middle = np.abs(np.indices((SIDE, SIDE))[1] - SIDE // 2)
    return np.where(from_middle < 25, 50 + range_m * np.maximum(1 - from_middle / 6, 0), 0)


@pytest.mark.parametrize(("latitude_deg", "windward"), [(48, -1), (-48, -1), (14, 1), (-14, 1)])
def test_a_range_across_the_wind_has_twice_the_rain_on_its_windward_side(latitude_deg, windward):
    rain_mm = weather_on(island_m(3000), latitude_deg).rainfall_mm[SIDE // 2]
    wet_mm, dry_mm = (
        rain_mm[SIDE // 2 + side * np.arange(1, 9)].mean() for side in (windward, -windward)
    )
    assert wet_mm > 2 * dry_mm


def test_the_two_hemispheres_mirror_each_other():
    heights_m = np.random.default_rng(1).uniform(-500, 1500, (40, 40))
    north, south = weather_on(heights_m, 35), weather_on(heights_m[::-1], -35)
    for own, mirrored in zip(north, south, strict=True):
        assert own == pytest.approx(mirrored[::-1], rel=1e-4, abs=1e-3)


def test_seasons_are_harsher_far_from_the_sea_and_it_is_colder_towards_the_pole():
    weather, row = weather_on(island_m(), 50), SIDE // 2
    swing_c = (weather.summer_c - weather.winter_c)[row]
    assert swing_c[row + 15] > swing_c[row - 24] + 5
    means_c = [
        weather_on(island_m(), degrees).temperature_c[row, row] for degrees in (5, 35, 55, 80)
    ]
    assert means_c == sorted(means_c, reverse=True) and means_c[0] > 24 and means_c[-1] < -8


@pytest.mark.parametrize(
    ("summer_c", "winter_c", "rain_mm", "biome"),
    [
        (-5, -35, 200, "ice"), (7, -22, 300, "tundra"), (16, -20, 600, "taiga"),
        (19, 2, 900, "forest"), (23, -10, 330, "steppe"), (27, 10, 480, "scrub"),
        (34, 14, 60, "desert"), (30, 23, 800, "savanna"), (28, 26, 2600, "rainforest"),
    ],
)  # fmt: skip
def test_a_textbook_climate_has_its_biome(summer_c, winter_c, rain_mm, biome):
    values = summer_c, winter_c, rain_mm / 2, rain_mm / 2, 0
    shares = biome_shares(Weather(*(np.full((1, 1), n, np.float32) for n in values)))
    assert list(BIOMES)[shares.argmax()] == biome and shares.sum() == pytest.approx(1)


def test_a_terrain_has_its_heat_and_rain_in_a_close_up_too():
    land = Recipe("continent", "1", latitude_north=62, latitude_south=8, size=151)
    whole = generate(land)
    near = generate(land.replace(closeup=200, closeup_east=1400, closeup_south=1400, size=21))
    assert whole.temperature_c.shape == whole.rainfall_mm.shape == whole.heights_m.shape
    assert whole.temperature_c[-1].mean() > whole.temperature_c[0].mean() + 15
    assert near.rainfall_mm[::2, ::2] == pytest.approx(whole.rainfall_mm[70:81, 70:81])
    cooling_c = 0.0055 * (near.heights_m[::2, ::2].clip(0) - whole.heights_m[70:81, 70:81].clip(0))
    assert near.temperature_c[::2, ::2] + cooling_c == pytest.approx(
        whole.temperature_c[70:81, 70:81], abs=0.01
    )


def test_the_southern_border_follows_the_northern_and_cannot_pass_it():
    assert Recipe("continent", "1", latitude_north=-10).latitude_south == -54
    with pytest.raises(RecipeError, match="at most 10"):
        Recipe("continent", "1", latitude_north=10, latitude_south=40)
