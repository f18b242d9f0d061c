"""Trees and their shadows, drawn into a strip of the picture after the ground has been traced.

A tree is a few pixels wide, so it is drawn as a filtered sprite and lit by its normals. That is
smoother than any affordable number of rays would be. Sprites are composited from front to back
with premultiplied alpha (Porter and Duff 1984).
"""

import math

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics, project
from generator.pictures.scene.film.antialiasing import FAR, FAR_SHARE, NEAR
from generator.pictures.scene.geometry.land import cell_at
from generator.pictures.scene.lights.diffuse import AMBIENT
from generator.pictures.scene.media.air import air_along
from generator.pictures.scene.samples import GROUND, Sample, hit_of
from generator.pictures.scene.textures.sampling import clamped
from generator.pictures.scene.vegetation.placement import CLOSED_CANOPY, shadow_tip
from generator.pictures.scene.vegetation.sprites import (
    LEVELS,
    PITCHES_DEG,
    RADII,
    SIDE,
    SPAN,
    VARIANTS,
)
from generator.pictures.scene.world import World, sprite_opacity, sun_visibility
from generator.vectors import Triple, add, dot, lerp, mix, scaled, smoothstep, times

YELLOWEST = (1.45, 1.18, 0.9)  # the factor on albedo at one end of the trees' tints
CROWN_OPACITY = 0.9  # the share of sunlight that a crown keeps from the ground
SUN_GAIN = 1.35  # makes up for the ambient visibility that shortens a sprite's normals
TRANSLUCENCY = 0.22  # sunlight that gets to leaves which face away from it


@picture_inline
def _middle(tree: Sample) -> Triple:
    return tree.x + 0.0, tree.y + 0.0, tree.z + 0.0


@picture_inline
def _span(a: float, b: float, margin: float, first: int, stop: int) -> tuple[int, int]:
    return max(math.ceil(min(a, b) - margin), first), min(math.floor(max(a, b) + margin) + 1, stop)


@picture_kernel
def cast_shadows(
    world: World, optics: Optics, trees: Array, chosen: Array, first_column: int, samples: Array
) -> None:
    """Dim the samples whose way to the sun passes through a crown, taken as an ellipsoid."""
    stop_column = first_column + len(samples) // optics.height
    for k in chosen:
        tree = trees[k]
        if tree.density > CLOSED_CANOPY:
            continue
        radius, half = RADII[tree.is_broadleaf] * tree.height * 0.85, 0.48 * tree.height
        foot = project(optics, add(_middle(tree), (0.0, 0.0, -half)))
        tip, pixel_m = project(optics, shadow_tip(world, tree)), foot[2] / optics.focal
        shrink = 1 / radius, 1 / radius, 1 / half
        sun, blur = times(world.light.sun, shrink), 0.25 + 0.8 * pixel_m / radius
        darkness = CROWN_OPACITY * sprite_opacity(world, tree.distance) / (1 + 0.4 * blur * blur)
        left, right = _span(foot[0], tip[0], radius / pixel_m + 1, first_column, stop_column)
        top, bottom = _span(foot[1], tip[1], radius / pixel_m + 1, 0, optics.height)
        for column in range(left, right):
            for row in range(top, bottom):
                sample = samples[(column - first_column) * optics.height + row]
                if sample.kind == GROUND and abs(sample.distance - tree.distance) < 5 * tree.height:
                    offset = times(add(_middle(tree), scaled(hit_of(sample), -1.0)), shrink)
                    miss = dot(offset, offset) - max(dot(offset, sun), 0.0) ** 2 / dot(sun, sun)
                    sample.sun *= 1 - darkness * smoothstep(1 + blur, 1 - blur, miss)


@picture_inline
def _lighting(world: World, optics: Optics, tree: Sample, heading: Triple) -> tuple[Triple, ...]:
    """The tree's colour in full sun and under the sky alone, and the light that air adds."""
    light, materials, middle = world.light, world.materials, _middle(tree)
    colour = materials.leaves if tree.is_broadleaf else materials.needles
    colour = mix(colour, times(colour, YELLOWEST), 0.35 + 0.55 * tree.tint)
    transmittance, inscatter = air_along(world, optics.eye, heading, tree.distance)
    colour, (column, row) = times(colour, transmittance), cell_at(world.land, tree.x, tree.y)
    east, south, sky, _ = clamped(world.land.shape, column, row)
    # In a wood, trees shade each other the more as the slope turns from the sun.
    grazing = light.sun[2] - east * light.sun[0] - south * light.sun[1]
    sun = lerp(1.0, 0.3 + 0.8 * smoothstep(-0.1, 0.8, grazing), tree.density)
    sun *= SUN_GAIN * sun_visibility(world, middle, 0.6 * tree.height)
    skylight = add(scaled(light.skylight, AMBIENT.gain * sky), scaled(light.sunlight, 0.03))
    return times(colour, scaled(light.sunlight, sun)), times(colour, skylight), inscatter


@picture_inline
def _draw(
    world: World, optics: Optics, sprites: Array, tree: Sample, first_column: int, depths: Array,
    layer: Array,
) -> None:  # fmt: skip
    middle = _middle(tree)
    x, y, ahead = project(optics, middle)
    size = SPAN * tree.height * optics.focal / ahead
    heading = scaled(add(middle, scaled(optics.eye, -1.0)), 1 / tree.distance)
    # Upright things lean away from the point below the camera.
    lean_x = (x - 0.5 * optics.width) * -optics.forward[2]
    lean_y = (y - 0.5 * optics.height) * -optics.forward[2] - optics.focal * optics.up[2]
    length = math.sqrt(lean_x * lean_x + lean_y * lean_y) + 1e-9
    lean_x, lean_y = lean_x / length, lean_y / length
    across = size * (RADII[tree.is_broadleaf] + 0.5 * abs(lean_x)) + 1
    left, right = _span(x, x, across, first_column, first_column + len(depths))
    top, bottom = _span(y, y, 0.5 * size + 1, 0, optics.height)

    pitch = int(heading[2] < -0.37) + int(heading[2] < -0.77)
    kind = tree.is_broadleaf * VARIANTS + tree.variant % VARIANTS
    sprite = sprites[kind * len(PITCHES_DEG) + pitch]
    level = 0
    while level < LEVELS - 1 and SIDE >> level > 1.45 * size:
        level += 1
    side = SIDE >> level
    scale, centre, first_row = side / size, 0.5 * side + 0.5, 2 * (SIDE - side + level)
    flip, shown = -1.0 if tree.variant & VARIANTS else 1.0, sprite_opacity(world, tree.distance)
    level_speed = math.sqrt(1 - heading[2] ** 2) + 1e-6
    rightward = -heading[1] / level_speed, heading[0] / level_speed, 0.0
    upward = -heading[2] * rightward[1], heading[2] * rightward[0], level_speed
    sun = world.light.sun
    sun = flip * dot(sun, rightward), dot(sun, upward), -dot(sun, heading)

    is_lit, front = False, tree.distance - 0.3 * tree.height
    sunny = shady = inscatter = (0.0, 0.0, 0.0)
    for column in range(left, right):
        for row in range(top, bottom):
            depth, pixel = depths[column - first_column, row], layer[column - first_column, row]
            if pixel[3] > 0.97 or front > depth[FAR]:
                continue
            u = flip * scale * ((row - y) * lean_x - (column - x) * lean_y)
            v = -scale * ((column - x) * lean_x + (row - y) * lean_y)
            if max(abs(u), abs(v)) > centre:
                continue
            nx, ny, nz, opacity = clamped(sprite, centre + u, first_row + centre + v)
            if opacity < 0.01:
                continue
            if not is_lit:
                is_lit, (sunny, shady, inscatter) = True, _lighting(world, optics, tree, heading)
            ambient = 0.7 * max(nz, 0.0) + 0.6 * max(ny, 0.0) + 0.12 * opacity
            direct = max(dot((nx, ny, nz), sun) + TRANSLUCENCY * ambient, 0.0)
            colour = add(scaled(sunny, direct), scaled(shady, ambient))
            colour = add(colour, scaled(inscatter, opacity))
            weight = (1 - pixel[3]) * shown * (depth[FAR_SHARE] if front > depth[NEAR] else 1.0)
            for k in range(3):
                pixel[k] += weight * colour[k]
            pixel[3] += weight * opacity


@picture_kernel
def draw_trees(
    world: World, optics: Optics, sprites: Array, trees: Array, chosen: Array, first_column: int,
    depths: Array, layer: Array, colours: Array,
) -> None:  # fmt: skip
    """`layer` starts as zeros, and gathers the trees from front to back."""
    for k in chosen:
        _draw(world, optics, sprites, trees[k], first_column, depths, layer)
    for column in range(len(colours)):
        for row in range(optics.height):
            pixel, colour = layer[column, row], colours[column, row]
            for k in range(3):
                colour[k] = pixel[k] + (1 - pixel[3]) * colour[k]
