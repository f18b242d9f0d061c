"""From a staged scene to its picture."""

from collections.abc import Callable

import numpy as np
from PIL import Image, ImageFilter

from generator.arrays import Array
from generator.land.terrain import Terrain
from generator.pictures.scene.camera import Optics
from generator.pictures.scene.film.metering import graded_film
from generator.pictures.scene.film.tone_mapping import Film, tone_map
from generator.pictures.scene.panorama import Panorama
from generator.pictures.scene.shot import Shot
from generator.pictures.scene.sky.dome import SUN_RADIUS_RAD
from generator.pictures.scene.staging import Staging, staged
from generator.recipe.recipe import Recipe
from generator.work import in_bands, stage

METER_COLUMNS, MOST_METER_ROWS = 48, 576
# Every camera sharpens a little, to make up for the breadth of its pixels.
SHARPENING = ImageFilter.Kernel((3, 3), (0, -1, 0, -1, 14, -1, 0, -1, 0))


def _tiny(staging: Staging, optics: Optics) -> Array:
    """The colours by [row, column] of a picture that is the same at every width."""
    scale = min(METER_COLUMNS / optics.width, MOST_METER_ROWS / optics.height)
    width, height = (max(round(side * scale), 2) for side in (optics.width, optics.height))
    tiny = optics._replace(focal=optics.focal * scale, width=width, height=height)
    scene = staging.scene._replace(trees_within_m=1.0, models_within_m=0.0, grass_within_m=0.0)
    shot = Shot(scene, staging.dome, tiny, has_plants=False)
    samples = shot.traced(0, width)
    shot.shade(samples, shot.clouds_before(0, samples))
    samples = samples.reshape(width, height).T
    return np.dstack([samples[name] for name in ("red", "green", "blue")])


def metered(staging: Staging) -> Film:
    scene, colours = staging.scene, _tiny(staging, staging.views[0])
    if len(staging.views) == 1:
        return graded_film(colours, scene.light, scene.clouds.cover)
    band = np.hstack([colours, *(_tiny(staging, view) for view in staging.views[1:4])])
    film = graded_film(band, scene.light, scene.clouds.cover)
    return Film(0.85 * film.exposure, vignette=0.0, night=film.night)  # nothing may mark its ends


def whole(shot: Shot, strip_of: Callable[[Shot, int, int], Array] = Shot.strip) -> Array:
    """A shot's linear colours, or three other values, by [column, row]."""
    values = np.empty((shot.optics.width, shot.optics.height, 3), np.float32)

    def draw_strip(first: int, stop: int) -> None:
        values[first:stop] = strip_of(shot, first, stop)

    in_bands(draw_strip, len(values), band=shot.strip_columns)
    return values


def developed(shot: Shot, film: Film, strip_columns: int = 0) -> Array:
    """A shot in 8-bit sRGB by [row, column]. Only a strip of it is ever held as floats."""
    pixels = np.empty((shot.optics.height, shot.optics.width, 3), np.uint8)

    def draw_strip(first: int, stop: int) -> None:
        tone_map(shot.strip(first, stop), film, first, pixels)

    in_bands(draw_strip, shot.optics.width, band=strip_columns or shot.strip_columns)
    return pixels


def _all_round(staging: Staging, width: int) -> Array:
    """Linear colours by [column, row]."""
    panorama, count = Panorama(staging.views[0], width), len(staging.views)
    for number, view in enumerate(staging.views):
        with stage("Tracing light", number / count, (number + 1) / count):
            panorama.add(view, whole(Shot(staging.scene, staging.dome, view)))
    return panorama.colours


def render(staging: Staging, strip_columns: int = 0) -> Array:
    """8-bit sRGB by [row, column]."""
    with stage("Planting trees", 0.0, 0.25):
        film = metered(staging)
        shot = Shot(staging.scene, staging.dome, staging.views[0])
    with stage("Tracing light", 0.25, 1.0):
        return developed(shot, film, strip_columns)


def draw_scene(terrain: Terrain, recipe: Recipe, width: int = 0) -> Image.Image:
    """A `width` draws the recipe's own camera smaller, which an exact `height` could not."""
    width = width or recipe.width
    with stage("Setting the scene", 0.0, 0.3):
        staging = staged(terrain, recipe, width)
    with stage("Tracing light", 0.3, 1.0):
        if len(staging.views) == 1:
            return Image.fromarray(render(staging)).filter(SHARPENING)
        colours = _all_round(staging, width)
        pixels = np.empty((colours.shape[1], width, 3), np.uint8)
        tone_map(colours, metered(staging), 0, pixels)
        return Image.fromarray(pixels)


def radiance_all_round(terrain: Terrain, recipe: Recipe) -> Array:
    """Light by [row, column], exposed but not tone-mapped, with a sun of its true strength."""
    staging = staged(
        terrain,
        recipe.replace(
            view="scene",
            aspect="panorama",
            framing=None
            if recipe.settings.get("framing") == "block"
            else recipe.changed.get("framing"),
        ),
    )
    light, exposure = staging.scene.light, metered(staging).exposure
    if light.disc and not light.night:
        staging = staging._replace(
            dome=staging.dome._replace(light=light._replace(disc=SUN_RADIUS_RAD**-2))
        )
    return exposure * _all_round(staging, recipe.width).swapaxes(0, 1)
