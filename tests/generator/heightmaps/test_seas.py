"""The sea is where the sea is."""

import io
import json
import zipfile

import numpy as np
import pytest
import rasterio
from PIL import Image
from scipy import ndimage

from generator import Recipe, draw, generate, import_heightmap
from generator.exports.source import Source
from generator.heightmaps.files import read_heightmap, reading_named
from generator.heightmaps.heightmap import Heightmap
from generator.numerics.bit_mask import BitMask
from generator.numerics.regions import CHOSEN, choose, regions_in
from generator.pictures.map.colouring import BLANK_PAPER
from generator.places.founding import survey_for
from tests.support.heightmaps import gdal, picture
from tests.support.lands import saved
from tests.support.surveys import (
    NO_DATA,
    basin_m,
    catchment_m,
    from_middle,
    hills_m,
    polder_m,
    shares,
    survey,
)

EAST, ISLAND = shares()[1], from_middle() < 0.4
NOWHERE, WEST = EAST < 0, np.indices(EAST.shape)[1] < 24
# The heights, and where the sea is.
LANDS = {
    "basin": (basin_m(), NOWHERE),
    "basin in whole metres": (np.rint(basin_m() / 3), NOWHERE),
    "basin with a level floor": (np.maximum(basin_m(), -60), NOWHERE),
    "basin beside a sea": (np.where(EAST < 0.05, 0, basin_m()), EAST < 0.05),
    "fields": (hills_m() / 400 - 3, NOWHERE),
    "fields and a mound": (hills_m() / 100 - 2, NOWHERE),
    "polder, sea as no-data": (polder_m(NO_DATA), WEST),
    "polder, sea at 0": (polder_m(0), WEST),
    "polder, sea at −5": (polder_m(-5), WEST),
    "polder, shelving sea": (polder_m(np.linspace(-6, -0.2, 24)), WEST),
    "polder, deep sea": (polder_m(np.linspace(-40, -9, 24)), WEST),
    "island": (np.where(ISLAND, hills_m(), NO_DATA), ~ISLAND),
    "island with cliffs": (np.where(ISLAND, hills_m() + 70, NO_DATA), ~ISLAND),
    "island on a floor": (200 - 500 * from_middle(), from_middle() >= 0.4),
    "cliffs in the north": (np.where(shares()[0] < 0.2, NO_DATA, hills_m()), shares()[0] < 0.2),
    "catchment": (catchment_m(), NOWHERE),
    "low catchment": (catchment_m(20), NOWHERE),
}


@pytest.fixture
def brought(tmp_path):
    def brought(heights_m, **settings):
        return import_heightmap(survey(tmp_path / "a.tif", heights_m, nodata=NO_DATA), **settings)

    return brought


@pytest.mark.parametrize("name", LANDS)
def test_only_the_sea_is_wet_and_no_height_changes(name, brought):
    heights_m, is_sea = LANDS[name]
    terrain, is_known = generate(brought(heights_m)), heights_m != NO_DATA
    np.testing.assert_array_equal(terrain.is_sea, is_sea)
    np.testing.assert_array_equal(terrain.pictured.heights_m < terrain.water_levels_m, is_sea)
    np.testing.assert_array_equal(terrain.heights_m[is_known], heights_m[is_known].astype("f4"))
    assert terrain.land_share == pytest.approx(1 - is_sea.mean())


def test_a_link_that_does_not_name_its_sea_keeps_all_low_ground_as_sea(brought):
    recipe = brought(basin_m())
    released = Recipe.from_link(f"/l/1/imported/a/?heightmap={recipe.heightmap}&spacing=20")
    for flooded in released, recipe.replace(sea_level=0.01):
        assert generate(flooded).land_share == pytest.approx((basin_m() > 0).mean(), abs=0.001)


def test_the_edge_of_a_known_depression_is_no_coast(tmp_path):
    slope_m = 900 * EAST - 400 + hills_m() / 20
    for corner, has_sea in ((35.4, 31.6), False), ((34.6, 31.9), True):
        path = survey(tmp_path / "a.tif", slope_m, "EPSG:4326", corner, 0.001)
        assert generate(import_heightmap(path)).is_sea.any() == has_sea


@pytest.mark.parametrize("detail", [{"size": 300}, {"size": 33}, {"weathering": 0.6}])
def test_a_polder_stays_dry_at_any_detail(detail, brought):
    terrain = generate(brought(polder_m(0), **detail)).pictured
    east = shares(*terrain.heights_m.shape)[1]
    assert terrain.is_sea[east < 0.22].all() and not terrain.is_sea[east > 0.3].any()
    assert np.median(terrain.heights_m[east > 0.35]) == pytest.approx(-3, abs=0.5)
    assert terrain.cover.sand[east > 0.35].max() < 0.3


def test_windows_of_a_basin_meet_bit_for_bit_and_its_rivers_stay_in_it(brought):
    land = brought(basin_m())
    west = land.replace(closeup=0.3, closeup_east=0.6, closeup_south=0.6, size=65)
    near, beside = generate(west), generate(west.replace(closeup_east=0.9))
    np.testing.assert_array_equal(near.heights_m[:, -1], beside.heights_m[:, 0])
    assert near.highest_m < 0 and near.land_share == 1
    terrain = generate(land.replace(spacing=200))
    ends_m = [terrain.heights_m[tuple(river.points[[0, -1]].T)] for river in terrain.rivers]
    assert len(ends_m) > 3 and all(mouth < source + 1 for source, mouth in ends_m)


def is_blue(pixels):
    red, _, blue = np.moveaxis(np.asarray(pixels, int), 2, 0)
    return blue > red + 25


def test_maps_places_and_files_show_a_polder_dry(brought, tmp_path):
    recipe = brought(polder_m(NO_DATA), width=192)
    source = Source(recipe)
    is_water = is_blue(draw(source.terrain, recipe.replace(view="map")))
    assert is_water[20:140, :44].all() and is_water[:, 60:].mean() < 0.05
    assert survey_for(recipe).is_sea.mean() == pytest.approx(0.25, abs=0.02)
    places = json.loads(saved(Source(recipe.replace(towns=2)), tmp_path / "a.geojson").read_text())
    towns = [
        each["properties"]
        for each in places["features"]
        if each["properties"]["kind"] in ("city", "town", "village")
    ]
    assert len(towns) == 2 and max(town["east_km"] for town in towns) > 0.6
    with zipfile.ZipFile(saved(source, tmp_path / "a-unity.zip")) as archive:
        name = next(name for name in archive.namelist() if name.endswith("water.png"))
        mask = np.asarray(Image.open(io.BytesIO(archive.read(name))))
    assert (mask[: len(mask) * 3 // 4] > 127).mean() == pytest.approx(0.25, abs=0.03)
    again = generate(import_heightmap(saved(source, tmp_path / "out.tif")))
    np.testing.assert_array_equal(again.is_sea, WEST)


def test_a_scene_in_a_basin_shows_ground_where_a_released_link_shows_water(brought):
    camera = {"stand_east": 0.95, "stand_south": 0.8, "eye_height": 40, "tilt": 35}
    dry = brought(basin_m(), width=96, cloudiness=0, climate="arid", **camera)
    reds, blues = np.transpose(
        [
            np.asarray(draw(generate(r), r))[30:].mean((0, 1))[::2]
            for r in (dry, dry.replace(sea="all"))
        ]
    )
    assert reds[0] > 1.2 * blues[0] and reds[1] < blues[1]


def test_the_outside_of_a_catchment_is_blank_and_stays_so(brought, tmp_path):
    recipe, is_outside = brought(catchment_m(), width=192), catchment_m() == NO_DATA
    terrain = generate(recipe)
    pixels = np.asarray(draw(terrain, recipe.replace(view="map")), int)
    assert np.abs(pixels[:12, 20:40].mean((0, 1)) - BLANK_PAPER).max() < 15
    assert not terrain.cover.forest[is_outside].any()
    with rasterio.open(saved(Source(recipe), tmp_path / "out.tif")) as out:
        np.testing.assert_array_equal(out.read_masks(1) == 0, is_outside)
    heightmap = read_heightmap(tmp_path / "a.tif").heightmap
    with (path := tmp_path / "stored").open("wb") as out:
        heightmap.write(out)
    np.testing.assert_array_equal(Heightmap.open(path).unsurveyed.bits, np.packbits(is_outside, 1))
    filled = read_heightmap(tmp_path / "a.tif", chosen={"holes": "filled"}).heightmap
    assert reading_named(filled.name, tmp_path / "a.tif").heightmap == filled != heightmap


def test_the_wedges_that_reprojection_leaves_are_not_sea(tmp_path):
    path = survey(tmp_path / "a.tif", hills_m(200, 200), nodata=NO_DATA)
    reading = read_heightmap(gdal("gdalwarp", "-t_srs EPSG:32632", path, tmp_path / "b.tif"))
    assert reading.unsurveyed_points > 0 == reading.sea_points


def test_a_gap_in_an_islands_hills_is_filled(brought):
    heights_m = LANDS["island"][0].copy()
    heights_m[44:48, 36:40] = NO_DATA
    np.testing.assert_array_equal(generate(brought(heights_m)).is_sea, ~ISLAND)


def test_a_picture_has_a_sea_only_if_it_is_painted(tmp_path):
    for greys, land_share in (hills_m() * 99 + EAST * 90, 1), (hills_m() * ISLAND, ISLAND.mean()):
        (path := tmp_path / "a.png").write_bytes(picture(greys.astype(np.uint16)))
        assert generate(import_heightmap(path)).land_share == pytest.approx(land_share)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["template", "graded apart", "no sea"])
def test_azgaars_coast_is_found_over_a_graded_floor(kind, seed, tmp_path):
    field = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(300, 400)), 12)
    field = (field - np.quantile(field, 0.5)) / field.std()
    greys = {
        "template": 51 + np.where(field > 0, 30 * field**2, 60 * field),
        "graded apart": np.interp(field, (field.min(), 0, field.max()), (0, 51, 255)),
        "no sea": np.interp(field, (field.min(), field.max()), (0, 255)),
    }[kind].clip(0, 255).astype(np.uint8)  # fmt: skip
    (path := tmp_path / "a.png").write_bytes(picture(greys))
    expected = 1 if kind == "no sea" else (greys >= 51).mean()
    assert generate(import_heightmap(path)).land_share == pytest.approx(expected)


@pytest.mark.parametrize(
    ("latitude", "height_m", "has_snow", "has_trees"),
    [
        (40, 1660, False, True),
        (70, 1660, True, False),
        (0, 3000, False, True),
        (-50, 2100, True, False),
    ],
)
def test_snow_and_trees_follow_the_latitude(latitude, height_m, has_snow, has_trees, tmp_path):
    path = survey(tmp_path / "a.tif", height_m + hills_m() / 2, "EPSG:4326", (9, latitude), 0.0004)
    cover = generate(import_heightmap(path)).cover
    assert (cover.snow.mean() > 0.5, cover.forest.mean() > 0.05) == (has_snow, has_trees)
    assert has_snow or not cover.snow.any()


@pytest.mark.parametrize("share", [0.3, 0.55, 0.7])
def test_regions_and_bit_masks_agree_with_scipy(share):
    values = np.random.default_rng(2).random((60, 75), np.float32)
    labels, marks = ndimage.label(values < share)[0], (values < share).astype(np.uint8)
    regions = regions_in(marks, values)
    own = labels.flat[regions.lowest_point.astype(int)]
    np.testing.assert_array_equal(regions.points, np.bincount(labels.ravel())[own])
    np.testing.assert_array_equal(regions.lowest, ndimage.minimum(values, labels, own))
    choose(marks, regions, regions.border_points > 0)
    is_open = np.isin(labels, np.append(labels[[0, -1]], labels[:, [0, -1]])) & (labels > 0)
    np.testing.assert_array_equal(marks == CHOSEN, is_open)
    wide = np.unpackbits(BitMask.of(is_open).widened().bits, axis=1)[:, :75]
    np.testing.assert_array_equal(wide, ndimage.binary_dilation(is_open, np.ones((3, 3))))


@pytest.mark.parametrize("tool", ["raise", "lower", "smooth", "flatten", "path", "lake"])
def test_an_edit_lets_no_sea_into_a_polder(tool, brought):
    land = brought(polder_m(0))
    before = generate(land)
    middle_km = np.argwhere((before.heights_m < 0) & ~before.is_sea).mean(axis=0)[::-1]
    middle_km *= before.spacing_m / 1000
    line = (middle_km + np.array([[0, 0], [0.3, 0], [0, 0.3]])).round(3).tolist()
    after = generate(land.replace(edits=[{"tool": tool, "points": line}]))
    assert (after.is_sea == before.is_sea).all()
    assert (after.heights_m != before.heights_m).any() or tool in ("path", "smooth")
