import numpy as np
import pytest

from generator import Recipe
from generator.explorer.sights import NoSuchPlaceError, sight_of
from generator.pipeline import land_of
from generator.places.gazetteer import places_in
from generator.places.staying import surface_under

LAND = Recipe("earthlike", "32", landform="highlands", extent=16, towns=5, view="map")


def assert_is_in_the_picture(scene, place):
    """Gives the eye, and the place at the height of its roofs."""
    land, stand_m = land_of(scene), 1000 * np.array([scene.stand_east, scene.stand_south])
    eye = np.append(stand_m, surface_under(land, stand_m)[0] + scene.eye_height)
    target = np.append(place.line[0], surface_under(land, place.line[0])[0] + 8)
    east, south, up = target - eye
    aside = (np.degrees(np.arctan2(east, -south)) - scene.direction + 180) % 360 - 180
    above = np.degrees(np.arctan2(up, np.hypot(east, south))) + scene.tilt
    assert abs(aside) < np.degrees(np.arctan(18 / scene.lens))
    assert abs(above) < np.degrees(np.arctan(18 * scene.height_share / scene.lens))
    return eye, target


@pytest.mark.sweep
@pytest.mark.parametrize("id", ["town-4", "town-1", "town-2", "peak-1", "peak-2"])
def test_a_place_is_in_the_picture_and_no_ground_hides_it(id):
    scene, place = sight_of(LAND, id), next(p for p in places_in(LAND).places if p.id == id)
    eye, target = assert_is_in_the_picture(scene, place)
    assert scene.view == "scene" and scene.towns == 5 and Recipe.from_link(scene.link) == scene
    for point in np.linspace(eye, target, 12)[:-1]:
        assert surface_under(land_of(scene), point[:2])[0] < point[2]


def test_a_hamlet_of_a_close_up_is_seen_on_the_whole_land_at_the_hour_that_was_set():
    closeup = LAND.replace(view="scene", hour=9, closeup=8, closeup_east=8, closeup_south=8)
    found = places_in(closeup, np.array([[4000.0, 4000], [12000, 12000]])).places
    hamlet = next(place for place in found if place.kind == "hamlet")
    scene = sight_of(closeup, hamlet.id)
    eye, target = assert_is_in_the_picture(scene, hamlet)
    assert not scene.is_closeup and scene.hour == 9 and 200 < np.linalg.norm(eye - target) < 420


def test_a_river_is_seen_at_the_part_that_is_asked_for():
    river = next(place for place in places_in(LAND).places if place.kind == "river")
    for end_m in river.line[[1, -2]]:
        scene = sight_of(LAND, river.id, tuple(end_m))
        assert np.hypot(*(1000 * np.array([scene.stand_east, scene.stand_south]) - end_m)) < 1400


@pytest.mark.parametrize("id", ["town-6", "", "hamlet-99x99", "farm-1x", "stream-4", "castle-1x1"])
def test_a_place_that_is_not_there_is_refused(id):
    with pytest.raises(NoSuchPlaceError):
        sight_of(LAND, id)
