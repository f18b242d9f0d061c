"""What someone should know before they take a file, told from facts that a render has stored."""

from collections.abc import Iterator, Mapping
from pkgutil import resolve_name
from typing import Any, NamedTuple, cast

from generator.exports.engines.limits import (
    GODOT_LEAST_SIDE,
    SKYLINES_1,
    SKYLINES_2,
    TERRAIN3D_SPACINGS_M,
    TERRAIN_TOOLS_MOST_HEIGHT_M,
    WORLD_PAINTER,
    Game,
    binary_side,
    terrain3d_scale,
)
from generator.exports.formats import FORMATS, Format
from generator.exports.sea_floor import exported_depth_m
from generator.recipe.catalogue import SETTINGS
from generator.recipe.closeups import land_size_m
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Number, Scope

DEEP_SEA = 2  # times the land's height. It then leaves the land under a third of the range.
COARSE_RANGE_M = 3000  # over less, a 16-bit level is under 5 cm whatever the sea takes
WASTEFUL_SEA_MM, FLAT_PRINT_MM, GOOD_PRINT_MM = 20, 2, 8


class Relief(NamedTuple):
    """The land as it is exported."""

    width_m: float  # of its longer side
    height_m: float
    depth_m: float
    foot_m: float  # the lowest point of land that has no sea; otherwise 0


def cautions(format: Format, recipe: Recipe, facts: Mapping[str, Any]) -> list[str]:
    """Whole sentences. `facts` is `Source.facts` of the same land, or empty if none is grown."""
    found = [
        f"{_named(name)} does not apply to {format.name}, only to {_files_with(name)}."
        for name in ignored_settings(format, recipe)
    ]
    is_level_print = "print_water" in format.options and recipe.print_water == "level"
    if is_level_print and "sea_depth" in recipe.changed:
        found.append(f"{_named('sea_depth')} does nothing to a print whose water is level.")
    if "level_width" in format.options and "level_width" in recipe.changed:
        found.append(
            f"This method has no close-ups, so the level is resampled from the land's "
            f"{recipe.size} points, and has no finer detail. "
            "Earthlike land has true close-ups."
        )
    if Scope.PLACES in format.scopes_for(recipe):
        found += facts.get("map_notes", [])
    if facts:
        relief = Relief(
            facts["spacing_m"] * (recipe.size - 1),
            max(facts["highest_m"], 0),
            exported_depth_m(recipe, facts["lowest_m"]),
            max(facts["lowest_m"], 0),
        )
        for check in format.checks:
            found += resolve_name(f"{__name__}:{check}")(recipe, relief)
    return found


def ignored_settings(format: Format, recipe: Recipe) -> list[str]:
    """The recipe's export settings that `cautions` says this file does not follow."""
    return [name for name in recipe.changed if name in format.ignores]


def _named(setting: str) -> str:
    label = SETTINGS[setting].label
    return f"“{label}”" if label.lower() == setting else f"“{label}” ({setting})"


def _files_with(setting: str) -> str:
    *others, last = (name for name, format in FORMATS.items() if setting in format.options)
    return f"{', '.join(others)} and {last}" if others else last


def poor_print(recipe: Recipe, relief: Relief) -> Iterator[str]:
    width_m, height_m, depth_m, foot_m = relief
    mm_per_metre = recipe.print_width / width_m * recipe.print_exaggeration
    land_mm = (height_m - foot_m) * mm_per_metre
    sea_mm = 0 if recipe.print_water == "level" else depth_m * mm_per_metre
    if sea_mm > max(DEEP_SEA * land_mm, WASTEFUL_SEA_MM):
        yield (
            f"The sea is {depth_m:,.0f} m deep, so the print is "
            f"{recipe.print_base + sea_mm + land_mm:,.0f} mm tall, and only {land_mm:,.0f} mm of "
            f"that is land. Limit {_named('sea_depth')}, or print the water level."
        )
    if land_mm < FLAT_PRINT_MM:
        most = cast(Number, SETTINGS["print_exaggeration"]).high
        wanted = recipe.print_exaggeration * GOOD_PRINT_MM / max(land_mm, 1e-6)
        yield (
            f"The land rises only {land_mm:.2f} mm in the print. Raise "
            f"{_named('print_exaggeration')} to about {min(wanted, most):.0f}."
        )


def _of_deep_sea(relief: Relief, loss: str) -> Iterator[str]:
    _, height_m, depth_m, _ = relief
    if depth_m > DEEP_SEA * height_m and height_m + depth_m > COARSE_RANGE_M:
        yield (
            f"The sea is {depth_m:,.0f} m deep and the land only {height_m:,.0f} m high, so the "
            f"{loss} than the land needs. Limit {_named('sea_depth')}."
        )


def coarse_levels(recipe: Recipe, relief: Relief) -> Iterator[str]:
    return _of_deep_sea(relief, "16-bit heights are coarser")


def coarse_mesh(recipe: Recipe, relief: Relief) -> Iterator[str]:
    return _of_deep_sea(relief, "mesh is coarser")


def too_tall_for_unity(recipe: Recipe, relief: Relief) -> Iterator[str]:
    if (range_m := relief.height_m + relief.depth_m) > TERRAIN_TOOLS_MOST_HEIGHT_M:
        top = "summit" if "summit" in recipe.settings else "highest"
        remedy = "sea_depth" if relief.height_m < TERRAIN_TOOLS_MOST_HEIGHT_M else top
        yield (
            f"The heights span {range_m:,.0f} m, and Unity's Terrain Tools take at most "
            f"{TERRAIN_TOOLS_MOST_HEIGHT_M:,} m. Lower {_named(remedy)}."
        )


def scaled_for_terrain3d(recipe: Recipe, relief: Relief) -> Iterator[str]:
    across = int(recipe.tiles)
    spacing_m = relief.width_m / (across * (binary_side(recipe.size, across, GODOT_LEAST_SIDE) - 1))
    if (scale := terrain3d_scale(spacing_m)) != 1:
        least_m, most_m = TERRAIN3D_SPACINGS_M
        yield (
            f"The points are {spacing_m:,.4g} m apart, and Terrain3D takes only {least_m:g} to "
            f"{most_m:g} m. Its steps therefore make the land {scale:.3g} times life size. For "
            f"life size, {'raise' if scale < 1 else 'lower'} {_named('size')}."
        )


def _in_a_city_game(recipe: Recipe, relief: Relief, game: Game, name: str) -> Iterator[str]:
    if relief.height_m > game.above:
        yield (
            f"The land rises to {relief.height_m:,.0f} m, and {name} has room for "
            f"{game.above:,.0f} m, so its heights are scaled down to fit."
        )
    if (land_m := min(land_size_m(recipe.settings))) < game.width_m:
        beyond = (
            "country made of pieces of this land"
            if "closeup" in recipe.settings
            else "a distorted mirror image that sinks into the sea"
        )
        yield (
            f"The land is {land_m / 1000:g} km across, and the map in {name} is "
            f"{game.width_m / 1000:g} km. The rest is open sea round an island, or else {beyond}."
        )


def in_skylines_2(recipe: Recipe, relief: Relief) -> Iterator[str]:
    return _in_a_city_game(recipe, relief, SKYLINES_2, "Cities: Skylines II")


def in_skylines_1(recipe: Recipe, relief: Relief) -> Iterator[str]:
    return _in_a_city_game(recipe, relief, SKYLINES_1, "Cities: Skylines")


def in_minecraft(recipe: Recipe, relief: Relief) -> Iterator[str]:
    if relief.height_m * (recipe.size - 1) / relief.width_m > WORLD_PAINTER.above:
        yield (
            f"Minecraft has room for {WORLD_PAINTER.above:g} blocks above its sea, so heights are "
            f"scaled down if they need more. Lower {_named('size')} to keep their true proportions."
        )
