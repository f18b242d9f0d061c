import json
import zipfile

import numpy as np
import OpenEXR
import pytest
from PIL import Image

from generator import Recipe, draw, generate
from generator.explorer.sights import sight_of
from generator.exports.formats import FORMATS
from generator.exports.source import Source
from generator.pictures.scene.geometry.probing import heights_at
from generator.pictures.scene.staging import staged
from tests.support import readers

SCENE = Recipe(
    "earthlike", "lyse", landform="fjords", shot="coast", size=65, width=192, cloudiness=0, hour=13
)
MASKS = ("sky", "water", "trees", "rock", "snow")
REPORT = """
import bpy, json, pathlib, sys
folder, found = pathlib.Path(sys.argv[-1]), {}
for path in [*folder.glob("*.exr"), *folder.rglob("*.png")]:
    image = bpy.data.images.load(str(path))
    found[path.name] = [*image.size, image.pixels[0]]
(folder / "found.json").write_text(json.dumps(found))
"""


def unpacked(recipe, folder):
    with (folder / "layers.zip").open("wb") as out:
        FORMATS["layers.zip"].write(Source(recipe), out)
    zipfile.ZipFile(folder / "layers.zip").extractall(folder)
    layers = {
        p.stem: OpenEXR.File(str(p)).channels()["RGB"].pixels.astype(float)
        for p in folder.glob("*.exr")
    }
    return layers | {p.stem: np.asarray(Image.open(p)) / 255 for p in folder.rglob("*.png")}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("layers")


@pytest.fixture(scope="module")
def layers(folder):
    return unpacked(SCENE, folder)


def rays():
    _, _, [optics] = staged(generate(SCENE), SCENE)
    down, across = np.indices((optics.height, optics.width)) + 0.5
    ways = np.multiply.outer(across - optics.width / 2, optics.right) + optics.focal * np.array(
        optics.forward
    )
    ways += np.multiply.outer(optics.height / 2 - down, optics.up)
    return optics, ways / np.linalg.norm(ways, axis=2, keepdims=True)


def test_it_has_every_layer_at_the_pictures_size(layers):
    assert set(layers) == {"picture", "depth", "normal", "albedo", "buildings", *MASKS}
    assert not layers["buildings"].any()
    assert {layer.shape[:2] for layer in layers.values()} == {(108, 192)}
    assert all(layers[name].max() > 0.9 for name in MASKS)
    assert np.quantile(sum(layers[name] for name in MASKS), 0.97) < 1.02  # edges differ a little


def test_depth_agrees_with_where_the_cameras_rays_meet_the_sea(layers):
    (optics, ways), depth_m = rays(), layers["depth"][..., 0]
    is_sea = (layers["water"] == 1) & (ways[..., 2] < -0.05)
    flat_m = optics.eye[2] / -ways[is_sea][:, 2]
    assert is_sea.mean() > 0.1 and np.quantile(np.abs(depth_m[is_sea] / flat_m - 1), 0.99) < 0.01
    assert (depth_m[layers["sky"] == 1] == 1e10).all() and depth_m[layers["sky"] == 0].max() < 1e6


def test_depth_leads_to_the_ground(layers):
    (optics, ways), scene = rays(), staged(generate(SCENE), SCENE).scene
    is_ground = layers["sky"] + layers["water"] + layers["trees"] == 0
    depths_m = layers["depth"][..., 0][is_ground]
    x, y, z = (optics.eye + ways[is_ground] * depths_m[:, None]).T
    errors = np.abs(z - heights_at(scene.clipmap, x, y)) / depths_m
    assert len(errors) > 1000 and np.quantile(errors, 0.99) < 0.01


def test_the_layers_line_up_with_the_picture(layers):
    picture, light = (
        np.asarray(draw(generate(SCENE), SCENE), float)[..., 1],
        layers["picture"][..., 1],
    )

    def likeness(shift):
        edges = (
            np.diff(np.roll(each, n, 1)).ravel() for each, n in ((picture, 0), (light**0.45, shift))
        )
        return np.corrcoef(*edges)[0, 1]

    assert likeness(0) > 0.95 > 0.6 > max(likeness(-1), likeness(1))
    snow, trees = (layers["albedo"][layers[name] > 0.9].mean() for name in ("snow", "trees"))
    assert snow > 0.8 > 0.35 > trees


def test_a_towns_mask_holds_its_roofs(tmp_path):
    land = Recipe("earthlike", "a", landform="lowlands", extent=2, towns=1, size=65, width=192)
    found = unpacked(sight_of(land, "town-1"), tmp_path)
    is_built = found["buildings"] > 0.9
    red, green, _ = found["albedo"][is_built].T
    assert 0.02 < is_built.mean() < 0.6 and np.mean(red > green) > 0.8
    assert max(found[name][is_built].max() for name in ("sky", "trees")) < 0.2


def test_normals_are_units_that_face_the_camera(layers):
    normals, is_solid = layers["normal"], layers["sky"] == 0
    assert np.abs(np.linalg.norm(normals[is_solid], axis=1) - 1).max() < 0.01
    assert (normals[layers["water"] == 1][:, 2] > 0.99).all()
    is_rock = layers["rock"] > 0.9
    assert ((normals * (1, -1, 1) * rays()[1]).sum(axis=2)[is_rock] < 0).mean() > 0.85


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [{"aspect": "panorama"}, {"framing": "block", "shot": None}, {"view": "map"}],
    ids=str,
)
def test_every_kind_of_picture_has_layers(settings, tmp_path):
    recipe = SCENE.replace(**settings)
    layers, scene = unpacked(recipe, tmp_path), recipe.replace(view="scene")
    assert layers["depth"].shape[1::-1] == draw(generate(scene), scene).size
    assert all(np.isfinite(layer).all() for layer in layers.values())
    assert 0.02 < layers["sky"].mean() < 0.98


def test_blender_reads_them(layers, folder):
    readers.blender("--python-expr", REPORT, "--", folder)
    found = json.loads((folder / "found.json").read_text())
    assert len(found) == 10 and {tuple(each[:2]) for each in found.values()} == {(192, 108)}
    assert found["depth.exr"][2] == pytest.approx(layers["depth"][-1, 0, 0])
