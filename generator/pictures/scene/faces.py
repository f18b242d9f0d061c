"""All that is seen from one spot, as square pictures that can be drawn one at a time.

The faces of a level lie in rings round the sphere, and reach a little way over their neighbours, so
that a viewer can fade one into the next. They share one staging and one exposure.
"""

import math
from typing import NamedTuple

from PIL import Image

from generator.land.terrain import Terrain
from generator.pictures.scene.camera import optics_of
from generator.pictures.scene.film.tone_mapping import Film
from generator.pictures.scene.rendering import developed
from generator.pictures.scene.shot import Shot
from generator.pictures.scene.staging import Staging, staged
from generator.pictures.scene.vegetation.placement import trees_within_m
from generator.pictures.scene.vegetation.undergrowth import GRASSES, range_m
from generator.recipe.recipe import Recipe


class Level(NamedTuple):
    step_deg: int  # from one ring to the next
    solid: float  # the tangent from a face's middle to where it begins to fade
    reach: float  # and to its edge
    focal: int  # in pixels
    ground_focal: int  # the ground is built as for this one, since it must lie ready on every side

    @property
    def side(self) -> int:
        return round(2 * self.reach * self.focal)

    @property
    def faces(self) -> list[tuple[float, int]]:
        """The direction and tilt of each."""
        faces: list[tuple[float, int]] = []
        for tilt in sorted(range(-90, 91, self.step_deg), key=abs):
            widest = math.cos(math.radians(max(abs(tilt) - self.step_deg / 2, 0)))
            count = 1 if abs(tilt) == 90 else math.ceil(360 / self.step_deg * widest)
            faces += [(360 * number / count, tilt) for number in range(count)]
        return faces


LEVELS = (
    Level(90, solid=1.0, reach=1.08, focal=160, ground_focal=160),  # a cube
    Level(45, solid=0.42, reach=0.48, focal=400, ground_focal=460),
    Level(45, solid=0.42, reach=0.46, focal=900, ground_focal=460),
    Level(18, solid=0.195, reach=0.215, focal=1900, ground_focal=460),
)


def staged_all_round(terrain: Terrain, recipe: Recipe, focal: int) -> Staging:
    panorama = recipe.replace(aspect="panorama")
    return staged(terrain, panorama, round(2 * math.pi * focal))


def draw_face(staging: Staging, film: Film, level: Level, number: int) -> Image.Image:
    scene, front = staging.scene, staging.views[0]
    optics = optics_of(front.eye, *level.faces[number], level.focal, level.side, level.side)
    scene = scene._replace(
        trees_within_m=trees_within_m(scene.woods, level.focal),
        models_within_m=scene.models_within_m * level.focal / front.focal,
        grass_within_m=scene.grass_within_m and range_m(GRASSES, level.focal),
    )
    shot = Shot(scene, staging.dome, optics._replace(curvature=front.curvature))
    return Image.fromarray(developed(shot, film))
