"""The picture, a strip of columns at a time, so that memory does not grow with its area."""

import numpy as np
from PIL import Image

from generator.arrays import Array
from generator.pictures.scene.camera import Optics, aim_columns
from generator.pictures.scene.film.antialiasing import edge_rays, resolve
from generator.pictures.scene.film.tone_mapping import exposure_for, tone_map
from generator.pictures.scene.geometry.tracing import NO_START_DEPTHS, start_depths, trace
from generator.pictures.scene.materials.block import shade_block
from generator.pictures.scene.materials.ground import shade_ground
from generator.pictures.scene.media.air import apply_air
from generator.pictures.scene.samples import SKY, blank_samples
from generator.pictures.scene.sky.backdrop import Backdrop, Sky, backdrop_of, shade_sky
from generator.pictures.scene.staging import staged
from generator.pictures.scene.vegetation.placement import place_trees
from generator.pictures.scene.vegetation.sprites import sprites
from generator.pictures.scene.vegetation.trees import cast_shadows, draw_trees
from generator.pictures.scene.water.reflections import blank_map, blur_map, fill_map, reflect_rays
from generator.pictures.scene.water.surface import shade_water
from generator.pictures.scene.world import World
from generator.recipe.recipe import Recipe
from generator.terrain import Terrain
from generator.work import in_bands, stage

STRIP_COLUMNS = 40
METER_COLUMNS = 48


class Shot:
    """A world through a lens, with all that is worked out once for the whole picture."""

    def __init__(self, world: World, optics: Optics) -> None:
        self.world, self.optics, self.spread = world, optics, 1 / optics.focal
        self.starts = start_depths(world.land, optics)
        sky = Sky(world.light, world.clouds, world.patterns)
        self.sky, self.mirror = backdrop_of(sky, optics, is_mirrored=False), blank_map(optics)
        reflected_sky = backdrop_of(sky, optics, is_mirrored=True)
        in_bands(self._reflect, len(self.mirror.calm), reflected_sky)
        blur_map(self.mirror)

    def traced(self, first: int, stop: int, rows: int, stride: float = 1.0) -> Array:
        samples = blank_samples((stop - first) * rows)
        aim_columns(self.optics, first, rows, stride, samples)
        trace(self.world.land, self.starts, self.spread * stride, samples)
        return samples

    def _shade_dry(self, samples: Array, spread: float, sky: Backdrop) -> None:
        shade_ground(self.world, spread, samples)
        shade_sky(sky, samples)
        if self.world.land.margin_m == 0:
            shade_block(self.world, spread, samples)

    def _reflect(self, sky: Backdrop, first: int, stop: int) -> None:
        world, mirror = self.world, self.mirror
        rays = self.traced(first, stop, mirror.calm.shape[1], mirror.stride)
        rays, spread = rays[: reflect_rays(world.land, rays)], 1.5 * self.spread * mirror.stride
        trace(world.land, NO_START_DEPTHS, spread, rays)
        self._shade_dry(rays, spread, sky)
        apply_air(world, rays)
        fill_map(rays, mirror)

    def shade(self, samples: Array) -> None:
        self._shade_dry(samples, self.spread, self.sky)
        shade_water(self.world, self.mirror, self.spread, samples)
        apply_air(self.world, samples)

    def strip(self, trees: Array, chosen: Array, first: int, stop: int) -> Array:
        """Linear colours by [column, row]. A column more is traced each side, to find edges by."""
        world, optics = self.world, self.optics
        samples = self.traced(first - 1, stop + 1, optics.height)
        cast_shadows(world, optics, trees, chosen, first - 1, samples)
        under_trees = samples["sun"].copy()
        self.shade(samples)

        edges, rays = edge_rays(optics, samples)
        rays["sun"].reshape(-1, 4)[:] = under_trees[edges, None]
        trace(world.land, self.starts, self.spread, rays)
        self.shade(rays)
        colours, depths = resolve(samples, edges, rays, optics.height)
        tree_layer = np.zeros((stop - first, optics.height, 4), np.float32)
        draw_trees(world, optics, sprites(), trees, chosen, first, depths, tree_layer, colours)
        return colours


def _metered_exposure(world: World, optics: Optics) -> float:
    """The exposure, from a tiny picture that is the same at every width."""
    scale = METER_COLUMNS / optics.width
    height = round(optics.height * scale)
    tiny = optics._replace(focal=optics.focal * scale, width=METER_COLUMNS, height=height)
    shot = Shot(world._replace(trees_within_m=1.0), tiny)
    samples = shot.traced(0, METER_COLUMNS, height)
    shot.shade(samples)
    colours = np.column_stack([samples[channel] for channel in ("red", "green", "blue")])
    return exposure_for(colours, samples["kind"] != SKY, world.light, world.clouds.cover)


def render(world: World, optics: Optics, strip_columns: int = STRIP_COLUMNS) -> Array:
    """8-bit sRGB by [row, column]."""
    with stage("Painting the sky", 0.0, 0.1):
        shot = Shot(world, optics)
    with stage("Planting trees", 0.1, 0.2):
        trees, exposure = place_trees(world, optics), _metered_exposure(world, optics)
        lefts, rights = trees["left"].copy(), trees["right"].copy()
        sprites()
    pixels = np.empty((optics.height, optics.width, 3), np.uint8)

    def draw_strip(first: int, stop: int) -> None:
        chosen = np.flatnonzero((rights >= first - 1) & (lefts <= stop))
        tone_map(shot.strip(trees, chosen, first, stop), exposure, first, pixels)

    with stage("Tracing light", 0.2, 1.0):
        in_bands(draw_strip, optics.width, band=strip_columns)
    return pixels


def draw_scene(terrain: Terrain, recipe: Recipe) -> Image.Image:
    with stage("Setting the scene", 0.0, 0.15):
        world, optics = staged(terrain, recipe)
    with stage("Tracing light", 0.15, 1.0):
        return Image.fromarray(render(world, optics))
