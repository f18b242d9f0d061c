"""The faces of a spot. Its stagings are remembered, so only the first face pays for one."""

from PIL import Image

from generator.caches import one_job, remembered, store
from generator.pictures.scene.faces import LEVELS, draw_face, staged_all_round
from generator.pictures.scene.film.tone_mapping import Film
from generator.pictures.scene.rendering import metered
from generator.pictures.scene.staging import Staging
from generator.preview import preview_terrain
from generator.recipe.recipe import Recipe
from generator.work import working


@remembered
def _staging(spot: Recipe, focal: int) -> Staging:
    store.demote(_staging)  # or those of the spots left behind would push their land out
    return staged_all_round(preview_terrain(spot).pictured, spot, focal)


@remembered
def _film(spot: Recipe) -> Film:
    """One exposure for every level, or a sharper face would show as a patch."""
    return metered(_staging(spot, LEVELS[0].ground_focal))


def face_of(spot: Recipe, level: int, number: int) -> Image.Image:
    with working(), one_job():
        staging = _staging(spot, LEVELS[level].ground_focal)
        return draw_face(staging, _film(spot), LEVELS[level], number)
