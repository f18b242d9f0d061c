import json

import numpy as np
import pytest

from generator import Recipe, generate
from generator.explorer.look_round.spots import dropped_at
from generator.explorer.map_changes import changes_for
from generator.explorer.viewpoints import camera_after_edit, other_views, placing_of
from generator.pictures.scene.composition import camera_for
from generator.pictures.scene.staging import staged
from generator.pictures.scene.tripod import eye_of
from generator.pictures.scene.vegetation.placement import place_trees
from generator.preview import preview_terrain
from generator.recipe.draft import Draft
from generator.recipe.look_settings import PLACED

LAND = Recipe("earthlike", "lyse", landform="fjords", size=65)
WOODED = Recipe(
    "earthlike", "far-pike-33724", landform="fjords", age=0.48, ruggedness=0.69, width=320
)


def camera(recipe):
    return camera_for(generate(recipe), recipe)


def test_six_other_views_differ_only_in_their_cameras():
    views = [view.recipe for view in other_views(LAND.replace(direction=10, hour=9), 6)]
    assert len({camera(view) for view in views}) == 6
    assert {view.replace(shot=None, framing=None) for view in views} == {LAND.replace(hour=9)}


@pytest.mark.parametrize("shot", ["vista", "valley"])
def test_the_camera_stays_put_while_the_land_is_reshaped(shot):
    seen = LAND.replace(shot=shot)
    edited = seen.replace(age=0.9)
    held = camera_after_edit(seen, edited)
    assert camera(edited) != camera(seen) and "stand_east" in held.changed
    eyes = [eye_of(preview_terrain(seen), camera(each)) for each in (seen, held)]
    assert eyes[1] == pytest.approx(eyes[0], abs=1)
    assert [getattr(camera(seen), n) for n in PLACED] == [held.settings[n] for n in PLACED]


def test_a_link_that_aims_its_camera_goes_on_aiming_it():
    seen = LAND.replace(altitude=2500)
    assert camera(camera_after_edit(seen, seen.replace(age=0.9))) == camera(seen)


def test_it_is_left_alone_by_a_change_of_light():
    assert camera_after_edit(LAND, LAND.replace(hour=9)) == LAND.replace(hour=9)


@pytest.mark.parametrize("shot", ["vista", "valley"])
def test_an_upright_screen_is_seen_from_the_same_place(shot):
    wide = LAND.replace(shot=shot)
    tall = camera_after_edit(wide, wide.replace(width=1170, height=2532))
    eyes = [eye_of(generate(LAND), camera(each)) for each in (wide, tall)]
    assert eyes[1] == pytest.approx(eyes[0], abs=30)
    assert abs((tall.direction - camera(wide).direction + 180) % 360 - 180) < 35


def near_trees(recipe):
    scene, _, [optics] = staged(preview_terrain(recipe), recipe)
    trees = place_trees(scene, optics)
    east_m, south_m = np.add(optics.eye[:2], 80 * np.array(optics.forward[:2]))
    return int((np.hypot(trees["x"] - east_m, trees["y"] - south_m) < 25).sum())


def test_a_held_camera_keeps_its_clearing_and_one_set_down_there_stands_among_the_trees():
    composed = WOODED.replace(shot="meadow")
    held = composed.replace(**placing_of(composed))
    tap = {"of": "camera", "at": [held.stand_east, held.stand_south], "direction": held.direction}
    set_down = held.replace(**changes_for(held, json.dumps(tap)).settings)
    assert near_trees(composed) == near_trees(held) < near_trees(set_down) / 2


@pytest.mark.parametrize("sun", ["", "&sun=200"])
def test_a_released_link_keeps_its_clearing_and_a_new_standpoint_has_none(sun):
    for east, south in (4.645, 5.995), (4.74, 5.995):  # before a wood, and in it
        gaze = {"stand_east": east, "stand_south": south, "direction": 90, "tilt": 0}
        link = WOODED.link + "".join(f"&{name}={value}" for name, value in gaze.items())
        released, new = Recipe.from_link(link + sun), WOODED.replace(**gaze)
        assert 2 * near_trees(released) < near_trees(new)
        assert near_trees(released.replace(clearing="off")) == near_trees(new)


def test_a_camera_that_was_set_down_keeps_its_trees_under_any_sun():
    tap = {"of": "camera", "at": [4.645, 5.995], "direction": 90}
    on_the_map = WOODED.replace(**changes_for(WOODED, json.dumps(tap)).settings)
    looking_round = dropped_at(Draft.of(WOODED.replace(sun=200)), np.array([4645, 5995]), 90).recipe
    views = on_the_map, on_the_map.replace(sun="auto"), looking_round
    counts = {near_trees(view.replace(tilt=0)) for view in views}
    assert counts == {near_trees(on_the_map.replace(tilt=0, clearing=None))} != {0}
