"""What the engines' editors, and spreadsheets, make of the files in a zip."""

import configparser
import csv
import io
import runpy
import sys
import zipfile
from unittest.mock import MagicMock

import numpy as np
import pytest

from generator import Recipe
from generator.exports.engines.blender import SCRIPT
from generator.exports.source import Source
from tests.support import readers
from tests.support.lands import saved

LAND = Recipe("earthlike", "exports", extent=12, size=129)
NAMES = ["x;=1+1", "=1+1", "a; +1", 'b;"@SUM(1)', "c,=1;-2", "d;＝1", "Öst; väst"]
NAMED = Recipe("world", "lochs", landform="highlands", size=129, extent=6, level_data="on").replace(
    places=[{"kind": "town", "name": name, "at": [0.5, 0.1 * n]} for n, name in enumerate(NAMES, 1)]
)


def tables(path, delimiter=","):
    with zipfile.ZipFile(path) as archive:
        texts = {n: archive.read(n).decode("utf-8-sig") for n in archive.namelist() if ".csv" in n}
    return {
        name: list(csv.reader(io.StringIO(text), delimiter=delimiter))
        for name, text in texts.items()
        if name.endswith(".csv")
    }


def test_a_data_table_keeps_every_row_of_unreals_lists(tmp_path):
    found = tables(saved(Source(NAMED), tmp_path / "unreal.zip"))
    assert found.keys() == {
        "trees.csv",
        "rocks.csv",
        "lakes.csv",
        "places.csv",
        "buildings.csv",
        "boats.csv",
    }
    for header, *rows in found.values():
        assert len({row[0] for row in rows}) == len(rows) > 1
        assert {len(row) for row in rows} == {len(header)}


def test_godot_is_told_to_keep_each_list_as_it_is(tmp_path):
    folder = readers.Note(saved(Source(NAMED), tmp_path / "godot.zip")).folder
    lists = list(folder.glob("*.csv"))
    assert len(lists) == 6
    for path in lists:
        (settings := configparser.ConfigParser()).read(f"{path}.import")
        assert settings["remap"]["importer"] == '"keep"'


@pytest.mark.parametrize("name", ["unreal.zip", "unity.zip"])
def test_no_cell_is_a_formula_whatever_separates_them(name, tmp_path):
    path = saved(Source(NAMED), tmp_path / name)
    for delimiter in ",;\t":
        for rows in tables(path, delimiter).values():
            for cell in (cell.lstrip(' "') for row in rows for cell in row):
                is_numbers = not cell.strip("0123456789-.,")
                assert is_numbers or not cell.startswith(tuple("=+-@＝"))
    header, *rows = tables(path)["places.csv"]
    assert set(NAMES) <= {row[header.index("name")].replace("'", "") for row in rows}


def test_blender_gets_the_names_as_they_were_typed(tmp_path):
    folder = readers.Note(saved(Source(NAMED), tmp_path / "blender.zip")).folder
    listing = "import bpy; print(ascii([thing.name for thing in bpy.data.objects]))"
    printed = readers.blender("--python", folder / "build.py", "--python-expr", listing).decode()
    assert all(ascii(name) in printed for name in NAMES)


@pytest.mark.parametrize(("version", "is_set"), [((4, 2, 0), True), ((5, 0, 0), False)])
def test_the_script_leaves_use_nodes_alone_in_blender_5(version, is_set, tmp_path, monkeypatch):
    (tmp_path / "land.json").write_text('{"title": ""}')
    bpy = MagicMock(**{"app.version": version, "path.abspath.return_value": tmp_path / "build.py"})
    made = bpy.data.materials.new.return_value
    made.node_tree.nodes = [MagicMock(type="BSDF_PRINCIPLED")]
    for module in "bpy", "mathutils", "mathutils.geometry":
        monkeypatch.setitem(sys.modules, module, bpy)
    (script := tmp_path / "build.py").write_bytes(SCRIPT.read_bytes().removesuffix(b"build()\n"))
    runpy.run_path(script)["material"]("Stone", (0, 0, 0, 1), 1)
    assert (made.use_nodes is True) == is_set


@pytest.mark.parametrize(
    ("land", "width", "east", "south"),
    [
        (LAND, 0.256, 0.7, 1),
        (LAND, 0.064, 11.5, 11.7),
        (LAND, 1, 9.3, 0.2),
        (LAND.replace(tiles=2), 2.048, 0, 4),
        (LAND.replace(extent=120, size=257), 0.512, 110, 90),
    ],
)
@pytest.mark.sweep
def test_neighbouring_windows_join_where_terrain3d_puts_them(land, width, east, south, tmp_path):
    def tiles(name, across, down):
        window = land.replace(
            closeup=width, closeup_east=east + across * width, closeup_south=south + down * width,
            level_data="off",
        )  # fmt: skip
        return list(readers.terrain3d_tiles(saved(Source(window), tmp_path / f"{name}-godot.zip")))

    first, eastern, southern = tiles("a", 0, 0), tiles("b", 1, 0)[0], tiles("c", 0, 1)[0]
    (left, top), last = (first[0].east_m[0], first[0].south_m[0]), first[-1]
    assert last.east_m[-1] - left == pytest.approx(1000 * width)
    assert (eastern.east_m[0], eastern.south_m[0]) == pytest.approx((last.east_m[-1], top))
    assert (southern.east_m[0], southern.south_m[0]) == pytest.approx((left, last.south_m[-1]))
    if len(first) == 1:
        np.testing.assert_array_equal(last.heights_m[:, -1], eastern.heights_m[:, 0])
