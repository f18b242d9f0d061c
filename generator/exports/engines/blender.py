"""blender.zip: a script that builds the land in Blender, and the files that it reads."""

import io
import json
from pathlib import Path
from typing import BinaryIO

import numpy as np

from generator.arrays import Array
from generator.exports.engines.package import GREEN_NORTH, Layer, Package, write_package
from generator.exports.engines.square import square_for
from generator.exports.source import Source

SCRIPT = Path(__file__).with_name("build_in_blender.py")

STEPS = """
1. Unpack the whole zip into one folder.
2. In Blender's Scripting workspace, choose Text, Open, select build.py, and press Run.
   Or, from a terminal in that folder:

     blender --python build.py

It adds a collection with the terrain and its material, the sea, lakes and rivers, plain
stand-ins for the trees, rocks and any buildings, and an empty at each place. East is +X,
north is +Y, and sea level is Z = 0. The whole land's north-west corner is at the origin.
The heightmap has {side} points a side.
"""


def _npy(heights_m: Array) -> bytes:
    np.save(content := io.BytesIO(), np.ascontiguousarray(heights_m, "<f4"))
    return content.getvalue()


def write_blender(source: Source, out: BinaryIO) -> None:
    square = square_for(source, "blender")
    # Someone's words go into a file of data, and never into the script.
    facts = {
        "title": source.recipe.title,
        "spacing_m": square.spacing_m,
        "corner_m": square.terrain.origin_m,
    }
    files = {"build.py": SCRIPT.read_bytes(), "land.json": json.dumps(facts).encode()}
    package = Package(
        "Blender", square, {"heightmap.npy": Layer(square.heights_m, _npy)}, str, GREEN_NORTH,
        STEPS.format(side=square.side), whole_files=files, needs_level_data=True,
    )  # fmt: skip
    write_package(source, package, out)
