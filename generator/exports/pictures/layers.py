"""A scene's layers, pixel for pixel with its picture, for painting and compositing."""

import io
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
import OpenEXR

from generator.arrays import Array
from generator.exports.archive import note, png, write_zip
from generator.exports.source import Source
from generator.pictures.scene.film.tone_mapping import in_srgb
from generator.pictures.scene.passes import passes_of
from generator.pictures.scene.staging import staged
from generator.work import working

IN_WORDS = (
    "picture.exr is the scene in linear light, exposed but with no tone curve, filter or vignette.",
    "depth.exr is in metres from the camera, along each pixel's own ray. The sky is at 1e10.",
    "normal.exr holds east, north and up in red, green and blue. It is 0 in the sky.",
    "albedo.png is the colour of each surface with no light or shade on it, in sRGB.",
    "Each mask is white where its subject fills the pixel. Clouds, mist and reflections are only "
    "in the picture. trees.png takes in bushes and distant forest, and buildings.png "
    "takes in bridges, walls and boats. White water and ice are not in water.png.",
)


def _exr(values: Array, depth: type, permalink: str) -> bytes:
    content, header = io.BytesIO(), {"compression": OpenEXR.ZIP_COMPRESSION, "comments": permalink}
    OpenEXR.File(header, {"RGB": np.ascontiguousarray(values, depth)}).write(content)
    return content.getvalue()


def _files(source: Source) -> Iterator[tuple[str, bytes]]:
    recipe, link = source.recipe.replace(view="scene"), source.permalink
    for name, values in passes_of(staged(source.terrain.pictured, recipe), recipe.width):
        if name == "depth":  # grey, which every program can show
            yield "depth.exr", _exr(values[..., None].repeat(3, axis=2), np.float32, link)
        elif name in ("picture", "normal"):
            yield f"{name}.exr", _exr(values.clip(None, 65_000), np.float16, link)
        elif name == "albedo":
            yield "albedo.png", png(np.rint(in_srgb(values.clip(0, 1))).astype(np.uint8))
        else:
            yield f"masks/{name}.png", png(np.rint(255 * values.clip(0, 1)).astype(np.uint8))
    yield "README.txt", note("painting and compositing", link, *IN_WORDS)


def write_layers(source: Source, out: BinaryIO) -> None:
    with working():
        write_zip(_files(source), out)
