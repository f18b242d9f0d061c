"""What is chosen for a file where its recipe leaves the choice open, in words."""

from collections.abc import Iterator, Mapping
from pkgutil import resolve_name
from typing import Any

from generator.exports.engines.limits import (
    BLENDER_MESH_SIDE,
    SKYLINES_1,
    SKYLINES_2,
    TERRAIN3D_SPACINGS_M,
    WORLD_PAINTER,
    terrain3d_scale,
)
from generator.exports.engines.tiling import ground_of, tiling_of
from generator.exports.formats import Format
from generator.exports.ground.relief import Relief, exaggeration_of, longer_side_m
from generator.exports.ground.sea_floor import sea_limit_m
from generator.recipe.catalogue import SETTINGS
from generator.recipe.closeups import land_size_m
from generator.recipe.recipe import TALLEST_PLAN, Recipe


def choices(format: Format, recipe: Recipe, facts: Mapping[str, Any]) -> list[str]:
    """What was chosen for a file, as sentences. `facts` is the land's `Source.facts`, or empty."""
    tellers = [resolve_name(f"{__name__}:{name}") for name in format.choices if facts]
    return [words for tell in tellers for words in tell(format, recipe, Relief.of(facts))]


def named(setting: str) -> str:
    label = SETTINGS[setting].label
    return f"“{label}”" if label.lower() == setting else f"“{label}” ({setting})"


def plan(format: Format, recipe: Recipe, relief: Relief) -> Iterator[str]:
    if recipe.view_traits.is_plan and recipe.plan_size[0] < recipe.width:
        yield (
            f"A picture is at most {TALLEST_PLAN:,} pixels high, so this tall land is drawn "
            f"{recipe.plan_size[0]:,} wide."
        )


def sea(format: Format, recipe: Recipe, relief: Relief) -> Iterator[str]:
    limit_m = sea_limit_m(recipe, relief, format.name)
    is_hidden = "print_water" in format.options and recipe.print_water == "level"
    is_raised = relief.lowest_m < 0 and -relief.floor_m > limit_m
    if recipe.sea_depth == "auto" and is_raised and not is_hidden:
        yield (
            f"The sea's depth is limited to {limit_m:,.0f} m, to leave room for the land. Set "
            f"{named('sea_depth')} to “natural” for its true depth."
        )


def exaggeration(format: Format, recipe: Recipe, relief: Relief) -> Iterator[str]:
    if recipe.print_exaggeration == "auto" and (times := exaggeration_of(recipe, relief)) > 1:
        yield (
            f"Heights are exaggerated {times:g} times, or the print would be nearly flat. Set "
            f"{named('print_exaggeration')} to 1 for true scale."
        )


def tiles(format: Format, recipe: Recipe, relief: Relief) -> Iterator[str]:
    across = tiling_of(format.engine, recipe).tiles_across
    if recipe.tiles == "auto" and across > 1:
        yield f"{format.name} has {across} × {across} tiles, so that it keeps every point."


def terrain3d(format: Format, recipe: Recipe, relief: Relief) -> Iterator[str]:
    (points, width_m), side = ground_of("godot", recipe), tiling_of("godot", recipe).side
    takes = "Terrain3D takes points {:g} to {:g} m apart".format(*TERRAIN3D_SPACINGS_M)
    if (scale := terrain3d_scale(width_m / (side - 1))) != 1:
        yield f"{takes}, so its steps make the land {scale:.3g} times life size."
    elif width_m / (points - 1) > TERRAIN3D_SPACINGS_M[1]:
        yield f"{takes}, so {format.name} has {side} a side, which keeps the land at life size."


def blender_mesh(format: Format, recipe: Recipe, relief: Relief) -> Iterator[str]:
    if (points := tiling_of("blender", recipe).side) > BLENDER_MESH_SIDE:
        yield (
            f"{format.name} holds all {points} points a side. To spare memory its script makes a "
            "vertex of every second one, unless you raise MOST_SIDE in build.py."
        )


def city_game(format: Format, recipe: Recipe, relief: Relief) -> Iterator[str]:
    game, name = SKYLINES_2 if format.name == "cities-skylines-2.zip" else SKYLINES_1, format.label
    if relief.highest_m > game.above:
        yield (
            f"The land rises to {relief.highest_m:,.0f} m, and {name} has room for "
            f"{game.above:,.0f} m, so its heights are scaled down to fit."
        )
    land_m, map_km = min(land_size_m(recipe.settings)), f"{game.width_m / 1000:g} km"
    if land_m < game.width_m:
        beyond = (
            "country made of pieces of this land"
            if "closeup" in recipe.settings
            else "a distorted mirror image that sinks into the sea"
        )
        yield (
            f"The land is {land_m / 1000:g} km across, and the map in {name} is {map_km}. "
            f"The rest is open sea round an island, or else {beyond}."
        )
    if longer_side_m(recipe) > game.width_m:
        yield f"The map in {name} holds the middle {map_km} of the land, at true scale."


def minecraft(format: Format, recipe: Recipe, relief: Relief) -> Iterator[str]:
    if (
        relief.highest_m - max(relief.lowest_m, relief.basin_floor_m)
    ) / recipe.spacing_m() > WORLD_PAINTER.above:
        yield (
            f"Minecraft has room for {WORLD_PAINTER.above:g} blocks above its sea, so the heights "
            f"are scaled down to fit. A lower {named('size')} keeps their true proportions."
        )
