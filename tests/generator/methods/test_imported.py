import io

import numpy as np
import pytest

from generator import Recipe, draw, generate, import_heightmap
from generator.explorer.land_file import write_explorer
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from generator.heightmaps.heightmap import Heightmap
from generator.heightmaps.library import MissingHeightmap
from generator.numerics.patches import binomial
from generator.recipe.views import VIEWS
from tests.support.heightmaps import land_m, stretched


@pytest.fixture(scope="module")
def valleys_m():
    return generate(Recipe("earthlike", "brought", extent=16, size=129)).heights_m


def test_rivers_are_traced_and_no_height_changes(valleys_m):
    terrain = generate(import_heightmap(valleys_m, spacing=125))
    np.testing.assert_array_equal(terrain.heights_m, valleys_m)
    assert len(terrain.rivers) > 5 and terrain.cover.forest.max() > 0.9


def test_the_scale_can_be_corrected():
    recipe = import_heightmap(land_m(), spacing="100 ft", lowest=0, highest=1000, sea_level=100)
    terrain = generate(recipe)
    assert (terrain.spacing_m, terrain.lowest_m, terrain.highest_m) == pytest.approx(
        (30.48, -100, 900)
    )


def test_a_link_without_its_file_asks_for_it():
    with pytest.raises(MissingHeightmap, match="Bring its file"):
        generate(Recipe("imported", "1", heightmap="65x65-" + "0" * 32))


def test_a_heightmap_is_stored_whole_and_named_by_its_heights(tmp_path):
    heightmap = Heightmap.of(land_m(40, 70))
    with (path := tmp_path / "kept").open("wb") as out:
        heightmap.write(out)
    assert Heightmap.open(path) == heightmap != Heightmap.of(land_m(40, 70) + 0.001)
    np.testing.assert_array_equal(Heightmap.open(path).values, land_m(40, 70))


def test_weathering_removes_terraces_and_keeps_the_shape():
    recipe = import_heightmap(stretched(land_m(257, 257), 60, np.uint8), spacing=40, highest=1500)
    plain, weathered = (generate(recipe.replace(weathering=w)).heights_m for w in (0, 0.5))
    assert (np.diff(plain) == 0).mean() > 0.5
    assert (np.diff(weathered)[weathered[:, 1:] > 0] == 0).mean() < 0.01
    assert np.corrcoef(plain.ravel(), weathered.ravel())[0, 1] > 0.97


def test_closeups_add_detail_and_meet_bit_for_bit(valleys_m):
    land = import_heightmap(valleys_m, spacing=125)
    west = land.replace(closeup=1, closeup_east=7, closeup_south=7, size=129)
    heights_m, beside_m = (generate(r).heights_m for r in (west, west.replace(closeup_east=8)))
    np.testing.assert_array_equal(heights_m[:, -1], beside_m[:, 0])
    assert 0.5 < np.abs(heights_m[::16, ::16] - valleys_m[56:65, 56:65]).mean() < 25


@pytest.mark.parametrize(
    ("shape", "settings"),
    [
        ((150, 40), {}),
        ((17, 17), {"spacing": 0.5, "lowest": 1, "highest": 3}),
        ((20, 300), {"spacing": 100_000, "sea_level": 500}),
        ((40, 40), {"lowest": 50, "highest": 50}),
        ((40, 40), {"sea_level": 5000}),
    ],
    ids=["tall", "tiny", "planet", "level", "drowned"],
)
@pytest.mark.usefixtures("small_files")
@pytest.mark.sweep
def test_every_view_and_file_takes_any_proportions(shape, settings):
    recipe = import_heightmap(land_m(*shape), width=96, **settings)
    source = Source(recipe)
    assert source.terrain.heights_m.shape == shape
    for terrain in source.terrain, generate(recipe.replace(size=17)):
        assert 2 <= terrain.fractal_dimension <= 3
    looks = [{"view": view} for view in VIEWS] + [
        {"framing": "block"},
        {"view": "map", "palette": "antique"},
    ]
    for look in looks:
        assert draw(source.terrain, recipe.replace(**look)).width <= 96
    for write in write_explorer, *(format.write for format in FORMATS.values()):
        write(source, out := io.BytesIO())
        assert out.tell() > 100


@pytest.mark.parametrize("shape", [(17, 17), (17, 30), (64, 128), (257, 130), (256, 999)])
def test_overviews_are_the_same_whether_stored_or_made_in_any_order(shape, tmp_path):
    expected = [np.random.default_rng(1).random(shape, np.float32)]
    while max(expected[-1].shape) >= 24:
        rows, columns = (np.arange(0, side + 1, 2) for side in expected[-1].shape)
        smooth = binomial(np.pad(expected[-1], ((0, 1), (0, 0)), "edge"))
        expected.append(smooth[rows].take(columns, axis=1, mode="clip"))
    with (path := tmp_path / "kept").open("wb") as out:
        Heightmap.of(expected[0]).write(out)
    for levels in Heightmap.open(path).levels, Heightmap.of(expected[0]).levels:
        assert len(levels) == len(expected)
        for number in reversed(range(len(expected))):
            np.testing.assert_array_equal(levels[number], expected[number])
