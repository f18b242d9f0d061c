"""Where people live on a land whose climate varies."""

import numpy as np
import pytest

from generator import Recipe
from generator.ground.weather import Weather
from generator.land.land import is_sea
from generator.numerics.fields import slopes
from generator.places import small
from generator.places.farmland import farmland_in
from generator.places.founding import founded, survey_for, surveyed
from generator.places.gazetteer import places_in
from generator.places.staying import ground_round

LAND = Recipe("continent", "4", size=129, latitude_north=72, latitude_south=12, towns=6)


def towns_among(gazetteer):
    return [place for place in gazetteer.places if place.id.startswith("town-")]


def farmland_under(places, scale):
    survey = survey_for(LAND)
    cells = np.rint(np.vstack([place.line for place in places]) * scale * survey.cells).astype(int)
    return survey.farmland[cells[:, 1], cells[:, 0]]


def test_a_desert_is_farmed_only_by_its_rivers_and_ice_never():
    def worth(summer_c, winter_c, rain_mm, is_watered):
        weather = Weather(*np.float32([summer_c, winter_c, rain_mm / 2, rain_mm / 2, 0])[:, None])
        return farmland_in(weather, np.array([is_watered]))[0]

    assert worth(32, 14, 40, False) < 0.05 and worth(0, -30, 600, True) < 0.05
    assert worth(32, 14, 40, True) > 0.8 and worth(20, 4, 800, False) > 0.9


def test_towns_keep_to_farmland():
    survey, towns = survey_for(LAND), towns_among(founded(LAND.replace(towns=25)))
    assert (survey.farmland[~survey.is_open_water] < 0.2).mean() > 0.15
    assert len(towns) == 25 and (farmland_under(towns, 1) < 0.2).mean() < 0.1


@pytest.mark.slow
def test_towns_stand_on_dry_gentle_ground_and_harbours_by_the_sea():
    land, towns = survey_for(LAND).terrain.land, towns_among(places_in(LAND))
    assert "harbour" in {town.site for town in towns}
    for town in towns:
        heights_m, levels_m, *_ = ground_round(land, town.line[0], 4, 60)[1]
        assert heights_m[60, 60] > levels_m[60, 60] and slopes(heights_m, 4)[60, 60] < 0.25
        assert town.site != "harbour" or is_sea(heights_m, levels_m).any()


@pytest.mark.slow
def test_a_window_has_its_town_on_the_same_spot_and_a_road_to_it():
    town = towns_among(places_in(LAND))[0]
    near = places_in(LAND, town.line + np.array([[-900], [600]]), is_to_draw=True)
    assert [(p.name, *p.line[0]) for p in towns_among(near)] == [(town.name, *town.line[0])]
    assert any((road.line[-1] == town.line[0]).all() for road in near.roads)


@pytest.mark.slow
def test_market_towns_thin_out_in_harsh_country():
    survey, whole_m = survey_for(LAND), np.array([(0, 0), (2.99e6, 2.99e6)])
    markets = small.settlements(surveyed(LAND), small.TIERS[0], whole_m, [])
    is_harsh = farmland_under(markets, 1 / survey.terrain.width_m) < 0.2
    assert is_harsh.mean() < 0.5 * (survey.farmland[~survey.is_open_water] < 0.2).mean()
