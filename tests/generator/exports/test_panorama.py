import numpy as np
import pytest

from generator import Recipe
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from tests.support.readers import blender

READ_IN_BLENDER = """
import bpy, numpy, sys
image = bpy.data.images.load(sys.argv[-2])
numpy.save(sys.argv[-1], numpy.reshape(image.pixels[:], (image.size[1], image.size[0], 4))[::-1])
"""


def test_blender_reads_the_sky_with_the_sun_in_its_place_and_brighter_than_white(tmp_path):
    recipe = Recipe("world", "sky", size=65, width=720, view="scene", framing="aerial")
    recipe = recipe.replace(direction=90, sun=180, hour=12, cloudiness=0)
    with (tmp_path / "sky.exr").open("wb") as out:
        FORMATS["panorama.exr"].write(Source(recipe), out)
    blender("--python-expr", READ_IN_BLENDER, "--", tmp_path / "sky.exr", tmp_path / "sky.npy")
    green = np.load(tmp_path / "sky.npy")[..., 1]
    assert green.shape == (360, 720) and green.min() >= 0 and green.max() > 1000
    assert np.unravel_index(green.argmax(), green.shape) == pytest.approx((2 * 32, 540), abs=2)
