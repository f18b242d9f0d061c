from itertools import pairwise

import numpy as np
import pytest
import shapely
from scipy.ndimage import gaussian_filter, map_coordinates

from generator import Recipe
from generator.explorer.look_round import pictures
from generator.explorer.look_round.spots import dropped_at, standing_at, under_its_camera
from generator.explorer.look_round.steps import STEP_M, onto_road, roads_round, steps_from
from generator.explorer.map_marks import marked_part, marks_of, sounding
from generator.pictures.scene.camera import bearing, optics_of
from generator.pictures.scene.composition import camera_for
from generator.pictures.scene.faces import LEVELS
from generator.preview import preview_terrain
from generator.recipe.draft import Draft

LAND = Recipe("earthlike", "quill", extent=12, size=129, towns=6)


def spot_at(position_m, land=LAND):
    return dropped_at(Draft.of(land), np.array(position_m)).recipe


def steps_at(position_m, land=LAND):
    spot, here_m = spot_at(position_m, land), np.array(position_m, float)
    return steps_from(spot, here_m, roads_round(spot, here_m, 1200))


def axes_of(level):
    views = [optics_of((0, 0, 0), *face, 1, 1, 1) for face in level.faces]
    return np.array([(view.forward, view.right, view.up) for view in views])


@pytest.mark.parametrize("level", LEVELS, ids=lambda level: str(level.focal))
def test_every_direction_lies_in_the_solid_part_of_its_nearest_face(level):
    rays, axes = np.random.default_rng(1).normal(size=(20_000, 3)), axes_of(level)
    ahead, *aside = np.einsum("rak,rk->ar", axes[(rays @ axes[:, 0].T).argmax(axis=1)], rays)
    assert np.abs(aside / ahead).max() <= level.solid < level.reach


@pytest.mark.parametrize(("level", "numbers"), [(0, (0, 1, 2, 3, 0)), (1, (0, 1, 2))])
def test_neighbouring_faces_show_the_same_light_clouds_and_trees_where_they_overlap(level, numbers):
    spot = under_its_camera(Draft.of(LAND.replace(shot="meadow", cloudiness=0.5))).recipe
    shape, axes = LEVELS[level], axes_of(LEVELS[level])
    faces = {
        n: np.asarray(pictures.face_of(spot, level, n).convert("L"), float) for n in {*numbers}
    }

    def seen(number, rays):
        ahead, right, up = axes[number] @ rays.T
        at = shape.side / 2 - 0.5 + shape.focal * np.array([-up, right]) / ahead
        return map_coordinates(gaussian_filter(faces[number], 1.5), at, order=1)

    sides = []
    for one, other in pairwise(numbers):
        seam = axes[one, 0] + axes[other, 0]
        rays = seam / np.linalg.norm(seam) + np.outer(
            np.linspace(-0.6, 0.6, 300), (0, 0, shape.solid)
        )
        sides.append((seen(one, rays), seen(other, rays)))
    left, right = np.swapaxes(sides, 0, 1)
    assert np.abs((left - right).mean(axis=1)).max() < 1.5  # in levels of 255
    assert np.abs(left - right).mean() < 0.1 * left.std()


def test_all_the_faces_of_a_level_share_one_staging(monkeypatch):
    staged, real = [], pictures.staged_all_round
    monkeypatch.setattr(pictures, "staged_all_round", lambda *args: staged.append(1) or real(*args))
    for number in range(3):
        pictures.face_of(spot_at((6001, 6002)), 0, number)
    assert len(staged) == 1


def test_steps_follow_a_road_of_the_map_and_lead_on_along_it():
    roads = [way["line"] for way in marks_of(marked_part(LAND))["ways"] if way["kind"] == "road"]
    line_km = max(roads, key=len)
    walked = [onto_road(LAND, 1000 * np.array(line_km[len(line_km) // 2]))]
    drawn = shapely.MultiLineString(roads_round(LAND, walked[0], 1500))
    for _ in range(4):
        ways = [step.position_m for step in steps_at(walked[-1]) if step.is_by_road]
        assert len(ways) >= 2 and all(drawn.distance(shapely.Point(way)) < 2 for way in ways)
        walked.append(max(ways, key=lambda way: np.linalg.norm(way - walked[0])))
    assert np.linalg.norm(walked[-1] - walked[0]) > 2 * STEP_M


def test_a_path_that_someone_laid_is_followed_and_found_from_beside_it():
    land = LAND.replace(towns=0, edits=[{"tool": "path", "points": [[5, 6], [7, 6]]}])
    on, beside = (
        [s for s in steps_at((6000, south), land) if s.is_by_road] for south in (6000, 6100)
    )
    assert sorted(step.position_m.tolist() for step in on) == [[5880, 6000], [6120, 6000]]
    assert [step.words for step in beside] == ["Go north to the road"]


def test_no_step_leads_from_dry_ground_into_a_lake_or_off_the_land():
    shore = [[6.03, 5.5], [7, 5.5], [7, 6.5], [6.03, 6.5]]
    land = LAND.replace(towns=0, edits=[{"tool": "lake", "points": shore, "blend": 20}])
    steps = steps_at((5960, 6000), land)
    assert 3 <= len(steps) < 8
    assert not any(sounding(land, tuple(step.position_m))["depth_m"] for step in steps)
    assert [step.direction for step in steps_at((0, 0), land)] == [90, 135, 180]


def test_a_scene_is_looked_round_from_its_own_camera():
    scene = LAND.replace(shot="ridges")
    spot, terrain = under_its_camera(Draft.of(scene)).recipe, preview_terrain(scene)
    assert spot.sun == "true" and camera_for(terrain, spot) == camera_for(terrain, scene)


def test_a_step_out_of_a_close_up_is_on_the_whole_land_and_a_chosen_sun_stays():
    near = Draft.of(LAND.replace(closeup=1, closeup_east=5, closeup_south=5, sun=200))
    inside, outside = (standing_at(near, np.array([m, 5500])).recipe for m in (5500, 6100))
    assert inside.is_closeup and not outside.is_closeup and inside.sun == outside.sun == 200


def test_a_figure_on_a_hillside_does_not_face_the_slope():
    land = Recipe("earthlike", "1", size=129)
    for east_m, south_m in (14749, 18598), (15500, 14000), (15000, 16500):
        spot = under_its_camera(Draft.of(spot_at((east_m, south_m), land))).recipe
        east, south = bearing(spot.direction)
        here, ahead = (sounding(land, (east_m + m * east, south_m + m * south)) for m in (0, 100))
        assert ahead["height_m"] - here["height_m"] < 25


@pytest.mark.slow
def test_a_road_on_the_map_of_a_whole_continent_catches_a_figure():
    land = Recipe("continent", "5", towns=24)
    line_km = next(w["line"] for w in marks_of(marked_part(land))["ways"] if w["kind"] == "road")
    position_m = onto_road(land, 1000 * np.array(line_km[len(line_km) // 2]))
    assert any(step.words.startswith("Follow") for step in steps_at(position_m, land))
