"""Trees and their shadows, drawn into a strip of the picture after the ground has been traced.

A tree is a few pixels wide, so it is drawn as a filtered sprite and lit by its normals. That is
smoother than any affordable number of rays would be. Sprites are composited from front to back
with premultiplied alpha (Porter and Duff 1984).
"""

import math

from generator.arrays import Array
from generator.jit import picture_inline, picture_kernel
from generator.pictures.scene.camera import Optics, offset_to, project
from generator.pictures.scene.film.antialiasing import FAR, FAR_SHARE, NEAR
from generator.pictures.scene.film.layers import OPACITY, lay
from generator.pictures.scene.samples import GROUND, Sample, hit_of
from generator.pictures.scene.scene import (
    Scene,
    seasonal_snow,
    shown,
    sprite_opacity,
    sun_visibility,
)
from generator.pictures.scene.stands import BARE, CONIFER
from generator.pictures.scene.vegetation.foliage import (
    SUN_GAIN,
    TRANSLUCENCY,
    foliage,
    light_on,
    middle_of,
)
from generator.pictures.scene.vegetation.placement import (
    SHADOWS_WITHIN_M,
    casts_shadow,
    shadow_tip,
)
from generator.pictures.scene.vegetation.plants import RADII, VARIANTS
from generator.pictures.scene.vegetation.sprites import LEVELS, PITCHES_DEG, SIDE, SPAN
from generator.texels import clamped, tiled
from generator.vectors import add, dot, mix, normalised, scaled, smoothstep, times

CROWN_OPACITY = 0.9  # the share of sunlight that a crown keeps from the ground
CROWN_SHADE = 0.7  # and of skylight, under it


@picture_inline
def _span(a: float, b: float, margin: float, first: int, stop: int) -> tuple[int, int]:
    return max(math.ceil(min(a, b) - margin), first), min(math.floor(max(a, b) + margin) + 1, stop)


@picture_kernel
def cast_shadows(
    scene: Scene, optics: Optics, trees: Array, chosen: Array, first_column: int, samples: Array
) -> None:
    """Dim the samples whose way to the sun passes through a crown, taken as an ellipsoid."""
    stop_column = first_column + len(samples) // optics.height
    for k in chosen:
        tree = trees[k]
        if not casts_shadow(scene, tree) or tree.distance < min(
            SHADOWS_WITHIN_M, scene.models_within_m
        ):
            continue
        radius, half = RADII[tree.kind] * tree.girth * tree.height * 0.8, 0.48 * tree.height
        foot = project(optics, add(middle_of(tree), (0.0, 0.0, -half)))
        tip, pixel_m = project(optics, shadow_tip(scene, tree)), foot[2] / optics.focal
        shrink = 1 / radius, 1 / radius, 1 / half
        sun, blur = times(scene.light.sun, shrink), 0.25 + 0.8 * pixel_m / radius
        darkness = CROWN_OPACITY * sprite_opacity(scene, tree.distance) / (1 + 0.4 * blur * blur)
        darkness *= 0.4 if tree.kind == BARE else 1.0
        left, right = _span(foot[0], tip[0], radius / pixel_m + 1, first_column, stop_column)
        top, bottom = _span(foot[1], tip[1], radius / pixel_m + 1, 0, optics.height)
        for column in range(left, right):
            for row in range(top, bottom):
                sample = samples[(column - first_column) * optics.height + row]
                if sample.kind == GROUND and abs(sample.distance - tree.distance) < 5 * tree.height:
                    offset = times(add(middle_of(tree), scaled(hit_of(sample), -1.0)), shrink)
                    nearest = add(offset, scaled(sun, -max(dot(offset, sun), 0.0) / dot(sun, sun)))
                    miss = dot(nearest, nearest)
                    if miss < 2:  # a crown is ragged, and a conifer's tapers
                        taper = 1 + (0.8 * nearest[2] - 0.2) * (tree.kind == CONIFER)
                        miss = (
                            nearest[2] ** 2
                            + (nearest[0] ** 2 + nearest[1] ** 2) / max(taper, 0.05) ** 2
                        )
                        u, v = 25 * (nearest[0] + nearest[1]) + tree.variant, 45 * nearest[2]
                        miss += (
                            0.25 * tiled(scene.patterns.mottles, u, v)[0] / (1 + 4 * blur * blur)
                        )
                    sample.sun *= 1 - darkness * smoothstep(1 + blur, 1 - blur, miss)
                    under = darkness * smoothstep(2.6, 0.8, dot(offset, offset))
                    sample.shade = max(sample.shade, CROWN_SHADE * under)


@picture_inline
def _draw(
    scene: Scene, optics: Optics, sprites: Array, tree: Sample, first_column: int, depths: Array,
    layer: Array,
) -> None:  # fmt: skip
    middle, upright = middle_of(tree), -1.0 if optics.is_mirrored else 1.0
    x, y, ahead = project(optics, middle)
    size, offset = SPAN * tree.height * optics.focal / ahead, offset_to(optics, middle)
    heading = normalised((offset[0], offset[1], upright * offset[2]))
    # Upright things lean away from the point below the camera.
    lean_x = (x - 0.5 * optics.width) * -optics.forward[2]
    lean_y = (y - 0.5 * optics.height) * -optics.forward[2] - optics.focal * optics.up[2]
    length = math.sqrt(lean_x * lean_x + lean_y * lean_y) + 1e-9
    lean_x, lean_y = lean_x / length, lean_y / length
    across = size * (1.1 * RADII[tree.kind] * tree.girth + 0.5 * abs(lean_x)) + 1
    left, right = _span(x, x, across, first_column, first_column + len(depths))
    top, bottom = _span(y, y, 0.5 * size + 1, 0, optics.height)

    pitch = int(heading[2] < -0.37) + int(heading[2] < -0.77)
    sprite = sprites[(tree.kind * VARIANTS + tree.variant % VARIANTS) * len(PITCHES_DEG) + pitch]
    level = 0
    while level < LEVELS - 1 and SIDE >> level > 1.45 * size:
        level += 1
    side = SIDE >> level
    scale, centre, first_row = side / size, 0.5 * side + 0.5, 2 * (SIDE - side + level)
    flip, fade = -1.0 if tree.variant & VARIANTS else 1.0, sprite_opacity(scene, tree.distance)
    slimness = 1 / tree.girth
    level_speed = math.sqrt(1 - heading[2] ** 2) + 1e-6
    rightward = -heading[1] / level_speed, heading[0] / level_speed, 0.0
    upward = -heading[2] * rightward[1], heading[2] * rightward[0], level_speed
    sun = scene.light.sun
    sun = flip * dot(sun, rightward), dot(sun, upward), -dot(sun, heading)

    distance = math.sqrt(dot(offset, offset))
    is_lit, front, snow = False, distance - 0.3 * tree.height, 0.0
    albedo = sunlight = skylight = (0.0, 0.0, 0.0)
    for column in range(left, right):
        for row in range(top, bottom):
            depth, pixel = depths[column - first_column, row], layer[column - first_column, row]
            if pixel[OPACITY] > 0.97 or front > depth[FAR]:
                continue
            u = flip * slimness * scale * ((row - y) * lean_x - (column - x) * lean_y)
            v = -upright * scale * ((column - x) * lean_x + (row - y) * lean_y)
            if max(abs(u), abs(v)) > centre:
                continue
            nx, ny, nz, opacity = clamped(sprite, centre + u, first_row + centre + v)
            if opacity < 0.01:
                continue
            if not is_lit:
                is_lit = True
                albedo = foliage(scene, tree)
                sunlit, skylight = light_on(scene, tree)
                sunlit *= SUN_GAIN * sun_visibility(scene, middle, 0.6 * tree.height)
                sunlight = scaled(scene.light.sunlight, sunlit)
                snow = seasonal_snow(scene, tree.z, 0.5 * tree.tint - 0.5) * (
                    0.75 + 0.2 * tree.tint
                )
            ambient = 0.7 * max(nz, 0.0) + 0.6 * max(ny, 0.0) + 0.12 * opacity
            direct = max(dot((nx, ny, nz), sun) + TRANSLUCENCY * ambient, 0.0)
            normal = add(
                add(scaled(rightward, flip * nx), scaled(upward, ny)), scaled(heading, -nz)
            )
            colour = mix(
                albedo,
                scene.materials.snow,
                snow * smoothstep(0.12, 0.55, dot(normal, (0.0, 0.0, 1.0)) / opacity),
            )
            lit = times(colour, add(scaled(sunlight, direct), scaled(skylight, ambient)))
            colour = shown(scene, lit, scaled(colour, opacity), normal, (0.0, 0.0, opacity))
            weight = fade * (depth[FAR_SHARE] if front > depth[NEAR] else 1.0)
            lay(pixel, scaled(colour, weight), weight * opacity, distance)


@picture_kernel
def draw_trees(
    scene: Scene, optics: Optics, sprites: Array, trees: Array, chosen: Array, first_column: int,
    depths: Array, layer: Array,
) -> None:  # fmt: skip
    """Draw the chosen trees behind whatever the layer holds already."""
    for k in chosen:
        if trees[k].distance >= scene.models_within_m:
            _draw(scene, optics, sprites, trees[k], first_column, depths, layer)
