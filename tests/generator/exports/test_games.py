import zipfile

import numpy as np
import pytest

from generator import Recipe
from generator.exports.source import Source
from tests.support.lands import lone_peak, saved
from tests.support.readers import Note, levels_in


def levels(path, name="heightmap.png"):
    return levels_in(zipfile.ZipFile(path).extract(name, path.parent))


def summit_of(grid):
    return np.array(np.unravel_index(grid.argmax(), grid.shape))


def offset_m(terrain):
    """Of its summit from its middle, south and east."""
    return summit_of(terrain.heights_m) * terrain.spacing_m - (
        terrain.depth_m / 2,
        terrain.width_m / 2,
    )


@pytest.mark.slow
def test_the_middle_of_skylines_world_map_is_its_playable_square(tmp_path):
    source = lone_peak()
    path = saved(source, tmp_path / "cities-skylines-2.zip")
    playable_m, world_m = (
        levels(path, name) * 4096 / 65535 for name in ("heightmap.png", "worldmap.png")
    )
    assert playable_m.shape == world_m.shape == (4096, 4096)
    means_m = playable_m.reshape(1024, 4, 1024, 4).mean(axis=(1, 3))
    assert np.abs(world_m[1536:2560, 1536:2560] - means_m).mean() < 0.1
    assert 3.5 * (summit_of(playable_m) - 2047.5) == pytest.approx(offset_m(source.terrain), abs=60)
    assert playable_m.max() - 511.7 == pytest.approx(source.terrain.highest_m, rel=0.01)
    assert np.abs(world_m[1535, 1536:2560] - world_m[1536, 1536:2560]).max() < 5
    assert "The rest is open sea" in " ".join(Note(path).text.split())


@pytest.mark.parametrize("summit", [600, 2400])
@pytest.mark.slow
def test_land_too_tall_for_skylines_is_scaled_with_a_notice_and_never_clipped(summit, tmp_path):
    source = Source(Recipe("earthlike", "city", extent=16, summit=summit, size=1001))
    path = saved(source, tmp_path / "cities-skylines.zip")
    heights_m, real_m = levels(path) / 64 - 40, source.terrain.heights_m
    assert heights_m.shape == (1081, 1081) and heights_m.min() > -40
    is_land, scale = real_m > 0, min(984 / real_m.max(), 1)
    assert np.abs(heights_m[40:-40, 40:-40] - scale * real_m)[is_land].max() < 0.5
    assert ("Heights are scaled" in Note(path).text) == (summit > 984)


def test_world_painter_has_a_pixel_for_each_point_and_its_sea_at_62(tmp_path):
    source = lone_peak()
    blocks = levels(saved(source, tmp_path / "worldpainter.zip")) * 383 / 65535 - 64
    real = source.terrain.heights_m / source.terrain.spacing_m
    assert blocks == pytest.approx(62 + real, abs=0.01)
