"""The steps of docs/exports/blender.md, carried out in Blender."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from generator import Recipe
from generator.exports.source import Source
from tests.support import readers
from tests.support.lands import saved

GUIDE = Path(__file__).parents[3] / "docs" / "exports" / "blender.md"

# A control that the guide does not name is left at Blender's default.
FOLLOW_THE_GUIDE = """
import bpy, json, sys

folder, named, columns, rows, lowest, highest, spacing = json.loads(sys.argv[-1])

def vertices(thing):
    shown = thing.evaluated_get(bpy.context.evaluated_depsgraph_get())
    return [list(shown.matrix_world @ vertex.co) for vertex in shown.data.vertices]

bpy.ops.mesh.primitive_grid_add(
    x_subdivisions=columns - 1, y_subdivisions=rows - 1, size=(columns - 1) * spacing
)
grid = bpy.context.object
grid.scale.y, grid.location.z = (rows - 1) / (columns - 1), lowest
displace = grid.modifiers.new("Displace", "DISPLACE")
displace.texture = texture = bpy.data.textures.new("Heights", "IMAGE")
texture.image = bpy.data.images.load(folder + "/heightmap.png")
for label, owner, name, value in [
    ("UV", displace, "texture_coords", "UV"),
    ("Midlevel", displace, "mid_level", 0),
    ("Strength", displace, "strength", highest - lowest),
    ("Color Space", texture.image.colorspace_settings, "name", "Non-Color"),
    ("Extension", texture, "extension", "EXTEND"),
    ("Interpolation", texture, "use_interpolation", False),
]:
    if label in named:
        setattr(owner, name, value)
shading = "SMOOTH" if "Smooth Shading" in named else "NORMALS"
found = {"grid": vertices(grid)}
bpy.ops.import_scene.gltf(filepath=folder + "/model.glb", import_shading=shading)
found["model"] = vertices(bpy.data.objects["Land"])
with open(folder + "/found.json", "w") as out:
    json.dump(found, out)
"""


@pytest.fixture(scope="module")
def source():
    return Source(Recipe("world", "rep", size=250, shape="4x3"))


@pytest.fixture(scope="module")
def in_blender(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("blender")
    saved(source, folder / "model.glb")
    with Image.open(saved(source, folder / "heightmap.png")) as picture:
        scale = [float(picture.info[name]) for name in ("lowest_m", "highest_m", "spacing_m")]
    named = re.findall(r"\*\*(.+?)\*\*", " ".join(GUIDE.read_text("utf-8").split()))
    task = json.dumps([str(folder), named, *picture.size, *scale])
    readers.blender("--python-expr", FOLLOW_THE_GUIDE, "--", task)
    return json.loads((folder / "found.json").read_text())


@pytest.mark.parametrize("thing", ["grid", "model"])
def test_each_vertex_is_a_point_of_the_land_at_its_height(thing, source, in_blender):
    terrain, (east_m, north_m, up_m) = source.terrain, np.array(in_blender[thing]).T
    places = np.array([terrain.depth_m / 2 - north_m, terrain.width_m / 2 + east_m])
    points = np.rint(places / terrain.spacing_m).astype(int)
    assert len(up_m) > terrain.heights_m.size / 2
    assert np.abs(places - points * terrain.spacing_m).max() < 0.05
    level_m = (terrain.highest_m - terrain.lowest_m) / 65535
    assert np.abs(up_m - terrain.heights_m[tuple(points)]).max() < level_m
