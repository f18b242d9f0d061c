import csv
import itertools
import re
import zipfile

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from generator import Recipe, import_heightmap
from generator.exports.engines.limits import UNREAL_SIDES
from generator.exports.engines.square import course_on
from generator.exports.engines.tiling import SIDES, tiling_for
from generator.exports.formats import FORMATS
from generator.exports.reading import read_recipe
from generator.exports.source import Source
from generator.ground.cover import KINDS
from generator.work import working
from tests.support import readers
from tests.support.heightmaps import land_m
from tests.support.lands import (
    DEPTH_M,
    FLOOR_M,
    PEAK_M,
    WIDTH_M,
    lone_peak,
    lone_peak_m,
    saved,
    source_of,
)
from tests.support.recipes import small

IMPORTERS = {
    "unreal": ("unreal.zip", readers.unreal_tiles),
    "unity": ("unity.zip", readers.unity_tiles),
    "hterrain": ("godot.zip", readers.hterrain_tiles),
    "terrain3d": ("godot.zip", readers.terrain3d_tiles),
}
every_importer = pytest.mark.parametrize("importer", IMPORTERS)
every_zip = pytest.mark.parametrize("name", ["unreal.zip", "unity.zip", "godot.zip"])
RIVERLAND = Recipe("world", "lochs", landform="highlands", size=200)


def imported(importer, source, folder):
    name, read = IMPORTERS[importer]
    return list(read(saved(source, folder / name)))


def pictures(source, path):
    folder = readers.Note(saved(source, path)).folder
    return {file.stem: np.asarray(Image.open(file), float) for file in folder.rglob("*.png")}


@pytest.mark.parametrize(
    ("importer", "across"), [("unreal", 2), ("unity", 4), ("hterrain", 2), ("terrain3d", 4)]
)
def test_tiles_placed_by_the_note_meet_exactly_and_make_the_land(importer, across, tmp_path):
    tiles = imported(importer, lone_peak(tiles=across), tmp_path)
    tiles.sort(key=lambda tile: (tile.south_m[0], tile.east_m[0]))
    grid = [tiles[row * across : (row + 1) * across] for row in range(across)]
    assert len(tiles) == across**2
    for i, j in itertools.product(range(across), range(across - 1)):
        west, east, north, south = grid[i][j], grid[i][j + 1], grid[j][i], grid[j + 1][i]
        np.testing.assert_array_equal(west.heights_m[:, -1], east.heights_m[:, 0])
        np.testing.assert_array_equal(north.heights_m[-1], south.heights_m[0])
        assert west.east_m[-1] == pytest.approx(east.east_m[0], abs=0.001)
        assert north.south_m[-1] == pytest.approx(south.south_m[0], abs=0.001)
    for tile in tiles:
        errors_m = tile.heights_m - lone_peak_m(tile.east_m, tile.south_m[:, None])
        assert np.abs(errors_m[tile.south_m > 100]).max() < 0.7


@pytest.mark.parametrize("importer", ["unreal", "unity", "terrain3d"])
def test_no_river_climbs_in_heights_that_were_resampled(importer, tmp_path):
    source = Source(RIVERLAND)
    [tile] = imported(importer, source, tmp_path)
    scale = (len(tile.heights_m) - 1) / (RIVERLAND.size - 1)
    assert scale != 1 and len(source.terrain.rivers) > 10
    for river in source.terrain.rivers:
        course = course_on(river, scale)
        assert np.abs(np.diff(course)).max() == 1
        np.testing.assert_allclose(
            np.array(course)[:, [0, -1]].T, river.points[[0, -1]] * scale, atol=0.5
        )
        assert (np.diff(tile.heights_m[course]) <= 0).all()


@pytest.mark.parametrize(
    ("importer", "size", "side"),
    [
        ("unreal", 17, 505),
        ("unreal", 506, 1009),
        ("unreal", 1400, 2017),
        ("unity", 17, 33),
        ("unity", 66, 129),
        ("hterrain", 17, 129),
    ],
)
@pytest.mark.sweep
def test_a_side_is_one_that_the_engine_takes(importer, size, side, tmp_path):
    [tile] = imported(importer, Source(small(size=size)), tmp_path)
    assert tile.heights_m.shape == (side, side)
    assert tile.east_m[-1] == pytest.approx(1000 * small().extent, abs=0.01)


@every_importer
def test_level_land_that_is_not_square_is_carried_on_level(importer, tmp_path):
    [tile] = imported(importer, source_of(np.full((17, 65), 40)), tmp_path)
    np.testing.assert_allclose(tile.heights_m, 40, atol=0.01)


@every_importer
@pytest.mark.parametrize(
    "link",
    [
        "/l/1/world/rep/?landform=fjords&shape=16x9&size=257",
        "/l/1/world/a/?landform=canyons&shape=4x1&size=200",
        "/l/1/diamond-square/b/?shape=4x3&size=129&water=0",
    ],
)
def test_padding_is_nowhere_steeper_than_the_land_and_grows_gentler(importer, link, tmp_path):
    source = Source(Recipe.from_link(link))
    [tile] = imported(importer, source, tmp_path)
    steps_m = np.abs(np.diff(tile.heights_m, axis=0)).max(axis=1)
    is_padding = tile.south_m[1:] > source.terrain.depth_m + 1
    assert steps_m[is_padding].max() < steps_m[~is_padding].max()
    assert steps_m[-1] < steps_m[is_padding].max() / 5


@every_zip
def test_colour_masks_and_normals_lie_on_the_same_ground(name, tmp_path):
    maps = pictures(lone_peak(), tmp_path / name)
    side = len(maps["colour"])
    south_m, east_m = np.indices((side, side)) * WIDTH_M / (side - 1)
    heights_m = np.where(south_m > DEPTH_M, FLOOR_M, lone_peak_m(east_m, south_m))
    is_clear = np.abs(heights_m) > 2
    np.testing.assert_array_equal(maps["water"][is_clear], 255 * (heights_m[is_clear] < 0))
    is_blue = maps["colour"][..., 2] > maps["colour"][..., 0] + 40
    np.testing.assert_array_equal(is_blue, maps["water"] > 0)
    assert (sum(maps[kind] for kind in KINDS) == 255).all()
    assert not maps["forest"][is_blue].any()

    fall = 2 * (heights_m - FLOOR_M) / 700**2
    green = (south_m - PEAK_M[1]) * (1 if name == "unreal.zip" else -1)
    normals = np.dstack([fall * (east_m - PEAK_M[0]), fall * green, np.ones_like(fall)])
    normals /= np.linalg.norm(normals, axis=2, keepdims=True)
    assert np.abs(maps["normal"] / 127.5 - 1 - normals)[south_m[:, 0] > 100].max() < 0.02


def test_the_masks_are_the_terrains_own_cover_rivers_and_lakes(tmp_path):
    source = Source(RIVERLAND.replace(size=129))
    terrain, maps = source.terrain, pictures(source, tmp_path / "unity.zip")
    is_dry = maps["water"] == 0
    for index, kind in enumerate(KINDS):
        np.testing.assert_array_equal(maps[kind][is_dry], terrain.cover.shares[..., index][is_dry])
    assert terrain.lakes and not any(is_dry[tuple(lake.points.T)].any() for lake in terrain.lakes)
    on_rivers = tuple(np.rint(np.concatenate([r.curve for r in terrain.rivers])).astype(int).T)
    assert (maps["rivers"][on_rivers] > 0)[is_dry[on_rivers]].all()
    assert (maps["rivers"] > 0).mean() < 0.2


@every_zip
def test_a_zip_holds_its_recipe_and_what_its_note_names_and_repeats_byte_for_byte(name, tmp_path):
    source = Source(small(seed="640x480", tiles=2))
    with working(threads=1):
        first = saved(source, tmp_path / name).read_bytes()
    with working(threads=3), zipfile.ZipFile(saved(source, tmp_path / name)) as archive:
        names, note = archive.namelist(), archive.read("README.txt").decode()
        assert read_recipe(archive.read("recipe.json")) == source.recipe
    assert first == (tmp_path / name).read_bytes()
    assert set(re.findall(r"[\w-]+(?:_\w?0\.\w+|\.csv|tools\.raw)", note)) <= set(names)
    assert not re.search(r"\dx\d", " ".join([*names, FORMATS[name].download_name(source.recipe)]))


def test_the_numbers_are_ones_that_the_dialogs_take(tmp_path):
    godot = readers.Note(saved(lone_peak(), tmp_path / "godot.zip"))
    assert -2000 <= godot["Min Height"] < godot["Max Height"] <= 2000
    unreal = readers.Note(saved(lone_peak(), tmp_path / "unreal.zip"))
    parts = "Section Size", "Sections Per Component", "Number of Components"
    assert np.prod([unreal[part][0] for part in parts]) + 1 == unreal["Overall Resolution"][0]


def test_unity_gets_each_height_to_half_a_level(tmp_path):
    source = Source(small(size=65))
    [tile] = imported("unity", source, tmp_path)
    assert np.abs(tile.heights_m - source.terrain.heights_m).max() < 0.51 * tile.step_m


def test_unitys_terrain_tools_make_the_same_tiles_from_their_own_file(tmp_path):
    path = saved(lone_peak(tiles=4), tmp_path / "unity.zip")
    one_by_one = {(t.east_m[0], t.south_m[0]): t for t in readers.unity_tiles(path)}
    for tile in readers.terrain_tools_tiles(path):
        other = one_by_one.pop((tile.east_m[0], tile.south_m[0]))
        is_in_file = np.outer(tile.south_m > 0, tile.east_m < WIDTH_M)
        assert np.abs(tile.heights_m - other.heights_m)[is_in_file].max() <= tile.step_m
    assert not one_by_one


@pytest.mark.parametrize(("extent", "side"), [(1, 65), (6, 65), (6.5, 129), (64, 1025)])
def test_terrain3d_gets_enough_points_to_keep_the_land_at_life_size(extent, side, tmp_path):
    note = readers.Note(saved(Source(small(size=65, extent=extent)), tmp_path / "godot.zip"))
    assert note["Import Scale"] == 1
    assert note["Vertex Spacing"] == pytest.approx(1000 * extent / (side - 1))
    assert ("life size" in " ".join(note.text.split())) == (side > 65)


@pytest.mark.parametrize(("spacing", "scale"), [(10_000, 0.01), (0.125, 2)])
def test_land_that_terrain3d_cannot_hold_at_life_size_is_scaled_whole(spacing, scale, tmp_path):
    source = Source(import_heightmap(land_m(), spacing=spacing, level_data="off"))
    note = readers.Note(saved(source, tmp_path / "godot.zip"))
    assert (note["Import Scale"], note["Vertex Spacing"]) == (scale, spacing * scale)
    assert f"{scale} times life size" in " ".join(note.text.split())


def test_hterrains_eight_bit_normals_stay_true_under_its_map_scale(tmp_path):
    source = Source(Recipe("world", "rep", size=257))
    [tile] = imported("hterrain", source, tmp_path)
    scale = np.array(readers.Note(tmp_path / "godot.zip")["Map Scale"])

    def unit(vectors):
        return vectors / np.linalg.norm(vectors, axis=2, keepdims=True)

    def normals(heights, spacing):
        south, east = np.gradient(heights, spacing)
        return unit(np.dstack([-east, np.ones_like(east), -south]))

    stored = np.rint(127.5 * (normals(tile.heights_m / scale[1], 1) + 1)) / 127.5 - 1
    cosines = (unit(stored / scale) * normals(tile.heights_m, scale[0])).sum(axis=2)
    assert np.degrees(np.arccos(cosines.clip(-1, 1)))[tile.heights_m > 0].mean() < 0.3


def test_heights_of_too_many_cells_for_hterrains_dialog_are_stretched_to_fit(tmp_path):
    source = Source(small(size=257, extent=1, summit=9000))
    [tile] = imported("hterrain", source, tmp_path)
    note = readers.Note(tmp_path / "godot.zip")
    assert -2000 <= note["Min Height"] < note["Max Height"] <= 2000
    assert np.abs(tile.heights_m - source.terrain.heights_m).max() <= tile.step_m


def test_each_godot_plug_in_gets_the_colours_as_its_shader_reads_them(tmp_path):
    srgb = pictures(lone_peak(), tmp_path / "unity.zip")["colour"] / 255
    note = readers.Note(saved(lone_peak(), tmp_path / "godot.zip"))
    terrain3d, hterrain = (
        np.asarray(Image.open(note.folder / note.fields[label]).convert("RGBA")) / 255
        for label in ("Color File Name", "Colormap")
    )
    np.testing.assert_array_equal(terrain3d[..., :3], srgb)
    np.testing.assert_allclose(2 * (terrain3d[..., 3] - 0.5), 0, atol=0.005)  # added roughness
    np.testing.assert_allclose(hterrain[..., :3], srgb**2.2, atol=0.012)
    assert (hterrain[..., 3] == 1).all()  # less makes holes


@pytest.mark.parametrize("importer", ["unreal", "unity", "hterrain"])
def test_flooding_the_heightmap_as_lakes_csv_says_gives_the_lakes(importer, tmp_path):
    source = Source(RIVERLAND.replace(size=505 if importer == "unreal" else 257, shape="4x3"))
    [tile] = imported(importer, source, tmp_path)
    text = (tmp_path / IMPORTERS[importer][0]).with_suffix("").joinpath("lakes.csv").read_text()
    lines = list(csv.DictReader(text.splitlines()))
    assert len(lines) > 3
    for line, lake in zip(lines, source.terrain.lakes, strict=True):
        cells = {name: round(float(text) / source.terrain.spacing_m) for name, text in line.items()}
        assert float(line["level_m"]) == pytest.approx(lake.level_m, abs=0.001)
        is_under = tile.heights_m < float(line["level_m"]) - tile.step_m
        pools = ndimage.label(is_under, np.ones((3, 3)))[0]
        pool = np.argwhere(pools == pools[cells["deepest_south_m"], cells["deepest_east_m"]])
        assert 0.9 * len(lake.points) <= len(pool) <= len(lake.points)
        assert (pool > (cells["north_m"], cells["west_m"])).all()
        assert (pool < (cells["south_m"], cells["east_m"])).all()


@pytest.mark.parametrize(("engine", "side"), [("unity", 257), ("godot", 257), ("unreal", 1009)])
def test_tall_land_keeps_every_point_of_its_longer_side(engine, side, tmp_path):
    recipe = import_heightmap(land_m(side, side // 4), spacing=10, level_data="off")
    archive = zipfile.ZipFile(saved(Source(recipe), tmp_path / f"{engine}.zip"))
    assert Image.open(archive.open("masks/rock.png")).size == (side, side)


@pytest.mark.parametrize("engine", ["unreal", "unity", "godot", "blender"])
def test_no_size_loses_points_unless_it_is_told_how_to_tile(engine):
    for size in range(17, 8194):
        assert tiling_for(engine, size, 12_000, "auto").side >= size
    assert tiling_for(engine, 8193, 12_000, "auto").side < 8700  # which bounds the memory


def test_every_side_for_unreal_is_at_most_32_whole_components():
    for size in range(17, 8194, 7):
        side = tiling_for("unreal", size, 12_000, "auto").tile_side
        quads, sections = UNREAL_SIDES[side]
        components, rest = divmod(side - 1, quads * sections)
        assert quads in (63, 127) and sections in (1, 2) and components <= 32 and not rest


def test_land_too_fine_for_one_piece_comes_in_tiles_and_the_note_says_so(tmp_path, monkeypatch):
    monkeypatch.setitem(SIDES, "unity", [33, 65])
    source = Source(small(size=129))
    tiles = imported("unity", source, tmp_path)
    assert [tile.heights_m.shape for tile in tiles] == [(65, 65)] * 4
    assert "has 2 × 2 tiles" in " ".join(readers.Note(tmp_path / "unity.zip").text.split())
    note = readers.Note(saved(Source(small(size=129, tiles=1)), tmp_path / "one-unity.zip"))
    assert "65 points a side, where the land has 129" in " ".join(note.text.split())


@pytest.mark.slow
def test_blenders_zip_has_every_point(tmp_path):
    source = Source(small(size=2100, shape="4x1"))
    with zipfile.ZipFile(saved(source, tmp_path / "blender.zip")) as archive:
        heights_m = np.load(archive.open("heightmap.npy"))
    own_m = source.terrain.heights_m
    np.testing.assert_allclose(heights_m[: len(own_m)], own_m, atol=0.001)
