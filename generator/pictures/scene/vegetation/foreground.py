"""The plants and stones that are near enough to be drawn as models, and their shading.

They are rasterised at several samples to a pixel. Only then is each triangle that shows shaded,
once for each pixel.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics, heading_through
from generator.pictures.scene.film.antialiasing import FAR, FAR_SHARE, NEAR
from generator.pictures.scene.film.layers import lay
from generator.pictures.scene.geometry.clipmap import cell_at, on_land, read
from generator.pictures.scene.materials.cover import SurfacePoint, grass
from generator.pictures.scene.materials.detail import Detail, mottling
from generator.pictures.scene.materials.joints import UNJOINTED
from generator.pictures.scene.plan import use_at
from generator.pictures.scene.samples import along, colour_of, paint
from generator.pictures.scene.scene import Scene, seasonal_snow, shown, sun_visibility
from generator.pictures.scene.stands import BARE, GRASS
from generator.pictures.scene.textures.patterns import FEATURE, lod_weight
from generator.pictures.scene.vegetation.foliage import (
    SUN_GAIN,
    TRANSLUCENCY,
    foliage,
    light_on,
    middle_of,
)
from generator.pictures.scene.vegetation.models import BLADE, LEAF, PETAL, STONE, Models, models_of
from generator.pictures.scene.vegetation.placement import SHADOWS_WITHIN_M
from generator.pictures.scene.vegetation.raster import (
    FRAGMENT,
    INSTANCE,
    Screen,
    corner_of,
    rasterise,
    turned,
)
from generator.pictures.scene.vegetation.shadow_map import shadow_map, sun_past_plants
from generator.pictures.scene.vegetation.undergrowth import place_undergrowth
from generator.texels import tiled
from generator.vectors import (
    Triple,
    add,
    clamp,
    dot,
    lerp,
    mix,
    normalised,
    scaled,
    smoothstep,
    times,
)

BARK, STRAW, LICHEN = (0.088, 0.08, 0.058), (0.3, 0.24, 0.12), (0.25, 0.26, 0.17)
PETALS = ((0.75, 0.72, 0.62), (0.7, 0.5, 0.03), (0.3, 0.14, 0.45), (0.72, 0.56, 0.05))
MOST_LEAN = 0.12
STONE_GRAIN_M = (1.1, 0.33, 0.1, 0.03, 0.01)
BACKLIGHT = (0.75, 0.9, 0.3)  # what a leaf passes on when the sun is behind it, in albedos


class Foreground(NamedTuple):
    models: Models
    instances: Array  # from the nearest to the farthest
    shadows: Screen


@picture_inline
def _grass_albedo(scene: Scene, point: Triple, tint: float) -> Triple:
    """The albedo of the ground that a tuft of grass stands for."""
    east, south, _, concavity = read(
        scene.clipmap.shape, cell_at(scene.clipmap, point[0], point[1])
    )
    use, point = (
        use_at(scene.plan, scene.patterns.mottles, point[0], point[1], 0.5),
        on_land(scene.clipmap, point),
    )
    (mottles, broad), none = mottling(scene.patterns, point, 0.2), Detail(0.0, 0.0, 0.0, 0.0)
    slope = math.hypot(east, south)
    hit = SurfacePoint(
        point, 0.2, east, south, slope, concavity, broad, mottles, none, none, none, UNJOINTED
    )
    return mix(
        scaled(mix(grass(scene, hit).albedo, use.albedo, use.share), 1.05 + 0.1 * tint),
        STRAW,
        0.25 * smoothstep(0.3, 2.0, tint),
    )


@picture_kernel
def _dress(scene: Scene, things: Array, out: Array) -> None:
    materials = scene.materials
    for i in range(len(things)):
        thing, instance = things[i], out[i]
        middle, turn = middle_of(thing), 0.37 * (thing.variant >> 2)
        instance.x, instance.y, instance.z = thing.x, thing.y, thing.z - 0.46 * thing.height
        instance.size, instance.cosine, instance.sine = thing.height, math.cos(turn), math.sin(turn)
        instance.distance, instance.girth = thing.distance, thing.girth
        instance.lean = MOST_LEAN * (thing.kind <= BARE) * ((thing.variant >> 8) / 255) ** 3
        instance.kind = thing.kind
        instance.variant = thing.variant
        instance.unshaded, skylight = light_on(scene, thing)
        instance.skylight[0], instance.skylight[1], instance.skylight[2] = skylight
        instance.sun = sun_visibility(scene, middle, 0.6 * thing.height + 0.004 * thing.distance)
        instance.snow = seasonal_snow(scene, thing.z, 0.5 * thing.tint - 1 * (thing.kind <= BARE))
        if thing.kind <= BARE:
            instance.east = instance.south = 0.0
            paint(instance, foliage(scene, thing))
            continue
        instance.east, instance.south, _, _ = read(
            scene.clipmap.shape, cell_at(scene.clipmap, thing.x, thing.y)
        )
        if thing.kind == GRASS:
            paint(instance, _grass_albedo(scene, middle, thing.tint))
        else:
            albedo = mix(materials.scree, materials.rock, 0.6)
            dust = read(scene.clipmap.cover, cell_at(scene.clipmap, thing.x, thing.y))[0] / 255
            albedo = mix(albedo, materials.sand, 0.45 * dust)
            albedo = mix(albedo, materials.dark_rock, clamp(0.5 - 0.4 * thing.tint, 0.1, 0.85))
            paint(
                instance,
                times(albedo, (1 + 0.1 * math.sin(5 * turn), 1.0, 1 - 0.08 * math.sin(5 * turn))),
            )


def foreground_of(scene: Scene, optics: Optics, trees: Array) -> Foreground:
    things = trees[: np.searchsorted(trees["distance"], scene.models_within_m)]
    things = np.concatenate([things, place_undergrowth(scene, optics)])
    things, instances = things[np.argsort(things["distance"])], np.empty(len(things), INSTANCE)
    _dress(scene, things, instances)
    models = models_of(np.unique(things["kind"]).tolist())
    return Foreground(models, instances, shadow_map(scene.light, optics, models, instances))


@picture_inline
def _weathered(
    scene: Scene, instance: Any, point: Triple, normal: Triple, footprint_m: float
) -> tuple[Triple, Triple]:
    """A stone's albedo and normal, with its grain, lichen and wet foot."""
    x, y, z = point
    tint = height = east = south = 0.0
    for grain_m in STONE_GRAIN_M:
        weight, scale = lod_weight(grain_m, footprint_m), FEATURE / grain_m
        texel = tiled(scene.patterns.crags, (x + 0.8 * z) * scale, (y - 0.6 * z) * scale)
        height, tint = height + weight * texel[0], tint + weight * texel[3]
        east, south = east + weight * texel[1], south + weight * texel[2]
    albedo = scaled(colour_of(instance), max(1 + 0.15 * tint + 0.06 * height, 0.3))
    blotch = tiled(scene.patterns.mottles, (x - z) * FEATURE / 0.16, (y + z) * FEATURE / 0.16)[3]
    above_m = z - read(scene.clipmap.relief, cell_at(scene.clipmap, x, y))[1]
    lichen = smoothstep(0.8, 1.3, blotch + 0.2 * tint) * smoothstep(0.2, 0.6, above_m)
    albedo = mix(albedo, LICHEN, 0.6 * lichen * (1 - scene.materials.bedding))
    albedo = scaled(albedo, 0.45 + 0.55 * smoothstep(0.025, 0.06, above_m + 0.005 * tint))
    return albedo, normalised(add(normal, scaled((east, south, 0.8 * east - 0.6 * south), -0.17)))


@picture_inline
def _shade(
    scene: Scene,
    near: Foreground,
    fragment: Any,
    point: Triple,
    heading: Triple,
    footprint_m: float,
) -> Triple:
    instance, triangle = near.instances[fragment.instance], near.models.triangles[fragment.triangle]
    light, normal, ambient = scene.light, (0.0, 0.0, 0.0), 0.0
    for k, share in enumerate((1.0 - fragment.u - fragment.v, fragment.u + 0.0, fragment.v + 0.0)):
        normal = add(normal, scaled(corner_of(triangle.normals, k), share))
        ambient += share * triangle.ambient[k]
    normal = normalised(turned(instance, normal))
    albedo = colour_of(instance)
    material = triangle.material
    is_thin = material in (LEAF, BLADE, PETAL)
    if material == STONE:
        albedo, normal = _weathered(scene, instance, point, normal, footprint_m)
    elif material == PETAL:
        is_flower = (instance.variant >> 6) / 1024 < scene.season.flowers
        albedo = PETALS[instance.variant >> 2 & 3] if is_flower else mix(albedo, STRAW, 0.3)
    elif is_thin:
        albedo = mix(albedo, STRAW, 0.7) if material == BLADE and triangle.tint > 0.36 else albedo
        albedo = times(
            albedo, (1 + 0.75 * triangle.tint, 1 + 0.55 * triangle.tint, 1 + 0.3 * triangle.tint)
        )
    else:
        bark = tiled(scene.patterns.rills, 230 * (point[0] + point[1]), 70 * point[2])[0]
        blotch = tiled(scene.patterns.mottles, 19 * (point[0] - point[1]), 11 * point[2])[3]
        albedo = mix(BARK, scaled(LICHEN, 0.7), 0.7 * smoothstep(0.2, 1.3, blotch))
        albedo = scaled(
            albedo, max(1 + 0.38 * bark * lod_weight(0.1, footprint_m) + 0.15 * blotch, 0.3)
        )
    if instance.snow > 0 and material != BLADE and material != PETAL:
        drift = tiled(
            scene.patterns.mottles, 13 * (point[0] + point[2]), 13 * (point[1] - point[2])
        )[0]
        lying = normal[2] * (ambient if is_thin else 1.0) + 0.1 * drift
        albedo = mix(albedo, scene.materials.snow, instance.snow * smoothstep(0.33, 0.5, lying))

    # Beyond the shadow map a plant shades itself by its ambient visibility, as a sprite does.
    mapped = smoothstep(SHADOWS_WITHIN_M, 0.6 * SHADOWS_WITHIN_M, instance.distance)
    sun = instance.sun * lerp(
        SUN_GAIN * ambient * instance.unshaded,
        0.25 + 0.8 * ambient if material == LEAF else 1.0,
        mapped,
    )
    if sun > 0 and mapped > 0:
        lifted = along(point, normal, 0.02 + 0.002 * instance.distance)
        sun *= lerp(
            1.0,
            sun_past_plants(
                near.shadows, lifted, instance.distance, 0.14 if material == LEAF else 0.04
            ),
            mapped,
        )
    if material == BLADE:
        sun *= ambient * (1.0 - 0.25 * ambient)
    direct = scaled(
        light.sunlight, sun * max(dot(normal, light.sun) + 0.7 * TRANSLUCENCY * is_thin, 0.0)
    )
    if is_thin:
        through = sun * mapped * (0.12 + smoothstep(0.0, 1.0, dot(heading, light.sun)))
        direct = add(direct, scaled(times(light.sunlight, BACKLIGHT), through))
    skylight = instance.skylight[0] + 0.0, instance.skylight[1] + 0.0, instance.skylight[2] + 0.0
    lit = times(albedo, add(direct, scaled(skylight, (0.1 + ambient) * (0.55 + 0.4 * normal[2]))))
    cover = 1.0 * (material == STONE), 0.0, 1.0 * (instance.kind <= BARE)
    return shown(scene, lit, albedo, normal, cover)


@picture_kernel
def _clear(optics: Optics, first_column: int, depths: Array, screen: Screen) -> None:
    """Nothing is to be drawn behind the ground."""
    samples = len(screen.nearness) // len(depths)
    for i in range(len(depths)):
        for row in range(optics.height):
            depth = depths[i, row]
            cosine = dot(heading_through(optics, first_column + i, row), optics.forward)
            for k in range(samples * samples):
                is_far = k + 0.5 < depth[FAR_SHARE] * samples * samples
                at = i * samples + k // samples, row * samples + k % samples
                screen.nearness[at] = 1 / (cosine * depth[FAR if is_far else NEAR] + 1e-6)
                screen.fragments[at].instance = -1


@picture_kernel
def _resolve(
    scene: Scene, optics: Optics, near: Foreground, first_column: int, screen: Screen, layer: Array
) -> None:
    samples = len(screen.nearness) // len(layer)
    for i in range(len(layer)):
        for row in range(optics.height):
            total = (0.0, 0.0, 0.0)
            opacity = 0.0
            distance_m = 0.0
            colour = (0.0, 0.0, 0.0)
            last = (-1, -1)
            for k in range(samples * samples):
                at = i * samples + k // samples, row * samples + k % samples
                fragment = screen.fragments[at]
                if fragment.instance < 0:
                    continue
                if optics.is_mirrored:  # what lies under the water has no reflection
                    heading = heading_through(optics, first_column + i, row)
                    fall = -heading[2] / dot(heading, optics.forward)
                    if optics.eye[2] - optics.mirror_m > fall / screen.nearness[at]:
                        continue
                t = 1 / screen.nearness[at]
                if (fragment.instance, fragment.triangle) != last:
                    last = int(fragment.instance), int(fragment.triangle)
                    heading = heading_through(screen.optics, screen.first_column + at[0], at[1])
                    x, y, z = along(optics.eye, heading, t / dot(heading, optics.forward))
                    point = x, y, 2 * optics.mirror_m - z if optics.is_mirrored else z
                    colour = _shade(scene, near, fragment, point, heading, t / optics.focal)
                total, opacity, distance_m = add(total, colour), opacity + 1, distance_m + t
            if opacity > 0:
                lay(
                    layer[i, row],
                    scaled(total, 1 / samples**2),
                    opacity / samples**2,
                    distance_m
                    / opacity
                    / dot(heading_through(optics, first_column + i, row), optics.forward),
                )


def draw_foreground(
    scene: Scene,
    optics: Optics,
    near: Foreground,
    samples: int,
    first_column: int,
    depths: Array,
    layer: Array,
) -> None:
    """Draw the near plants and stones, with so many samples each way in a pixel."""
    shape = samples * len(layer), samples * optics.height
    buffers = np.empty(shape, np.float32), np.empty(shape, FRAGMENT)
    screen = Screen(optics.scaled(samples), False, samples * first_column, *buffers)
    _clear(optics, first_column, depths, screen)
    rasterise(screen, near.models, near.instances, optics.focal)
    _resolve(scene, optics, near, first_column, screen, layer)
