"""A scene through one lens. It is drawn in strips, so memory does not grow with its area."""

import copy
from typing import NamedTuple

import numpy as np

from generator.arrays import Array
from generator.pictures.scene.buildings.walls import shade_solids
from generator.pictures.scene.camera import Optics, aim_columns
from generator.pictures.scene.film.antialiasing import edge_rays, resolve
from generator.pictures.scene.film.layers import (
    DISTANCE,
    OPACITY,
    blank_layer,
    composite,
    samples_in,
)
from generator.pictures.scene.geometry.solids import trace_solids
from generator.pictures.scene.geometry.tracing import (
    NO_START_DEPTHS,
    StartDepths,
    start_depths,
    trace,
)
from generator.pictures.scene.materials.block import shade_block
from generator.pictures.scene.materials.ground import shade_ground
from generator.pictures.scene.media.air import apply_air
from generator.pictures.scene.media.deep_clouds import DeepClouds, apply_clouds, deep_clouds
from generator.pictures.scene.media.shafts import Shafts, even_shafts, shafts_of
from generator.pictures.scene.samples import GROUND, UNUSED, blank_samples
from generator.pictures.scene.scene import ALBEDO, COVER, LIGHT, NORMAL, OPEN, Scene
from generator.pictures.scene.sky.dome import Dome, shade_sky
from generator.pictures.scene.vegetation.foreground import (
    Foreground,
    draw_foreground,
    foreground_of,
)
from generator.pictures.scene.vegetation.placement import TREE, place_trees
from generator.pictures.scene.vegetation.shadow_map import cast_near_shadows, shade_feet
from generator.pictures.scene.vegetation.sprites import sprites
from generator.pictures.scene.vegetation.trees import cast_shadows, draw_trees
from generator.pictures.scene.water.reflections import (
    blank_map,
    blur_map,
    mirror_optics,
    reflect_rays,
)
from generator.pictures.scene.water.surface import shade_water
from generator.work import in_bands

# Each strip traces its borders and draws its trees again, so wide ones are quicker.
LEAST_COLUMNS, LEAST_NEAR_COLUMNS = 40, 96  # the latter where trees are drawn leaf by leaf
STRIPS, STRIP_PIXELS = 8, 175_000  # enough to keep the threads busy, and a bound on their memory
CLOUD_STRIDE, MOST_CLOUD_RAYS = 2, 1920  # in pixels, and along the picture's longer side
MIRRORED_CLOUDS_PER_RADIAN = 130
MOST_SUBSAMPLED_WIDTH = 2600  # a wider picture has 2 × 2 samples of its foreground, and not 3 × 3
LEVEL_WATER_M = 6.0  # only water this near to the commonest level mirrors trees
STILL_WIND = 0.1
OF_WATER = {ALBEDO: (0.012, 0.04, 0.05), NORMAL: (0, 0, 1), COVER: (0, 0, 0), OPEN: (0, 1, 0)}
ROUGH_COLUMNS, MOST_ROUGH_ROWS = 64, 768  # of the rays that look for the water's level


class Plants(NamedTuple):
    trees: Array
    lefts: Array  # the columns that each tree and its shadow may reach
    rights: Array
    near: Foreground | None = None

    def within(self, first: float, stop: float) -> Array:
        return np.flatnonzero((self.rights >= first) & (self.lefts <= stop))


def plants_of(trees: Array) -> Plants:
    return Plants(trees, trees["left"].copy(), trees["right"].copy())


def _paint_the_rest(shows: int, samples: Array) -> None:
    """Give the sky and the water their values, where something is shown in place of the light."""
    is_sky, wet = samples["kind"] != GROUND, samples["wet"]
    if shows == OPEN:
        samples["blue"] = samples["solid"] > 0
    for k, name in enumerate(("red", "green", "blue")):
        dry = np.where(is_sky, shows == OPEN and k == 0, samples[name])
        samples[name] = dry + wet * (OF_WATER[shows][k] - dry)


class Shot:
    """One view of a scene, with all that is worked out once for the whole picture."""

    def __init__(self, scene: Scene, dome: Dome, optics: Optics, has_plants: bool = True) -> None:
        self.scene, self.dome, self.optics = scene, dome, optics
        self.starts, self.shafts = start_depths(scene.clipmap, optics), shafts_of(scene, optics)
        self.plants = plants_of(place_trees(scene, optics) if has_plants else np.empty(0, TREE))
        if has_plants and scene.models_within_m:
            near = foreground_of(scene, optics, self.plants.trees)
            self.plants = self.plants._replace(near=near if len(near.instances) else None)
        columns = min(optics.width // STRIPS, STRIP_PIXELS // optics.height)
        self.strip_columns = max(columns, LEAST_NEAR_COLUMNS if self.plants.near else LEAST_COLUMNS)
        sprites()
        self._fill_mirror(is_still=scene.wind.inland < STILL_WIND)

    def traced(self, first: int, stop: int, optics: Optics | None = None) -> Array:
        optics = optics or self.optics
        samples = blank_samples((stop - first) * optics.height)
        aim_columns(optics, first, samples)
        self._trace(self.starts, 1 / optics.focal, samples)
        return samples

    def _trace(self, starts: StartDepths, spread: float, samples: Array) -> None:
        trace(self.scene.clipmap, starts, spread, samples)
        if len(self.scene.solids.solids):
            trace_solids(self.scene.solids, samples)

    def _mirror_rays(self, first: int, stop: int, optics: Optics) -> Array:
        rays = self.traced(first, stop, optics)
        reflect_rays(self.scene.clipmap, rays)
        return rays

    def _fill_mirror(self, is_still: bool) -> None:
        small = mirror_optics(self.optics, is_still)
        self.mirror, rough = (
            blank_map(self.optics, small),
            self.optics.scaled(
                min(ROUGH_COLUMNS / self.optics.width, MOST_ROUGH_ROWS / self.optics.height)
            ),
        )
        rays = self._mirror_rays(0, rough.width, rough)
        if len(levels_m := np.sort(rays["z"][rays["kind"] != UNUSED])):
            middle_m = levels_m[
                len(levels_m) // 2
            ]  # and of that water, the rays that were lifted least
            small = small._replace(mirror_m=float(levels_m[levels_m > middle_m - 0.3][0]))
        shafts = even_shafts(float(self.shafts.texture[-12, ..., 0].mean()))
        in_bands(self._reflect, small.width, small, shafts, band=self.strip_columns)
        blur_map(self.mirror, is_still)

    def _reflect(self, small: Optics, shafts: Shafts, first: int, stop: int) -> None:
        scene, rays = self.scene, self._mirror_rays(first, stop, small)
        is_used = (rays["kind"] != UNUSED).reshape(-1, small.height)
        if not is_used.any():
            return
        self._trace(NO_START_DEPTHS, 1.5 / small.focal, rays)
        stride = max(
            round(
                small.focal
                / MIRRORED_CLOUDS_PER_RADIAN
                / (3 if scene.wind.inland < STILL_WIND else 1)
            ),
            1,
        )
        clouds = deep_clouds(scene, small, shafts, stride, first, rays)
        self._shade_dry(rays, 1.5 / small.focal)
        self._veil(rays, shafts, clouds)
        colours = np.stack([rays[name] for name in ("red", "green", "blue")], -1).reshape(
            *is_used.shape, 3
        )
        is_level = is_used.ravel() & (np.abs(rays["z"] - small.mirror_m) < LEVEL_WATER_M)
        depths = np.zeros_like(colours)
        depths[..., :2] = np.where(is_level, rays["travelled"] + rays["distance"], 0).reshape(
            *is_used.shape, 1
        )
        span = (
            (n - self.mirror.first_column) / self.mirror.per_pixel for n in (first - 8, stop + 8)
        )
        self._plant(small, self.plants.within(*span), 1, first, depths, colours, shafts, clouds)
        self.mirror.calm[first:stop, :, :3][is_used] = colours[is_used]
        self.mirror.calm[first:stop, :, 3] = is_used

    def _shade_dry(self, samples: Array, spread: float) -> None:
        if self.plants.near:
            cast_near_shadows(self.plants.near.shadows, samples)
        if len(self.scene.solids.solids):
            shade_solids(self.scene, spread, samples)
        shade_ground(self.scene, spread, samples)
        if self.scene.shows != LIGHT:
            return _paint_the_rest(self.scene.shows, samples)
        shade_sky(self.dome, spread, samples)
        if self.scene.clipmap.is_block:
            shade_block(self.scene, spread, samples)

    def _veil(self, samples: Array, shafts: Shafts, clouds: DeepClouds) -> None:
        if self.scene.shows == LIGHT:
            apply_air(self.scene, shafts, samples)
            apply_clouds(clouds, samples)

    def _plant(
        self, optics: Optics, chosen: Array, subsamples: int, first: int, depths: Array,
        colours: Array, shafts: Shafts, clouds: DeepClouds,
    ) -> Array:  # fmt: skip
        scene, plants, layer = self.scene, self.plants, blank_layer(*depths.shape[:2])
        if plants.near:
            draw_foreground(scene, optics, plants.near, subsamples, first, depths, layer)
        draw_trees(scene, optics, sprites(), plants.trees, chosen, first, depths, layer)
        samples = samples_in(optics, first, layer)
        self._veil(samples, shafts, clouds)
        composite(samples, first, layer, colours)
        return layer

    @property
    def _cloud_stride(self) -> int:
        return max(CLOUD_STRIDE, -(-max(self.optics.width, self.optics.height) // MOST_CLOUD_RAYS))

    def clouds_before(self, first: int, samples: Array) -> DeepClouds:
        return deep_clouds(self.scene, self.optics, self.shafts, self._cloud_stride, first, samples)

    def shade(self, samples: Array, clouds: DeepClouds) -> None:
        self._shade_dry(samples, 1 / self.optics.focal)
        if self.scene.shows == LIGHT:
            shade_water(self.scene, self.mirror, 1 / self.optics.focal, samples)
        self._veil(samples, self.shafts, clouds)

    def showing(self, shows: int) -> "Shot":
        """The same shot, with something else in place of the light."""
        shot = copy.copy(self)
        shot.scene = self.scene._replace(shows=shows)
        return shot

    def strip(self, first: int, stop: int) -> Array:
        """Linear colours by [column, row]."""
        return self._strip(first, stop)[0]

    def distances(self, first: int, stop: int) -> Array:
        """Metres from the eye to what fills most of each pixel, by [column, row], three times."""
        _, samples, plants = self._strip(first, stop)
        ground_m = samples["distance"].reshape(-1, self.optics.height)[1:-1]
        opacity = plants[..., OPACITY]
        found_m = np.where(
            opacity > 0.5, plants[..., DISTANCE] / np.maximum(opacity, 0.5), ground_m
        )
        return found_m[..., None].repeat(3, axis=2)

    def _strip(self, first: int, stop: int) -> tuple[Array, Array, Array]:
        """The colours, samples and plants. A column more is traced each side, to find edges by."""
        scene, optics, chosen = self.scene, self.optics, self.plants.within(first - 1, stop)
        # A cloud's ray ends at the farthest ground round it, which may lie in the next strip.
        margin = 2 * self._cloud_stride - 1
        samples, spare = self.traced(first - margin, stop + margin), (margin - 1) * optics.height
        clouds, samples = self.clouds_before(first - margin, samples), samples[spare:-spare]
        cast_shadows(scene, optics, self.plants.trees, chosen, first - 1, samples)
        if self.plants.near:
            shade_feet(optics, self.plants.near.instances, first - 1, samples)
        under_trees = {name: samples[name].copy() for name in ("sun", "shade")}
        self.shade(samples, clouds)

        edges, rays = edge_rays(optics, samples)
        for name, values in under_trees.items():
            rays[name].reshape(-1, 4)[:] = values[edges, None]
        self._trace(self.starts, 1 / optics.focal, rays)
        self.shade(rays, clouds)
        colours, depths = resolve(samples, edges, rays, optics.height)
        subsamples = 2 if optics.width > MOST_SUBSAMPLED_WIDTH else 3
        plants = self._plant(
            optics, chosen, subsamples, first, depths, colours, self.shafts, clouds
        )
        return colours, samples, plants
