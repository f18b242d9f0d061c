import json

import numpy as np
import pytest
import trimesh

from generator import Recipe
from generator.exports.source import Source
from tests.generator.exports.test_reading_back import READERS, read_back
from tests.support import readers
from tests.support.lands import saved

ABYSS = Recipe.from_link("/l/1/diamond-square/rep/?size=129&water=0.95")
TRUE_HEIGHTS = ("numpy", "csv", "gdal")


@pytest.mark.parametrize("reader", READERS)
def test_the_limit_holds_in_models_and_levels_and_never_in_the_true_heights(reader, tmp_path):
    source = Source(ABYSS.replace(sea_depth=300, size=505 if "unreal" in reader else 129))
    terrain, reading = source.terrain, read_back(reader, source, tmp_path)
    slack_m, is_land = reading.step_m + 0.001, terrain.heights_m > 0
    assert terrain.lowest_m < -9000
    lowest_m = terrain.lowest_m if reader in TRUE_HEIGHTS else -300
    assert reading.heights_m.min() == pytest.approx(lowest_m, abs=slack_m)
    assert np.abs(reading.heights_m - terrain.heights_m)[is_land].max() <= slack_m


@pytest.mark.parametrize("limit_m", [1, 300, 9000])
def test_the_raised_floor_has_no_terrace_and_no_crease_at_the_shore(limit_m):
    source = Source(ABYSS.replace(sea_depth=limit_m))
    is_sea = source.terrain.heights_m < 0
    before_m, after_m = (
        -t.heights_m[is_sea] for t in (source.terrain, source.terrain_for("heightmap.png"))
    )
    order = before_m.argsort()
    assert (np.diff(after_m[order]) >= 0).all() and after_m.min() > 0
    assert after_m.max() == pytest.approx(limit_m)
    assert np.mean(after_m > 0.99 * limit_m) < 0.05  # cutting it off would leave most of it there
    if limit_m > 1:
        assert after_m.min() == pytest.approx(before_m.min(), rel=0.02)


@pytest.mark.parametrize("limit", ["natural", 10_000])
def test_a_sea_within_the_limit_is_left_as_it_is(limit):
    source = Source(ABYSS.replace(sea_depth=limit))
    assert source.terrain_for("heightmap.png").sha256 == source.terrain.sha256


def test_the_print_is_as_tall_as_its_base_its_limited_sea_and_its_land(tmp_path):
    solid = trimesh.load(saved(Source(ABYSS.replace(sea_depth=300)), tmp_path / "model.stl"))
    assert solid.bounds[1, 2] == pytest.approx(3 + (300 + 1400) * 150 / 12_000, abs=0.02)


def test_a_zip_says_that_its_floor_was_raised_and_keeps_the_hash_of_the_true_heights(tmp_path):
    note = readers.Note(saved(Source(ABYSS.replace(sea_depth=300)), tmp_path / "unity.zip"))
    assert "raised from -9093.84 m" in " ".join(note.text.split())
    recorded = json.loads((note.folder / "recipe.json").read_bytes())["heights_sha256"]
    assert recorded == Source(ABYSS).terrain.sha256
