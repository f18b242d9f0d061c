"""The colour of a plant in its season, and the light that falls on it."""

from generator.jit import picture_inline
from generator.pictures.scene.geometry.clipmap import cell_at, read
from generator.pictures.scene.lights.diffuse import bounce_at, shade_light
from generator.pictures.scene.samples import Sample
from generator.pictures.scene.scene import Scene
from generator.pictures.scene.stands import BARE, CONIFER, PALM, SCRUB
from generator.vectors import Triple, add, clamp, lerp, mix, scaled, smoothstep, times

YELLOWEST = (1.45, 1.22, 0.95)  # the factor on albedo at one end of the trees' tints
RUST, GOLD, LARCH = (0.15, 0.052, 0.022), (0.27, 0.175, 0.035), (0.24, 0.155, 0.035)
TWIGS = (0.062, 0.054, 0.045)
SUN_GAIN = 1.22  # makes up for the ambient visibility that shortens the normals
SKY_GAIN = 1.3  # likewise, and for the light that leaves pass on to one another
TRANSLUCENCY = 0.22  # sunlight that gets to leaves which face away from it


@picture_inline
def middle_of(plant: Sample) -> Triple:
    return plant.x + 0.0, plant.y + 0.0, plant.z + 0.0


@picture_inline
def foliage(scene: Scene, tree: Sample) -> Triple:
    materials, autumn, chance = scene.materials, scene.season.autumn, (tree.variant >> 4) / 4096
    if tree.kind == BARE:
        return scaled(TWIGS, 1 + 0.2 * tree.tint)
    colour = materials.needles if tree.kind == CONIFER else materials.leaves
    colour = mix(colour, times(colour, YELLOWEST), 0.35 + 0.55 * tree.tint)
    colour = mix(colour, scaled((1.0, 1.0, 0.7), colour[1]), 0.08 + 0.2 * chance)  # some are duller
    if tree.kind == SCRUB:
        colour = scaled(mix(colour, materials.heath, 0.25 * chance), 0.78)
        autumn *= 0.6
    if autumn == 0 or tree.kind == PALM:
        return colour
    if tree.kind == CONIFER:
        larches = (
            autumn * 0.7 * smoothstep(0.3, 0.9, tree.z / scene.woods.tree_line_m + 0.6 * tree.tint)
        )
        return mix(colour, LARCH, 0.6 + 0.3 * tree.tint) if chance < larches else colour
    turned = mix(RUST, GOLD, clamp((0.2 if tree.kind == SCRUB else 0.55) + 0.5 * tree.tint))
    return mix(
        colour, turned, smoothstep(0.0, 0.6, autumn * (0.8 + 0.35 * tree.tint) - 0.75 * chance)
    )


@picture_inline
def light_on(scene: Scene, plant: Sample) -> tuple[float, Triple]:
    """The share of the sunlight that its neighbours leave it, and its skylight."""
    light = scene.light
    east, south, sky, _ = read(scene.clipmap.shape, cell_at(scene.clipmap, plant.x, plant.y))
    # In a wood, trees shade each other the more as the slope turns from the sun.
    grazing = light.sun[2] - east * light.sun[0] - south * light.sun[1]
    sun = lerp(1.0, 0.3 + 0.8 * smoothstep(-0.1, 0.8, grazing), plant.density)
    bounced, broad = bounce_at(scene.bounce, scene.clipmap, plant.x, plant.y)
    bounced = add(bounced, scaled(light.sunlight, 0.025 * smoothstep(0.0, 0.2, light.sun[2])))
    return sun, add(scaled(shade_light(light), SKY_GAIN * sky * broad), bounced)
