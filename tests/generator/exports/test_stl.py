import numpy as np
import pytest
import trimesh

from generator import PRESETS, Recipe
from generator.exports.source import Source
from tests.support import readers
from tests.support.lands import DEPTH_M, FLOOR_M, RISE_M, SHAPE, WIDTH_M, lone_peak, saved
from tests.support.recipes import small

REPAIRS = (
    *("Total disconnected facets", "Degenerate facets", "Edges fixed", "Facets removed"),
    *("Facets added", "Facets reversed", "Backwards edges", "Normals fixed"),
)
RECIPES = {
    **{slug: recipe.replace(size=min(recipe.size, 65)) for slug, recipe in PRESETS.items()},
    "all land": small(water=0),
    "not square": small(shape="4x1", size=120),
    "smallest": small(shape="4x1", size=17, print_width=10, print_base=0.4, summit=10),
    "largest": small(hurst=0.01, print_width=1000, print_exaggeration=20, summit=9000, extent=1),
    "level water": Recipe("world", "lochs", landform="highlands", size=129, print_water="level"),
}


@pytest.mark.parametrize("recipe", RECIPES.values(), ids=RECIPES)
@pytest.mark.sweep
def test_it_is_one_closed_solid_that_needs_no_repair(recipe, tmp_path):
    path = saved(Source(recipe), tmp_path / "model.stl")
    assert not path.read_bytes().startswith(b"solid")
    solid = trimesh.load(path)
    assert solid.is_watertight and solid.is_winding_consistent and solid.volume > 0
    report = readers.admesh(path)
    assert {name: report[name] for name in REPAIRS} == dict.fromkeys(REPAIRS, 0)
    assert report["Number of parts"] == 1 and report["Volume"] > 0


def test_the_print_settings_are_the_prints_measurements(tmp_path):
    source = lone_peak(print_width="80 mm", print_base=2.5, print_exaggeration="1,5")
    path = saved(source, tmp_path / "model.stl")
    solid, per_metre = trimesh.load(path), 80 / WIDTH_M
    far = 80, DEPTH_M * per_metre, 2.5 + 1.5 * RISE_M * per_metre
    np.testing.assert_allclose(solid.bounds, [(0, 0, 0), far], atol=0.011)
    relief_mm = 1.5 * per_metre * (source.terrain.heights_m - FLOOR_M)
    cell_mm = per_metre * source.terrain.spacing_m
    above_base = np.trapezoid(np.trapezoid(relief_mm, dx=cell_mm), dx=cell_mm)
    assert solid.volume == pytest.approx(2.5 * far[0] * far[1] + above_base, rel=0.002)
    reading = readers.stl(path, SHAPE)
    assert np.abs(reading.heights_m - source.terrain.heights_m).max() <= reading.step_m


def test_level_water_is_printed_at_its_surface(tmp_path):
    source = Source(RECIPES["level water"])
    terrain = source.terrain
    reading = readers.stl(saved(source, tmp_path / "model.stl"), terrain.heights_m.shape)
    assert terrain.lakes and terrain.lowest_m < -100
    assert np.abs(reading.heights_m[terrain.heights_m < 0]).max() <= reading.step_m
    for lake in terrain.lakes:
        assert (
            np.abs(reading.heights_m[tuple(lake.points.T)] - lake.level_m).max() <= reading.step_m
        )
