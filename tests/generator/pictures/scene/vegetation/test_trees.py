import numpy as np
import pytest

from generator.pictures.scene.camera import bearing
from generator.pictures.scene.rendering import render
from generator.pictures.scene.shot import Shot, plants_of
from generator.pictures.scene.stands import BROADLEAF
from generator.pictures.scene.vegetation.placement import TREE, place_trees
from generator.recipe.sun import sun_elevation_deg
from tests.support.scenes import covered, plain_staging, without_noise

GROUND_M, TREE_M = 20, 20
EDGE_M = 6016  # of a wood: a line of every level's grid
FROM_ABOVE = {"tilt": 90, "distance": 0, "aspect": "square"}


def change_by_one_tree(staging):
    """What a broadleaf in the middle of the map does to each pixel's green, by [column, row]."""
    tree, [optics] = np.zeros(1, TREE), staging.views
    middle = 6000, 6000, GROUND_M + TREE_M / 2
    tree["x"], tree["y"], tree["z"] = middle
    tree["height"], tree["kind"], tree["right"] = TREE_M, BROADLEAF, optics.width
    tree["girth"] = 1
    tree["distance"] = np.linalg.norm(np.subtract(middle, optics.eye))
    shot = Shot(staging.scene, staging.dome, optics, has_plants=False)
    bare = shot.strip(0, optics.width)
    shot.plants = plants_of(tree)
    return shot.strip(0, optics.width)[..., 1] / bare[..., 1] - 1


def test_a_tree_is_as_tall_as_perspective_makes_it():
    staging = plain_staging(
        GROUND_M, altitude=GROUND_M + 40, distance=0.4, lens=180, tilt=4, sun=90
    )
    columns, rows = np.nonzero(np.abs(change_by_one_tree(staging)) > 0.1)
    trunk_rows = rows[np.abs(columns - 79.5) < 3]
    assert np.ptp(trunk_rows) == pytest.approx(staging.views[0].focal * TREE_M / 400, rel=0.15)


@pytest.mark.parametrize("sun", [90, 200])
def test_a_trees_shadow_falls_away_from_the_sun_at_the_distance_that_geometry_gives(sun):
    staging = plain_staging(GROUND_M, altitude=GROUND_M + 160, sun=sun, hour=16.5, **FROM_ABOVE)
    offsets_m = np.argwhere(change_by_one_tree(staging) < -0.2) - 79.5  # a pixel is a metre
    shadow_m = offsets_m[np.hypot(*offsets_m.T) > 0.5 * TREE_M]
    length_m = TREE_M / 2 / np.tan(np.radians(sun_elevation_deg(16.5)))
    assert len(shadow_m) > 200
    assert shadow_m.mean(axis=0) == pytest.approx(-length_m * np.array(bearing(sun)), abs=4)


@pytest.fixture(scope="module")
def half_wooded():
    """Closed forest to the west of the middle, and no strays in the grass to the east."""
    staging = plain_staging(GROUND_M, altitude=GROUND_M + 600, hour=12, **FROM_ABOVE)
    woods = staging.scene.woods
    scene = staging.scene._replace(
        woods=woods._replace(materials=woods.materials._replace(strays=0.0))
    )
    return staging._replace(scene=covered(scene, "forest", west_of_m=EDGE_M))


def test_trees_stand_only_in_forest_and_there_in_all_cells_but_its_gaps(half_wooded):
    scene, _, [optics] = half_wooded
    trees = place_trees(scene, optics)
    inside = (np.abs(trees["x"] - 5825) < 100) & (np.abs(trees["y"] - 6000) < 250)
    cell_m = scene.woods.spacing_m
    assert 0.85 < inside.sum() / (200 * 500 / cell_m**2) < 1
    assert trees["x"].max() < EDGE_M


def test_a_picture_shows_single_trees_where_the_forest_is(half_wooded):
    staging = half_wooded._replace(scene=without_noise(half_wooded.scene))
    green = render(staging)[..., 1].astype(float)
    forest, grass = (np.abs(np.diff(part)).mean() for part in (green[:, :60], green[:, 100:]))
    assert forest > 5 * grass
