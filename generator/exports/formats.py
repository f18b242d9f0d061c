"""Every file that a landscape can be taken away as."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import PurePath
from pkgutil import resolve_name
from typing import BinaryIO, NamedTuple

from generator.exports.engines.tiling import tiling_of
from generator.exports.source import Source
from generator.places.building import is_settled
from generator.recipe.catalogue import SETTINGS
from generator.recipe.closeups import window_of
from generator.recipe.errors import quoted
from generator.recipe.recipe import Recipe
from generator.recipe.setting import Scope

LONGEST_STEM = 40
LETTERED, MAP_LOOK = (Scope.PLACES, Scope.MAP), ("view", "palette", "contours")


class Purpose(StrEnum):
    WALLPAPER = "Wallpaper"
    LIGHTING = "Lighting and layers"
    TABLE = "For the table"
    ENGINE = "Game engine"
    GAME = "Game"
    MODEL = "3D program"
    PRINT = "3D print"
    MAP = "Map"
    DATA = "Data"


class Size(NamedTuple):
    """A file's size, as measured on several methods. A real one is within a factor of about two."""

    bytes_per_point: float  # of the grid, or for a picture per pixel
    least_bytes: float = 0  # an engine's smallest grid, or a model's texture
    most_bytes: float = math.inf  # a mesh has a limit on its triangles
    bytes_per_town: float = 0  # with its roads, and its share of the other names

    def of(self, points: int, towns: int = 0) -> int:
        of_land = min(max(self.bytes_per_point * points, self.least_bytes), self.most_bytes)
        return round(of_land + self.bytes_per_town * towns)


@dataclass(frozen=True)
class Format:
    name: str
    label: str
    purpose: Purpose
    description: str
    content_type: str
    writer: str  # a function in this package, imported on first use with the libraries it needs
    size: Size
    scopes: tuple[Scope, ...] = (Scope.LAND,)  # the kinds of setting that the file depends on
    options: tuple[str, ...] = ()  # and the export settings
    revision: int = 1  # raised when the file's content is corrected, so stored ones are made again
    choices: tuple[str, ...] = ()  # functions of `choices` that tell what was chosen for it
    checks: tuple[str, ...] = ()  # functions of `cautions` that may have something to say of it
    ignores: tuple[str, ...] = ()  # export settings that one might expect it to follow
    is_recipe: bool = False  # it needs only the hash of the heights, so the site stores no file
    is_large: Callable[[Recipe], bool] = lambda recipe: False  # whatever the size and width

    @property
    def engine(self) -> str:
        """What an engine's zip is for, as `tiling` names it."""
        return self.name.removesuffix(".zip")

    def scopes_for(self, recipe: Recipe) -> tuple[Scope, ...]:
        """The kinds of setting that it follows. A map letters places, and a scene builds them."""
        if self.purpose is Purpose.WALLPAPER and recipe.view == "map":
            return (*self.scopes, *LETTERED)
        is_scene = self.purpose is Purpose.LIGHTING or (
            self.purpose is Purpose.WALLPAPER and recipe.view == "scene"
        )
        return (*self.scopes, Scope.PLACES) if is_scene and is_settled(recipe) else self.scopes

    def write(self, source: Source, out: BinaryIO) -> None:
        resolve_name(f"generator.exports.{self.writer}")(source, out)

    def relevant_part(self, recipe: Recipe) -> Recipe:
        """The recipe without the settings that make no difference to this file."""
        scopes, kept = self.scopes_for(recipe), self.options
        kept += MAP_LOOK if self.purpose is Purpose.TABLE and recipe.view == "map" else ()
        idle = (
            name
            for name in recipe.changed
            if SETTINGS[name].scope not in scopes and name not in kept
        )
        is_scene = Scope.PLACES in scopes and Scope.LOOK in scopes and Scope.MAP not in scopes
        untitled = ("title",) if is_scene and not self.is_recipe else ()
        return recipe.replace(**dict.fromkeys((*idle, *untitled)))

    def likely_bytes(self, recipe: Recipe) -> int:
        if self.purpose is Purpose.WALLPAPER:
            return self.size.of(round(recipe.width**2 * recipe.height_share))
        if self.purpose is Purpose.LIGHTING:
            return self.size.of(recipe.width**2)
        if self.purpose is Purpose.ENGINE:
            return self.size.of(tiling_of(self.engine, recipe).side ** 2)
        return self.size.of(math.prod(recipe.grid_shape()), recipe.towns)

    def download_name(self, recipe: Recipe) -> str:
        """A name that any file system takes, and from which `format_for` finds this format."""
        words = recipe.title.lower() or recipe.seed
        letters = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in words)
        letters = re.sub(r"(?<=\d)x(?=\d)", " x ", letters)  # Unreal would read 12x34 as a tile
        stem = "-".join(letters.split())[:LONGEST_STEM].rstrip("-")
        place = "-e{}-s{}".format(*window_of(recipe.settings)[:2]) if recipe.is_closeup else ""
        view = f"-{recipe.view}" if recipe.title and self.purpose is Purpose.WALLPAPER else ""
        return f"{stem or 'landscape'}{place}{view}-{self.name}"


def _is_poster(recipe: Recipe) -> bool:
    return recipe.paper in ("a2", "a1") or recipe.poster != "1"


def _has_own_cells(recipe: Recipe) -> bool:
    return "grid_cell" in recipe.changed


def _is_fine_for_godot(recipe: Recipe) -> bool:
    return tiling_of("godot", recipe).side > 2049


COVERED = (Scope.LAND, Scope.COVER)
DRAWN = (*COVERED, Scope.LOOK)
SEA = ("sea_depth",)
SETTLED, MAPPED = (*COVERED, Scope.PLACES), (*COVERED, *LETTERED)
ZIPPED = ("tiles", *SEA, "level_data", "level_width")
PRINTING = ("print_width", "print_base", "print_exaggeration", "print_water")
EXACT = ("tiles", *SEA)  # what files of the exact heights ignore

FORMATS = {
    format.name: format
    for format in (
        Format(
            "picture.png", "PNG", Purpose.WALLPAPER, "The picture, with nothing lost.",
            "image/png", "pictures.stills:write_png", Size(1.4), DRAWN, choices=("plan",),
        ),
        Format(
            "picture.jpg", "JPEG", Purpose.WALLPAPER, "The picture, for any program.",
            "image/jpeg", "pictures.stills:write_jpeg", Size(0.35), DRAWN, choices=("plan",),
        ),
        Format(
            "picture.webp", "WebP", Purpose.WALLPAPER, "The picture, at its smallest.",
            "image/webp", "pictures.stills:write_webp", Size(0.2), DRAWN, choices=("plan",),
        ),
        Format(
            "panorama.exr", "Sky (EXR)", Purpose.LIGHTING,
            "All round the scene's camera in linear light, as an environment map.",
            "image/x-exr", "pictures.panorama:write_exr", Size(1.6), DRAWN,
        ),
        Format(
            "layers.zip", "Layers", Purpose.LIGHTING,
            "The scene's light, depth, normals, albedo and masks, to paint over or composite.",
            "application/zip", "pictures.layers:write_layers", Size(6), DRAWN,
        ),
        Format(
            "map.pdf", "PDF", Purpose.TABLE, "The map at a stated scale, on one sheet or several.",
            "application/pdf", "table.pdf:write_pdf", Size(0, 4e6), MAPPED, ("paper", "poster"),
            is_large=_is_poster,
        ),
        Format(
            "foundry.zip", "Foundry", Purpose.TABLE,
            "The map with and without names and grid, and the numbers to type.",
            "application/zip", "table.tabletops:write_foundry", Size(0, 8e6), MAPPED, revision=2,
            is_large=_has_own_cells,
        ),
        Format(
            "roll20.zip", "Roll20", Purpose.TABLE,
            "The map with and without names and grid, and the numbers to type.",
            "application/zip", "table.tabletops:write_roll20", Size(0, 8e6), MAPPED, revision=2,
            is_large=_has_own_cells,
        ),
        Format(
            "unreal.zip", "Unreal", Purpose.ENGINE,
            "Heightmap, colours, normals and masks for an Unreal landscape.",
            "application/zip", "engines.unreal:write_unreal", Size(6), SETTLED, ZIPPED,
            revision=3, choices=("tiles", "sea"), checks=("lost_points", "deep_sea"),
        ),
        Format(
            "unity.zip", "Unity", Purpose.ENGINE,
            "Heightmap, colours, normals and masks for a Unity terrain.",
            "application/zip", "engines.unity:write_unity", Size(8), SETTLED, ZIPPED, revision=3,
            choices=("tiles", "sea"), checks=("lost_points", "deep_sea", "too_tall_for_unity"),
        ),
        Format(
            "godot.zip", "Godot", Purpose.ENGINE,
            "Heightmap, colours, normals and masks for Terrain3D and HTerrain.",
            "application/zip", "engines.godot:write_godot", Size(14), SETTLED, ZIPPED, revision=3,
            choices=("tiles", "sea", "terrain3d"), checks=("lost_points", "deep_sea"),
            is_large=_is_fine_for_godot,
        ),
        Format(
            "cities-skylines-2.zip", "Cities: Skylines II", Purpose.GAME,
            "The playable square and the world map round it.",
            "application/zip", "engines.games:write_skylines_2", Size(0, 25e6), revision=2,
            choices=("city_game",), ignores=EXACT, is_large=lambda recipe: True,
        ),
        Format(
            "cities-skylines.zip", "Cities: Skylines", Purpose.GAME, "A heightmap for the editor.",
            "application/zip", "engines.games:write_skylines_1", Size(0, 1.7e6), revision=2,
            choices=("city_game",), ignores=EXACT,
        ),
        Format(
            "worldpainter.zip", "WorldPainter", Purpose.GAME,
            "A heightmap and masks for a Minecraft world, with a pixel to a block.",
            "application/zip", "engines.games:write_world_painter", Size(2.6), COVERED,
            revision=2, choices=("minecraft",), ignores=EXACT,
        ),
        Format(
            "blender.zip", "Blender (script)", Purpose.MODEL,
            "A script that builds the terrain, its material, water and trees.",
            "application/zip", "engines.blender:write_blender", Size(18), SETTLED,
            (*SEA, "level_width"), revision=2, choices=("sea", "blender_mesh"),
            checks=("lost_points",), ignores=("tiles", *PRINTING),
        ),
        Format(
            "model.glb", "Blender (glTF)", Purpose.MODEL,
            "A textured mesh in metres, with its water.",
            "model/gltf-binary", "models.glb:write_glb", Size(40, 3e5, 13e6), COVERED, SEA,
            revision=3, choices=("sea",), checks=("deep_sea",), ignores=("tiles", *PRINTING),
        ),
        Format(
            "heightmap.png", "16-bit heightmap", Purpose.MODEL,
            "Grey levels from the lowest point to the highest.",
            "image/png", "grids.heightmap:write_heightmap", Size(1.55), options=SEA,
            revision=2, choices=("sea",), checks=("deep_sea",), ignores=("tiles",),
        ),
        Format(
            "model.stl", "STL", Purpose.PRINT, "A watertight solid in millimetres.",
            "model/stl", "models.stl:write_stl", Size(60, 0, 20e6), options=(*PRINTING, *SEA),
            revision=2, choices=("exaggeration", "sea"), checks=("poor_print",), ignores=("tiles",),
        ),
        Format(
            "heights.tif", "GeoTIFF", Purpose.MAP, "Heights in metres, for QGIS and GDAL.",
            "image/tiff", "gis.geotiff:write_geotiff", Size(4), revision=2, ignores=EXACT,
        ),
        Format(
            "contours.svg", "Contours (SVG)", Purpose.MAP,
            "Coast, contours, rivers and lakes as layers of paths.",
            "image/svg+xml", "gis.contours:write_contours", Size(3.2, 0, 6e6),
            (Scope.LAND, *LETTERED), revision=2, ignores=EXACT,
        ),
        Format(
            "places.geojson", "Places (GeoJSON)", Purpose.MAP,
            "Towns, roads, realms, peaks and waters, in degrees. They lie on the GeoTIFF.",
            "application/geo+json", "gis.places:write_geojson",
            Size(0, 5e3, bytes_per_town=1300), (Scope.LAND, Scope.PLACES), revision=2,
        ),
        Format(
            "heights.npy", "NumPy", Purpose.DATA, "The float32 heights, bit for bit.",
            "application/octet-stream", "grids.tables:write_npy", Size(4), ignores=EXACT,
        ),
        Format(
            "heights.csv", "CSV", Purpose.DATA, "Metres, one row of the grid a line.",
            "text/csv", "grids.tables:write_csv", Size(8.2), ignores=EXACT,
        ),
        Format(
            "recipe.json", "Recipe (JSON)", Purpose.DATA,
            "Every setting, and the SHA-256 of the heights.",
            "application/json", "recipes.recipe_file:write_recipe", Size(0, 1000), tuple(Scope),
            is_recipe=True,
        ),
    )
}  # fmt: skip


def format_for(file_name: str) -> Format:
    """The format that a file's name asks for: by its ending where formats share an extension."""
    name = re.sub(r"\.jpeg$", ".jpg", re.sub(r"\.tiff$", ".tif", file_name.lower()))
    suffix = PurePath(name).suffix
    candidates = [f for f in FORMATS.values() if PurePath(f.name).suffix == suffix]
    named = [f for f in candidates if name.endswith(f.name)]
    plain = [f for f in candidates if len(candidates) == 1 or f.name.startswith("picture.")]
    if chosen := named or plain:
        return chosen[0]
    endings = ", ".join(f.name for f in candidates or FORMATS.values())
    raise ValueError(
        f"Cannot tell the format of {quoted(file_name)}. End its name like one of: {endings}."
    )
