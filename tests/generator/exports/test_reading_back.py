"""Every file of heights, through a reader that did not write it."""

import numpy as np
import pytest

from generator import Recipe
from generator.exports.formats import FORMATS, Purpose
from generator.exports.source import Source
from tests.support import readers
from tests.support.lands import PEAK_M, SHAPE, lone_peak, lone_peak_m, saved, source_of


def table(load, step_m):
    """A bare table has no spacing of its own."""

    def read(path, terrain):
        rows, columns = (np.arange(n) * terrain.spacing_m for n in terrain.heights_m.shape)
        return readers.Reading(load(path), columns, rows, step_m)

    return read


def first(tiles, *options):
    return lambda path, terrain: next(tiles(path, *options))


READERS = {
    "numpy": ("heights.npy", table(np.load, 0)),
    "csv": ("heights.csv", table(lambda path: np.loadtxt(path, delimiter=","), 0.001)),
    "gdal": ("heights.tif", lambda path, terrain: readers.geotiff(path)),
    "png": ("heightmap.png", lambda path, terrain: readers.heightmap(path)),
    "gltf": ("model.glb", lambda path, terrain: readers.glb(path, terrain.heights_m.shape)),
    "stl": ("model.stl", lambda path, terrain: readers.stl(path, terrain.heights_m.shape)),
    "unity": ("unity.zip", first(readers.unity_tiles)),
    "hterrain": ("godot.zip", first(readers.hterrain_tiles)),
    "terrain3d": ("godot.zip", first(readers.terrain3d_tiles)),
    "unreal-png": ("unreal.zip", first(readers.unreal_tiles, "png")),
    "unreal-r16": ("unreal.zip", first(readers.unreal_tiles, "r16")),
}
every_reader = pytest.mark.parametrize("reader", READERS)


def read_back(reader, source, folder):
    name, read = READERS[reader]
    return read(saved(source, folder / name), source.terrain)


def test_every_format_of_heights_has_a_reader():
    others = set(FORMATS) - {name for name, _ in READERS.values()}
    pictures = {"picture.png", "picture.jpg", "picture.webp", "panorama.exr", "layers.zip"}
    tested_apart = {n for n, f in FORMATS.items() if f.purpose in (Purpose.TABLE, Purpose.GAME)}
    tested_apart |= {"contours.svg", "places.geojson", "blender.zip", "recipe.json"}
    assert others == pictures | tested_apart


@every_reader
def test_real_land_comes_back_within_a_step_or_the_stated_error(reader, tmp_path):
    size = 505 if reader.startswith("unreal") else 129  # sizes that need no resampling
    source = Source(Recipe("world", "round trip", size=size, extent=12))
    terrain, reading = source.terrain, read_back(reader, source, tmp_path)
    assert np.abs(reading.heights_m - terrain.heights_m).max() <= reading.step_m
    assert reading.step_m < (terrain.highest_m - terrain.lowest_m) / 1000
    places_m = np.arange(size) * terrain.spacing_m
    np.testing.assert_allclose([reading.east_m, reading.south_m], [places_m] * 2, atol=0.1)


@every_reader
def test_a_peak_in_the_north_east_keeps_its_place_its_height_and_its_shore(reader, tmp_path):
    reading = read_back(reader, lone_peak(), tmp_path)
    row, column = np.unravel_index(reading.heights_m.argmax(), reading.heights_m.shape)
    assert (reading.east_m[column], reading.south_m[row]) == pytest.approx(PEAK_M, abs=8)
    expected_m = lone_peak_m(reading.east_m, reading.south_m[:, None])
    errors_m = np.abs(reading.heights_m - expected_m)[reading.south_m > 100]
    # Unreal's grid is resampled, and the scale in the STL's header is rounded.
    slack_m = {"unreal-png": 0.6, "unreal-r16": 0.6, "stl": 0.2}.get(reader, 0.01)
    assert errors_m.max() <= reading.step_m + slack_m


@every_reader
def test_level_land_stays_level(reader, tmp_path):
    reading = read_back(reader, source_of(np.zeros((33, 33))), tmp_path)
    assert np.abs(reading.heights_m).max() <= reading.step_m < 0.1


def test_the_grey_png_uses_all_sixteen_bits(tmp_path):
    path = saved(lone_peak(), tmp_path / "heightmap.png")
    levels = readers.magick_levels(path)
    assert (levels.min(), levels.max(), levels.shape) == (0, 65535, SHAPE)
    assert readers.gdal_info(path)["bands"][0]["type"] == "UInt16"


@pytest.mark.parametrize("name", ["unreal.zip", "cities-skylines-2.zip", "worldpainter.zip"])
def test_imagemagick_reads_the_same_levels_from_a_zips_heightmap(name, tmp_path):
    path = readers.Note(saved(lone_peak(), tmp_path / name)).folder / "heightmap.png"
    np.testing.assert_array_equal(readers.magick_levels(path), readers.levels_in(path))


def test_the_csv_is_spelt_as_python_would(tmp_path):
    heights_m = np.array([[0, -0.0002, -0.25, 0.0078125], [9000, -1234.5, 10, 0.9996]])
    text = saved(source_of(heights_m), tmp_path / "heights.csv").read_text()
    assert text == "0.000,0.000,-0.250,0.008\n9000.000,-1234.500,10.000,1.000\n"


def test_gdal_finds_the_true_slope_and_the_outer_corner(tmp_path):
    spacing_m = 250
    ramp_m = np.tile(np.arange(33) * spacing_m * np.tan(np.radians(20)), (17, 1))
    path = saved(source_of(ramp_m), tmp_path / "heights.tif")
    info = readers.gdal_info(path)
    assert info["geoTransform"] == [500_000 - 125, 250, 0, 4000 + 125, 0, -250]
    assert (info["bands"][0]["type"], info["bands"][0]["unit"]) == ("Float32", "metre")
    assert "UTM zone 31N" in info["coordinateSystem"]["wkt"]
    for measure, degrees in ("slope", 20), ("aspect", 270):
        readers.run("gdaldem", measure, "-q", path, tmp_path / "out.tif")
        found = readers.gdal_band(tmp_path / "out.tif")[1:-1, 1:-1]
        np.testing.assert_allclose(found, degrees, atol=0.01)


def test_the_map_picture_has_the_peak_in_the_same_place():
    pixels = np.asarray(lone_peak(width=256).picture.convert("RGB"), int)
    rows, columns = np.nonzero(pixels[..., 1] > pixels[..., 2] + 20)  # greener than the sea
    assert np.median(columns) / 256 == pytest.approx(PEAK_M[0] / 8000, abs=0.05)
    assert np.median(rows) / 256 == pytest.approx(PEAK_M[1] / 8000, abs=0.05)
