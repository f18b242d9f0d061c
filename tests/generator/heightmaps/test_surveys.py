"""Each kind of file that surveys hand out, at several sizes, cells and places."""

import gzip
import io
import json
import subprocess
import tarfile

import numpy as np
import pytest
import rasterio
from rasterio.crs import CRS

from generator import HeightmapError, RecipeError, generate, import_heightmap
from generator.exports.source import Source
from generator.heightmaps.files import read_heightmap, reading_named
from generator.heightmaps.importing import described
from generator.heightmaps.reading import OpenQuestion
from tests.support.heightmaps import gdal, picture
from tests.support.lands import saved
from tests.support.programs import require
from tests.support.surveys import NO_DATA, hills_m, shares, survey, terragen, zip_of

PLACES = {
    "Austria": ((80, 96), 20, "EPSG:32633", (420_000, 5_300_000)),
    "Britain": ((131, 40), 2, "EPSG:27700", (301_000, 512_000)),
    "Chile": ((33, 57), 90, "EPSG:32719", (350_010, 6_300_000)),
}
FORMATS = {
    "a.bil": "-of EHdr -ot Int16",
    "a.flt": "-of EHdr",
    "a.dat": "-of ENVI",
    "a.raw": "-of ENVI -ot UInt16",
    "a.asc": "-of AAIGrid",
    "a.xyz": "-of XYZ",
    "a.csv": "-of XYZ -co COLUMN_SEPARATOR=, -co ADD_HEADER_LINE=YES",
    "six.grd": "-of GSBG",
    "seven.grd": "-of GS7BG",
    "text.grd": "-of GSAG",
    "a.img": "-of HFA -co COMPRESSED=YES",
    "a.bt": "-of BT",
    "classic.nc": "-of netCDF",
    "four.nc": "-of netCDF -co FORMAT=NC4C -co COMPRESS=DEFLATE",
    "lerc.tif": "-co COMPRESS=LERC",
    "world.tif": "-co PROFILE=BASELINE -co TFW=YES --config GDAL_PAM_ENABLED NO",
    "world.png": "-of PNG -ot UInt16 -co WORLDFILE=YES",
}


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("name", FORMATS)
def test_each_format_is_read_on_disk_and_in_a_zip(name, place, tmp_path):
    shape, cell_m, crs, corner = PLACES[place]
    (folder := tmp_path / "download").mkdir()
    original = survey(tmp_path / "original.tif", hills_m(*shape), crs, corner, cell_m)
    path = gdal("gdal_translate", FORMATS[name], original, folder / name)
    on_disk, zipped = (
        read_heightmap(path),
        read_heightmap(zip_of(tmp_path / "x", *folder.iterdir())),
    )
    np.testing.assert_array_equal(on_disk.heightmap.values, hills_m(*shape))
    assert on_disk.heightmap.georeference.transform == (corner[0], cell_m, 0, corner[1], 0, -cell_m)
    assert on_disk.settings["spacing"] == cell_m
    assert name == "world.png" or not on_disk.guessed
    assert (zipped.heightmap, zipped.files[0]) == (on_disk.heightmap, name)


@pytest.mark.parametrize(("name", "options"), [("n46.dt0", "-of DTED"), ("a.dem", "-of USGSDEM")])
def test_the_formats_that_are_in_degrees(name, options, tmp_path):
    corner, heights_m = (7 - 1 / 240, 1 + 1 / 240), hills_m(121, 121)
    original = survey(tmp_path / "a.tif", heights_m, "EPSG:4326", corner, 1 / 120, "int16")
    reading = read_heightmap(gdal("gdal_translate", options, original, tmp_path / name))
    np.testing.assert_array_equal(reading.heightmap.values, heights_m)
    assert reading.settings == {"spacing": pytest.approx(921.5, abs=0.1), "latitude": 0.5}


def test_terragen_is_not_turned_over(tmp_path):
    (path := tmp_path / "a.ter").write_bytes(terragen(hills_m(), 30))
    terrain = generate(import_heightmap(path))
    np.testing.assert_allclose(terrain.heights_m, hills_m(), atol=0.02)
    assert (terrain.spacing_m, terrain.georeference) == (30, None)


def test_the_heights_are_found_among_a_netcdf_files_variables(tmp_path):
    from scipy.io import netcdf_file

    with netcdf_file(path := tmp_path / "a.nc", "w") as file:
        for name, unit, count in ("lat", "degrees_north", 80), ("lon", "degrees_east", 96):
            file.createDimension(name, count)
            axis = file.createVariable(name, "d", (name,))
            axis[:], axis.units = np.arange(count) / 10, unit
        for name, values in ("a_uncertainty", hills_m() / 99), ("elevation", hills_m()):
            file.createVariable(name, "f", ("lat", "lon"))[:] = values[::-1]
    reading = read_heightmap(path)
    np.testing.assert_array_equal(reading.heightmap.values, hills_m())
    assert reading.settings["spacing"] == pytest.approx(11_058, abs=1)


def test_the_missing_blocks_of_a_sparse_tiff_are_holes(tmp_path):
    heights_m = hills_m()
    heights_m[16:32, 32:48] = NO_DATA
    blocks = {"tiled": True, "blockxsize": 16, "blockysize": 16, "sparse_ok": True}
    assert (
        read_heightmap(survey(tmp_path / "a.tif", heights_m, nodata=NO_DATA, **blocks)).holes == 256
    )


@pytest.mark.parametrize(
    ("crs", "corner", "cell", "spacing_m"),
    [
        ("EPSG:2263", (990_000, 200_000), 10, 3.048),  # in US feet
        ("+proj=merc +lon_0=-30 +datum=WGS84", (0, -4_838_000), 40, 30.68),  # at 40° S
        ("EPSG:3857", (0, 8_400_000), 40, 20),
        ("EPSG:4087", (0, 6_680_000), 30, 30.03),  # whose cells are half as wide at 60°
        ("+proj=laea +lat_0=20 +lon_0=5 +ellps=GRS80 +units=km", (1, 2), 0.05, 50),
    ],
)
def test_the_cell_size_and_the_coordinate_system_come_from_its_definition(
    crs, corner, cell, spacing_m, tmp_path
):
    def system(path):
        info = json.loads(subprocess.check_output([require("gdalinfo"), "-json", path]))
        return CRS.from_wkt(info["coordinateSystem"]["wkt"])

    path = survey(tmp_path / "a.tif", hills_m(), crs, corner, cell, GEOTIFF_VERSION="1.1")
    recipe = import_heightmap(path)
    assert recipe.spacing == pytest.approx(spacing_m, rel=0.001)
    assert system(saved(Source(recipe), tmp_path / "out.tif")) == system(path)


@pytest.mark.parametrize("name", ["a.asc", "a.flt"])
@pytest.mark.parametrize("code", [27700, 2229, 4269, 32719])
def test_a_prj_comes_out_as_it_went_in(name, code, tmp_path):
    place = ((-100, 2), 0.001) if code == 4269 else ((400_000, 300_000), 20)
    original = survey(tmp_path / "a.tif", hills_m(), f"EPSG:{code}", *place)
    recipe = import_heightmap(gdal("gdal_translate", FORMATS[name], original, tmp_path / name))
    with rasterio.open(saved(Source(recipe), tmp_path / "out.tif")) as out:
        assert out.crs.to_epsg(25) == code


@pytest.mark.parametrize(
    ("mark", "dtype"), [(9999, "int16"), (65535, "uint16"), (-999, "float32"), (0, "uint16")]
)
def test_undeclared_no_data_becomes_holes(mark, dtype, tmp_path):
    heights_m = hills_m() + 600
    heights_m[10:15, 70:76] = mark
    reading = read_heightmap(path := survey(tmp_path / "a.tif", heights_m, dtype=dtype))
    assert reading.holes == 30
    np.testing.assert_allclose(reading.heightmap.values, hills_m() + 600, atol=4)
    if mark < 30_000:
        assert mark in read_heightmap(path, chosen={"outliers": "heights"}).heightmap.values


def test_lone_spikes_become_holes_but_a_cliff_and_a_tower_stay(tmp_path):
    ground_m = hills_m() + 300 * (shares()[1] > 0.8)
    ground_m[5:8, 5:8] += 150
    spiked_m = ground_m.copy()
    spiked_m[[20, 0, 60], [20, 50, 0]] += 2500, -700, 400
    reading = read_heightmap(survey(tmp_path / "a.tif", spiked_m))
    assert reading.holes == 3
    np.testing.assert_allclose(reading.heightmap.values, ground_m, atol=3)


def tiles_in(folder, heights_m, ending="_DEM", skip=()):
    cuts = [(0, 30), (30, 80)], [(0, 40), (40, 64), (64, 96)]
    return [
        survey(
            folder / f"E{left}N{top}{ending}.tif",
            heights_m[top:bottom, left:right],
            corner=(420_000 + 20 * left, 5_300_000 - 20 * top),
        )
        for top, bottom in cuts[0]
        for left, right in cuts[1]
        if (top, left) not in skip
    ]


def test_tiles_are_joined_and_told_from_their_error_maps_and_previews(tmp_path):
    errors = tiles_in(tmp_path, np.random.default_rng(1).random((80, 96)), "_DEM_HEM")
    far = survey(tmp_path / "far_DEM.tif", hills_m(17, 17), corner=(300_000, 5_000_000))
    tiles, preview = tiles_in(tmp_path, hills_m()), picture(hills_m(500, 500).astype(np.uint8))
    path = zip_of(tmp_path / "a.zip", *errors, far, *tiles, **{"DEM.png": preview})
    reading = read_heightmap(path)
    assert reading.heightmap == read_heightmap(survey(tmp_path / "a.tif", hills_m())).heightmap
    assert set(reading.files) == {tile.name for tile in tiles}
    one = read_heightmap(tiles[0]).heightmap  # an earlier link may name a single tile
    assert reading_named(one.name, path).heightmap == one


def test_an_error_map_is_told_by_its_content_if_not_by_its_name(tmp_path):
    noise = survey(tmp_path / "a.tif", np.random.default_rng(1).random((80, 96)))
    heights = survey(tmp_path / "b.tif", hills_m(), compress="deflate")
    assert read_heightmap(zip_of(tmp_path / "a.zip", noise, heights)).files == ("b.tif",)


def test_a_missing_tile_is_not_surveyed(tmp_path):
    reading = read_heightmap(
        zip_of(tmp_path / "a.zip", *tiles_in(tmp_path, hills_m(), skip=[(0, 0)]))
    )
    assert (reading.unsurveyed_points, reading.sea_points) == (30 * 40, 0)


@pytest.mark.parametrize("packed", ["", ".gz", ".zip"])
def test_nine_srtm_tiles_become_one_land_with_no_seam(packed, tmp_path):
    heights_m, files = hills_m(361, 361), {}
    for row, column in np.ndindex(3, 3):
        name = f"{('N01', 'N00', 'S01')[row]}{('W001', 'E000', 'E001')[column]}.hgt"
        tile = heights_m[120 * row :, 120 * column :][:121, :121].astype(">i2").tobytes()
        inner = zip_of(io.BytesIO(), **{name: tile}).getvalue()
        files[name + packed] = {"": tile, ".gz": gzip.compress(tile), ".zip": inner}[packed]
    heightmap = read_heightmap(zip_of(tmp_path / "srtm.zip", **files)).heightmap
    np.testing.assert_array_equal(heightmap.values, heights_m)
    assert heightmap.georeference.transform[::3] == pytest.approx((-1 - 1 / 240, 2 + 1 / 240))


def test_a_tar_gz_of_tiles_is_read(tmp_path):
    with tarfile.open(path := tmp_path / "download", "w:gz") as archive:
        for tile in tiles_in(tmp_path, hills_m()):
            archive.add(tile, f"./output/{tile.name}")
    np.testing.assert_array_equal(read_heightmap(path).heightmap.values, hills_m())


def test_floats_that_overshoot_one_are_still_relative(tmp_path):
    np.save(path := tmp_path / "a.npy", (hills_m() - 35) / 350)
    assert generate(import_heightmap(path)).highest_m == pytest.approx(200)


@pytest.mark.parametrize("lift_m", [800, 1200])
@pytest.mark.parametrize(("separator", "group"), [(",", ","), (";", "."), ("\t", ",")])
def test_thousands_are_read_or_asked_about(separator, group, lift_m, tmp_path):
    heights_m = hills_m() + lift_m
    rows = (separator.join(f'"{n:,.0f}"'.replace(",", group) for n in row) for row in heights_m)
    (path := tmp_path / "a.csv").write_text("\n".join(rows))
    chosen = {}
    if lift_m > 1000 and separator != ",":
        with pytest.raises(OpenQuestion, match="thousands"):
            read_heightmap(path)
        chosen = {"decimal_mark": "point" if group == "," else "comma"}
    np.testing.assert_array_equal(read_heightmap(path, chosen=chosen).heightmap.values, heights_m)


def test_an_ascii_grid_keeps_its_cells_under_a_title_and_refuses_a_word(tmp_path):
    header = "Survey of 2021\n\nncols 96\nnrows 80\nxllcorner 5\nyllcorner 9\ncellsize 4\n"
    rows = "\n".join(" ".join(f"{n:g}" for n in row) for row in hills_m())
    (path := tmp_path / "a.asc").write_text(header + rows)
    assert read_heightmap(path).settings == {"spacing": 4}
    path.write_text(header + rows.replace(" 50 ", " 5O ", 1))
    with pytest.raises(HeightmapError, match="5O"):
        read_heightmap(path)


@pytest.mark.parametrize(
    ("name", "dtype", "shape", "answers"),
    [
        ("a.r16", "<u2", (64, 64), {}),
        ("a.r32", "<f4", (64, 64), {}),
        ("a_96x80.raw", "<u2", (80, 96), {}),
        ("a.raw", "<f4", (64, 64), {"numbers": "float32"}),
        ("a.raw", ">u2", (64, 64), {"byte_order": "big"}),
        ("a.bin", "<u2", (64, 64), {"byte_order": "little"}),
        ("a.bil", "<i2", (64, 64), {"numbers": "int16", "byte_order": "little"}),
        ("a.r16", "<u2", (80, 96), {"columns": "96"}),
        ("a.r16", "<u2", (32, 128), {"columns": "128"}),  # as long as a square
        ("a.r16", "<u2", (128, 32), {"columns": "32"}),
    ],
)
def test_a_headerless_file_is_asked_what_its_name_and_length_leave_open(
    name, dtype, shape, answers, tmp_path
):
    values, chosen = (hills_m(*shape) * 37 + 500 * shares(*shape)[1]).astype(dtype), {}
    values.tofile(path := tmp_path / name)
    for question, answer in answers.items():
        with pytest.raises(OpenQuestion, match=f"{question} is .*{answer}"):
            read_heightmap(path, chosen=chosen)
        chosen[question] = answer
    heightmap = read_heightmap(path, chosen=chosen).heightmap
    np.testing.assert_array_equal(heightmap.values, values)
    assert reading_named(heightmap.name, path).heightmap == heightmap


def test_the_account_of_a_reading_gives_the_files_own_lowest_point(tmp_path):
    heights_m = np.where(shares()[1] < 0.25, NO_DATA, hills_m() - hills_m().min() - 0.085)
    reading = read_heightmap(survey(tmp_path / "a.tif", heights_m, nodata=NO_DATA))
    assert (reading.holes, reading.sea_points) == (0, 24 * 80)
    assert "run from -0.085 to" in "\n".join(described(reading))


@pytest.mark.parametrize(
    "scale", [{"lowest": 500, "highest": 100}, {"lowest": 500}, {"highest": 5}]
)
def test_a_lowest_above_the_highest_is_refused(scale):
    with pytest.raises(RecipeError, match="cannot be above"):
        import_heightmap(hills_m(), **scale)


def test_a_plain_tiff_takes_its_units_from_a_prj_and_no_notice_of_anothers_hdr(tmp_path):
    original = survey(tmp_path / "original.tif", hills_m(), "EPSG:2263", (990_000, 200_000), 10)
    gdal("gdal_translate", "-of EHdr", original, tmp_path / "a.bil")
    options = FORMATS["world.tif"] + " -co COMPRESS=DEFLATE"
    reading = read_heightmap(gdal("gdal_translate", options, original, tmp_path / "a.tif"))
    assert reading.settings == {"spacing": pytest.approx(3.048, abs=1e-4), "latitude": 40.7}
    assert sorted(reading.files) == ["a.prj", "a.tfw", "a.tif"]


@pytest.mark.parametrize("separator", [",", " ", "\t"])
def test_three_decimals_of_low_land_are_not_thousands(separator, tmp_path):
    heights_m = 1 + hills_m() / 100
    heights_m[9, 9] = -999
    (path := tmp_path / "a.csv").write_text(
        "\n".join(
            separator.join(f"{n:.3f}".replace("-999.000", "-999") for n in row) for row in heights_m
        )
    )
    np.testing.assert_allclose(
        read_heightmap(path).heightmap.values, 1 + hills_m() / 100, atol=0.02
    )


def test_a_list_of_points_follows_its_header_and_never_takes_a_spoilt_point_for_a_title(tmp_path):
    points = [f"{z},{-5 * y},{5 * x}\n" for (y, x), z in np.ndenumerate(hills_m(20, 22))]
    (path := tmp_path / "a.csv").write_text("Site 7\nheight,northing,easting\n" + "".join(points))
    np.testing.assert_array_equal(read_heightmap(path).heightmap.values, hills_m(20, 22))
    path.write_text("height,northing,easting\nabout " + "".join(points))
    with pytest.raises(HeightmapError, match="about"):
        read_heightmap(path)


def points_of(heights, line):
    return "".join(
        line.format(x=5 * x, y=5 * y, z=z) for (y, x), z in np.ndenumerate(heights[::-1])
    )


@pytest.mark.parametrize(
    ("line", "marks", "heights_m"),
    [
        ("{x}\t{y}\t{z:,.0f}\n", ",.", hills_m() + 800),
        ("{x};{y};{z:,.0f}\n", ".,", hills_m() + 800),
        ("{x:.2f} {y:.2f} {z:.3f}\n", ".,", 2 + hills_m() / 1000),
        ("{x:.2f};{y:.2f};{z:.3f}\n", ",.", 2 + hills_m() / 1000),
    ],
)
def test_a_list_of_points_tells_thousands_from_decimals(line, marks, heights_m, tmp_path):
    spelt = points_of(heights_m, line).translate(str.maketrans(",.", marks))
    (path := tmp_path / "a.xyz").write_text(spelt)
    reading = read_heightmap(path)
    np.testing.assert_allclose(reading.heightmap.values, heights_m, rtol=1e-6)
    assert reading.settings["spacing"] == 5


@pytest.mark.parametrize(
    ("header", "line"), [("N,E,H\n", "{y},{x},{z}\n"), ('"x","y","z"\n', '"{x}","{y}","{z}"\n')]
)
def test_a_list_of_points_may_have_initials_or_quotes_in_its_header(header, line, tmp_path):
    (path := tmp_path / "a.csv").write_text(header + points_of(hills_m(), line))
    np.testing.assert_array_equal(read_heightmap(path).heightmap.values, hills_m())


@pytest.mark.parametrize("stem", ["dem", "north_slope"])
def test_tiles_are_joined_though_one_is_a_sliver_or_all_are_named_like_a_layer(stem, tmp_path):
    west = survey(tmp_path / f"{stem}_1.tif", hills_m()[:, :94])
    east = survey(tmp_path / f"{stem}_2.tif", hills_m()[:, 94:], corner=(421_880, 5_300_000))
    heightmap = read_heightmap(zip_of(tmp_path / "a.zip", west, east)).heightmap
    np.testing.assert_array_equal(heightmap.values, hills_m())
    with pytest.raises(HeightmapError, match="at least 17"):
        read_heightmap(east)


def test_masked_heights_are_not_a_mask(tmp_path):
    heights = survey(tmp_path / "dem_masked.tif", hills_m())
    path = zip_of(tmp_path / "a.zip", heights, **{"readme.txt": "Surveyed in 2020."})
    assert read_heightmap(path).files == ("dem_masked.tif",)


@pytest.mark.parametrize(("unit", "unit_m"), [("FEET", 0.3048), ("METERS", 1), ("NO", 1)])
def test_arcinfos_older_prj_gives_the_unit_of_the_heights(unit, unit_m, tmp_path):
    path = gdal(
        "gdal_translate", "-of AAIGrid", survey(tmp_path / "a.tif", hills_m()), tmp_path / "a.asc"
    )
    lines = f"Projection UTM\nZone 33\nDatum WGS84\nZunits {unit}\nUnits METERS\nParameters\n"
    path.with_suffix(".prj").write_text(lines)
    np.testing.assert_allclose(read_heightmap(path).heightmap.values, unit_m * hills_m(), rtol=1e-6)
