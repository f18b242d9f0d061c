"""The day where a camera stands, and how an automatic camera faces under a true sun. Frozen."""

from generator.land.terrain import Terrain
from generator.pictures.scene.camera import Camera, Standpoint, bearing
from generator.pictures.scene.composition.outing import in_view
from generator.recipe.recipe import Recipe
from generator.recipe.sun import Day, latitude_deg

# An automatic camera composes for a sun in the west, so that it holds still as the hour changes.
# What is then lit from the side in the evening is lit from the other side in the morning.
COMPOSED_FOR_DEG = 270
MOST_ALONG_LIGHT = 0.55  # the cosine from the camera's direction to that sun, or away from it
FLAT_LIGHT = 6.0  # what a viewpoint's score loses beyond that


def is_side_lit(direction: float) -> bool:
    return abs(bearing(direction - COMPOSED_FOR_DEG)[1]) < MOST_ALONG_LIGHT


def day_at(terrain: Terrain, recipe: Recipe, camera: Camera | Standpoint) -> Day:
    if isinstance(camera, Standpoint):
        south_m = 1000 * camera.stand_south
    else:  # where it is aimed, which stays put as it orbits
        seen = in_view(terrain, recipe)
        south_m = seen.origin_m[1] + camera.aim_south * seen.depth_m
    latitude = latitude_deg(recipe.settings, south_m / terrain.land.size_m[1])
    return Day(latitude, recipe.season)
