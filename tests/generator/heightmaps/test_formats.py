import gzip
import json
import subprocess
import zipfile

import numpy as np
import pytest
from PIL import Image

from generator import Recipe, generate, import_heightmap
from generator.exports.source import Source
from generator.heightmaps.files import read_heightmap
from tests.support.heightmaps import (
    CELL_M,
    NORTH_M,
    SIDE,
    WEST_M,
    gdal,
    geotiff,
    land_m,
    picture,
    stretched,
)
from tests.support.lands import saved
from tests.support.programs import require

LAND_M = land_m()
RELIEF_M = float(np.ptp(LAND_M))
SPAN = f"{LAND_M.min()} {LAND_M.max()}"
GREYS = stretched(LAND_M, 255, np.uint8)
TO_8_BITS, TO_16_BITS = f"-ot Byte -scale {SPAN} 0 255", f"-ot UInt16 -scale {SPAN} 0 65535"

# gdal_translate's options, and the error allowed in metres.
IN_METRES = {
    "plain": ("", 0),
    "LZW": ("-co COMPRESS=LZW", 0),
    "deflate, float predictor": ("-co COMPRESS=DEFLATE -co PREDICTOR=3", 0),
    "zstd": ("-co COMPRESS=ZSTD", 0),
    "packbits": ("-co COMPRESS=PACKBITS", 0),
    "tiles": ("-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=32", 0),
    "overviews": ("-of COG -co OVERVIEW_COUNT=2", 0),
    "BigTIFF": ("-co BIGTIFF=YES", 0),
    "big-endian LZW": ("-co ENDIANNESS=BIG -co COMPRESS=LZW", 0),
    "big-endian integers": ("-ot Int16 -co ENDIANNESS=BIG -co COMPRESS=LZW -co PREDICTOR=2", 0.5),
    "doubles": ("-ot Float64", 0),
    "32-bit integers": ("-ot Int32", 0.5),
    "scale and offset": ("-ot UInt16 -scale 100 2100 0 20000 -a_scale 0.1 -a_offset 100", 0.051),
    "pixel is point": ("-mo AREA_OR_POINT=Point", 0),
    "feet": ("-scale 0 0.3048 0 1 -a_srs EPSG:32632+8228", 0.001),
    "ASCII grid": ("-of AAIGrid", 0),
    "ASCII grid, rounded": ("-of AAIGrid -co DECIMAL_PRECISION=1", 0.051),
}
STRETCHED = {
    "16-bit PNG": (f"-of PNG {TO_16_BITS}", 0.02),
    "8-bit PNG": (f"-of PNG {TO_8_BITS}", RELIEF_M / 500),
    "16-bit RGB PNG": (f"-of PNG -b 1 -b 1 -b 1 {TO_16_BITS}", 0.02),
    "JPEG": (f"-of JPEG -co QUALITY=95 {TO_8_BITS}", RELIEF_M / 50),
    "RGB JPEG": (f"-of JPEG -co QUALITY=95 -b 1 -b 1 -b 1 {TO_8_BITS}", RELIEF_M / 50),
    "WebP": (f"-of WEBP -co LOSSLESS=YES -b 1 -b 1 -b 1 {TO_8_BITS}", RELIEF_M / 500),
    "lossy WebP": (f"-of WEBP -co QUALITY=95 -b 1 -b 1 -b 1 {TO_8_BITS}", RELIEF_M / 40),
    "plain TIFF": (f"-co PROFILE=BASELINE {TO_16_BITS}", 0.02),
    "r16": (f"-of ENVI {TO_16_BITS}", 0.02),
    "r32": ("-of ENVI", 0.001),
}


@pytest.fixture
def survey(tmp_path):
    (path := tmp_path / "survey.tif").write_bytes(geotiff(LAND_M))
    return path


@pytest.fixture
def read(tmp_path):
    """The name says nothing, so the content must."""

    def read(content, name="file.dat", **chosen):
        (path := tmp_path / name).write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return read_heightmap(path, chosen=chosen)

    return read


def assert_same_shape(reading, error_m):
    values = reading.heightmap.values
    heights_m = LAND_M.min() + (values - values.min()) / np.ptp(values) * RELIEF_M
    np.testing.assert_allclose(heights_m, LAND_M, atol=error_m, rtol=0)


@pytest.mark.parametrize("variant", IN_METRES)
def test_what_gdal_writes_in_metres_comes_back_with_its_scale(variant, survey):
    options, error_m = IN_METRES[variant]
    terrain = generate(
        import_heightmap(
            gdal("gdal_translate", f"-of GTiff {options}", survey, survey.with_name("x.png"))
        )
    )
    np.testing.assert_allclose(terrain.heights_m, LAND_M, atol=error_m, rtol=0)
    assert terrain.spacing_m == CELL_M
    assert terrain.georeference.transform == (WEST_M, CELL_M, 0, NORTH_M, 0, -CELL_M)


@pytest.mark.parametrize("variant", STRETCHED)
def test_what_gdal_writes_with_no_scale_comes_back_and_the_scale_is_asked_for(variant, survey):
    options, error_m = STRETCHED[variant]
    path = gdal("gdal_translate", f"-of GTiff {options}", survey, survey.with_name("x.dat"))
    reading = read_heightmap(path.rename(path.with_name(f"alone.{variant[-3:]}")))
    assert_same_shape(reading, error_m)
    assert "spacing" in reading.guessed


def test_a_south_up_geotiff_is_turned_over(survey):
    survey.write_bytes(geotiff(LAND_M[::-1]))
    corners = f"-a_ullr {WEST_M} {NORTH_M - SIDE * CELL_M} {WEST_M + SIDE * CELL_M} {NORTH_M}"
    reading = read_heightmap(gdal("gdal_translate", corners, survey, survey.with_name("up.tif")))
    np.testing.assert_array_equal(reading.heightmap.values, LAND_M)


def test_cells_in_degrees_are_made_square(survey):
    survey.write_bytes(geotiff(land_m(65, 129)))
    place = "-a_srs EPSG:4326 -a_ullr 10 60.0325 10.129 59.9675"
    terrain = generate(
        import_heightmap(gdal("gdal_translate", place, survey, survey.with_name("d.tif")))
    )
    assert terrain.spacing_m == pytest.approx(111.41, abs=0.01)  # a thousandth of a degree at 60°
    np.testing.assert_allclose(terrain.heights_m, LAND_M, atol=RELIEF_M / 300)


@pytest.mark.parametrize("is_declared", [True, False])
@pytest.mark.parametrize("mark", [-32768, -32767, -9999, -3.4028235e38, np.nan])
def test_holes_are_counted_and_filled_and_nothing_else_changes(mark, is_declared, survey):
    holed = LAND_M.copy()
    holed[40:44, 10:15] = mark
    survey.write_bytes(geotiff(holed))
    options = f"-a_nodata {mark}" * is_declared
    reading = read_heightmap(gdal("gdal_translate", options, survey, survey.with_name("h.tif")))
    assert reading.holes == 20 >= np.count_nonzero(reading.heightmap.values != LAND_M)
    np.testing.assert_allclose(reading.heightmap.values, LAND_M, atol=6)


def test_a_zipped_srtm_tile_has_its_place_from_its_name(survey):
    survey.write_bytes(geotiff(land_m(1201, 1201)))
    half = 1 / 2400
    place = f"-a_srs EPSG:4326 -a_ullr {7 - half} {1 + half} {8 + half} {-half} -ot Int16"
    tile = gdal("gdal_translate", f"-of SRTMHGT {place}", survey, survey.with_name("N00E007.hgt"))
    with zipfile.ZipFile(
        path := survey.with_name("download"), "w", zipfile.ZIP_DEFLATED
    ) as archive:
        archive.write(tile, tile.name)
    heightmap = read_heightmap(path).heightmap
    np.testing.assert_allclose(heightmap.values, land_m(1201, 1201), atol=0.501)
    assert heightmap.georeference.transform[::3] == pytest.approx((7 - half, 1 + half))


def test_a_geotiff_goes_out_with_the_place_that_it_came_with(survey):
    def place(path):
        info = json.loads(subprocess.check_output([require("gdalinfo"), "-json", path]))
        return info["geoTransform"], info["stac"]["proj:epsg"]

    recipe = import_heightmap(survey)
    assert place(saved(Source(recipe), survey.with_name("out.tif"))) == place(survey)
    window = recipe.replace(closeup=0.6, closeup_east=0.3, closeup_south=0.9, size=21)
    transform, _ = place(saved(Source(window), survey.with_name("window.tif")))
    assert transform == [WEST_M + 300, CELL_M, 0, NORTH_M - 900, 0, -CELL_M]


def test_an_ascii_grid_as_people_write_it(read):
    numbers = [f"{value:.2f}".replace(".", ",") for value in LAND_M.ravel()]
    header = f"NCOLS {SIDE}\r\nNRows {SIDE}\r\nXLLCENTER 5,5\r\nyllcenter 7\r\nCellSize 2,5\r\n"
    wrapped = "\r\n".join(" ".join(numbers[i : i + 10]) for i in range(0, len(numbers), 10))
    reading = read(header + wrapped)
    np.testing.assert_allclose(reading.heightmap.values, LAND_M, atol=0.006)
    assert reading.settings["spacing"] == 2.5


@pytest.mark.parametrize(
    ("separator", "mark", "encoding", "title"),
    [
        (",", ".", "utf-8", ""),
        (";", ",", "utf-8-sig", "Höhen\r\n"),
        ("\t", ".", "utf-16", ""),
        (" ", ".", "ascii", "# m\r\n"),
    ],
)
def test_a_table_as_spreadsheets_save_it(separator, mark, encoding, title, read):
    rows = (separator.join(f"{value:.2f}".replace(".", mark) for value in row) for row in LAND_M)
    reading = read((title + "\r\n".join(rows) + "\r\n\r\n").encode(encoding))
    np.testing.assert_allclose(reading.heightmap.values, LAND_M, atol=0.006)


@pytest.mark.parametrize("mark", ["", "#N/A", "#DIV/0!", "NaN"])
def test_a_missing_first_cell_is_a_hole_and_not_a_comment(mark, read):
    text = "\n".join(",".join(map(str, row)) for row in LAND_M)
    reading = read(mark + text[text.index(",") :])
    assert (reading.holes, reading.heightmap.shape) == (1, LAND_M.shape)


@pytest.mark.parametrize(("dtype", "name"), [("<u2", "a.r16.gz"), ("<f4", "a.r32.gz")])
def test_a_raw_files_side_is_found(dtype, name, read):
    assert_same_shape(read(gzip.compress(stretched(LAND_M, 30000, dtype).tobytes()), name), 0.05)


@pytest.mark.parametrize(("scale", "offset"), [(1 / 256, -32768), (0.1, -10000)])
def test_heights_packed_into_colours_are_unpacked(scale, offset, read):
    number = np.rint((LAND_M.astype(float) - offset) / scale).astype(int)
    pixels = np.dstack([number >> 16, number >> 8 & 255, number & 255]).astype(np.uint8)
    np.testing.assert_allclose(read(picture(pixels)).heightmap.values, LAND_M, atol=scale)


def test_a_palette_and_exif_rotation_are_undone(read):
    indexed = Image.fromarray(255 - GREYS).convert("P")
    indexed.putpalette(np.repeat(np.arange(255, -1, -1), 3).tolist())
    assert_same_shape(read(picture(indexed)), RELIEF_M / 500)
    exif = Image.Exif()
    exif[274] = 6  # to be turned clockwise
    for format in "PNG", "JPEG":
        assert_same_shape(
            read(picture(np.rot90(GREYS), format, exif=exif, quality=95)), RELIEF_M / 50
        )


def test_transparent_points_are_holes(read):
    alpha = np.full_like(GREYS, 255)
    alpha[30:33, 30:33] = 0
    reading = read(picture(np.dstack([GREYS * (alpha > 0), alpha])))
    assert reading.holes == 9
    assert_same_shape(reading, RELIEF_M / 100)


def test_what_a_file_leaves_open_is_shown_and_can_be_changed(read):
    content = LAND_M.tobytes()
    assert read(content, "a.r32").interpretations["unit"].chosen == "metres"
    changed = read(content, "a.r32", unit="feet", row_order="south-first")
    np.testing.assert_allclose(changed.heightmap.values, 0.3048 * LAND_M[::-1], rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "error_m"),
    [
        ("x.npy", 0),
        ("x.tif", 0),
        ("x.csv", 0.006),
        ("x-heightmap.png", 0.05),
        ("x-unity.zip", 0.05),
        ("x-godot.zip", 0),
    ],
)
def test_skerrys_own_exports_come_back(name, error_m, tmp_path):
    source = Source(Recipe("world", "again", size=129, extent=4))
    terrain = generate(import_heightmap(saved(source, tmp_path / name)))
    np.testing.assert_allclose(terrain.heights_m, source.terrain.heights_m, atol=error_m, rtol=0)
    if not name.endswith(("npy", "csv")):
        assert terrain.spacing_m == pytest.approx(source.terrain.spacing_m, rel=1e-5)


def test_unreals_tiles_are_joined_again(tmp_path):
    source = Source(Recipe("world", "again", size=1009, tiles=2))
    terrain = generate(import_heightmap(saved(source, tmp_path / "x-unreal.zip")))
    np.testing.assert_allclose(terrain.heights_m, source.terrain.heights_m, atol=0.06, rtol=0)
