import io
import re
import zipfile
from functools import cache

import numpy as np
import pytest
import tifffile
from PIL import Image

from generator import Recipe, draw, generate
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from generator.recipe.views import VIEWS

LAND = Recipe("earthlike", "exports", extent=12, size=129, width=96)
WEST = LAND.replace(closeup=2, closeup_east=3, closeup_south=5)
EAST = WEST.replace(closeup_east=5)


def written(name, recipe):
    out = io.BytesIO()
    FORMATS[name].write(Source(recipe), out)
    return io.BytesIO(out.getvalue())


@cache
def beside_a_lake():
    """A window whose western border cuts through one."""
    land = LAND.replace(landform="highlands", outline="none", extent=24)
    whole = generate(land.replace(size=257))
    lake = max(whole.lakes, key=lambda lake: len(lake.points))
    south, east = np.minimum(np.median(lake.points, axis=0) * whole.spacing_m / 1000, 23)
    return land.replace(closeup=1, closeup_east=east, closeup_south=south, print_water="level")


@pytest.mark.usefixtures("small_files")
@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.sweep
def test_every_file_can_be_written_of_a_window_and_of_a_land_that_is_not_square(name):
    # Its own places, since none of the whole land's need lie in so small a window.
    for recipe in (
        beside_a_lake().replace(place_rules="window"),
        LAND.replace(shape="2x1", sea_depth=20),
    ):
        assert len(written(name, recipe).getvalue()) > 300


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_shows_a_window(view):
    recipe = beside_a_lake().replace(view=view)
    assert np.asarray(draw(generate(recipe), recipe)).std() > 5


@pytest.mark.parametrize("sea_depth", [None, 15])
def test_heightmaps_of_neighbours_have_one_scale_and_one_edge(sea_depth):
    west, east = (
        Image.open(written("heightmap.png", r.replace(sea_depth=sea_depth))) for r in (WEST, EAST)
    )
    assert [west.text[n] for n in ("lowest_m", "highest_m")] == [
        east.text[n] for n in ("lowest_m", "highest_m")
    ]
    assert (west.text["east_m"], east.text["east_m"]) == ("3000", "5000")
    np.testing.assert_array_equal(np.asarray(west)[:, -1], np.asarray(east)[:, 0])


def test_a_windows_geotiff_lies_where_it_does_in_the_whole_land():
    def first_point(recipe):
        tags = tifffile.TiffFile(written("heights.tif", recipe)).pages[0].tags
        return np.array(tags[33922].value[3:5]) + np.array([0.5, -0.5]) * tags[33550].value[0]

    assert first_point(WEST) - first_point(LAND) == pytest.approx((3000, -5000))


@pytest.mark.parametrize(
    ("name", "heightmap", "line", "places"),
    [
        ("unreal.zip", "heightmap.r16", "Location", ("300000, 500000, 0", "500000, 500000, 0")),
        ("unity.zip", "heightmap.raw", "Position", ("3000, .*, 5000", "5000, .*, 5000")),
        ("godot.zip", "heightmap.r16", "Position", ("3000, 0, 5000", "5000, 0, 5000")),
    ],
)
@pytest.mark.sweep
def test_neighbours_join_in_an_engine(name, heightmap, line, places):
    west, east = (zipfile.ZipFile(written(name, recipe)) for recipe in (WEST, EAST))
    levels = [np.frombuffer(each.read(heightmap), "<u2") for each in (west, east)]
    side = round(len(levels[0]) ** 0.5)
    np.testing.assert_array_equal(levels[0][side - 1 :: side], levels[1][::side])
    for archive, place in zip((west, east), places, strict=True):
        assert re.search(rf"^ +{line}: {place}$", archive.read("README.txt").decode(), re.M)
    colours = [np.asarray(Image.open(each.open("colour.png")), int) for each in (west, east)]
    assert np.abs(colours[0][:, -1] - colours[1][:, 0]).mean() < 1
