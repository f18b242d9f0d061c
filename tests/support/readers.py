"""Our files as other programs read them, with only what a file or its note tells them."""

import json
import os
import re
import struct
import subprocess
import zipfile
import zlib
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np
import pytest
import trimesh
from matplotlib.tri import LinearTriInterpolator, Triangulation
from PIL import Image

from tests.support.programs import require

VALIDATE_GLTF = """
const bytes = new Uint8Array(require("fs").readFileSync(process.argv[1]));
require("gltf-validator").validateBytes(bytes).then((r) => console.log(JSON.stringify(r.issues)));
"""


class Reading(NamedTuple):
    """A grid in the reader's world, with places in metres from its north-west point."""

    heights_m: np.ndarray
    east_m: np.ndarray  # of each column
    south_m: np.ndarray  # of each row
    step_m: float  # the smallest difference in height that the file can hold


def run(program, *arguments, **options):
    return subprocess.check_output([require(program), *map(str, arguments)], **options)


def blender(*arguments):
    # Debian's Blender takes the libraries of the first Python on PATH, and needs Debian's NumPy.
    options = "-b", "--factory-startup", "--python-exit-code", 1
    return run("blender", *options, *arguments, env={**os.environ, "PATH": os.defpath})


def _grid(heights_m, spacing_m, step_m):
    rows, columns = (np.arange(count) * spacing_m for count in heights_m.shape)
    return Reading(heights_m, columns, rows, step_m)


def gdal_info(path):
    return json.loads(run("gdalinfo", "-json", path))


def gdal_band(path):
    raw = path.with_suffix(".envi")
    run("gdal_translate", "-q", "-of", "ENVI", "-ot", "Float32", path, raw)
    return np.fromfile(raw, np.float32).reshape(gdal_info(path)["size"][::-1])


def levels_in(path, *raw_size):
    """Of a 16-bit PNG, or of a file of headerless little-endian levels."""
    levels = np.fromfile(path, "<u2").reshape(raw_size[::-1]) if raw_size else Image.open(path)
    return np.asarray(levels, float)


def magick_levels(path):
    """ImageMagick's reading of a 16-bit PNG."""
    pgm = run("convert", path, "-depth", 16, "-endian", "MSB", "pgm:-")
    header = re.match(rb"P5\n(?:#.*\n)*(\d+) (\d+)\n65535\n", pgm)
    levels = np.frombuffer(pgm, ">u2", offset=header.end())
    return levels.reshape(int(header[2]), int(header[1])).astype(float)


def geotiff(path):
    _, dx, _, _, _, dy = gdal_info(path)["geoTransform"]
    heights_m = gdal_band(path)
    rows, columns = map(np.arange, heights_m.shape)
    return Reading(heights_m, columns * dx, rows * -dy, 0)


def heightmap(path):
    facts = run("identify", "-format", "%[lowest_m] %[highest_m] %[spacing_m]", path)
    lowest_m, highest_m, spacing_m = map(float, facts.split())
    step_m = (highest_m - lowest_m) / 65535
    return _grid(lowest_m + magick_levels(path) * step_m, spacing_m, step_m)


class Note:
    """An unpacked zip, and the numbers that its note says to type."""

    def __init__(self, path):
        self.folder = path.with_suffix("")
        with zipfile.ZipFile(path) as archive:
            archive.extractall(self.folder)
        self.text = (self.folder / "README.txt").read_text("utf-8")
        self.fields = dict(re.findall(r"^ {5}(\S.*?): (.*)$", self.text, re.MULTILINE))

    def __getitem__(self, label):
        numbers = [float(number) for number in re.findall(r"-?[\d.]+", self.fields[label])]
        return numbers[0] if len(numbers) == 1 else numbers

    def places(self, label):
        """Each tile's suffix, with its place."""
        found = (re.fullmatch(rf"{label}(?: of (\w+))?", field) for field in self.fields)
        return {match[1] or "": self[match[0]] for match in found if match}


def unreal_tiles(path, ending="png"):
    note = Note(path)
    side, step_m = int(note["Overall Resolution"][0]), note["Scale Z"] / 128 / 100
    for suffix, (x, y, z) in note.places("Location").items():
        file = note.folder / f"heightmap{suffix}.{ending}"
        levels = levels_in(file) if ending == "png" else levels_in(file, side, side)
        east_cm, south_cm = (np.arange(side) * note[f"Scale {axis}"] for axis in "XY")
        heights_m = (levels - 32768) * step_m + z / 100
        yield Reading(heights_m, (x + east_cm) / 100, (y + south_cm) / 100, step_m)


def unity_tiles(path):
    note = Note(path)
    side, step_m = int(note["Resolution"]), note["Terrain Size Y"] / 65536
    places, shares = note.places("Position"), np.linspace(0, 1, side)
    north_edge = max(z for _, _, z in places.values()) + note["Terrain Size Z"]
    for suffix, (x, y, z) in places.items():
        levels = levels_in(note.folder / f"heightmap{suffix}.raw", side, side)
        north = z + shares * note["Terrain Size Z"]  # the first row lies at the smallest Z
        east = x + shares * note["Terrain Size X"]
        yield Reading((y + levels * step_m)[::-1], east, (north_edge - north)[::-1], step_m)


def terrain_tools_tiles(path):
    """Global mode cuts a file of 2ⁿ points, and repeats its last row and column."""
    note = Note(path)
    across, side = int(note["Tiles X Axis"]), int(note["Heightmap Resolution"])
    file, cells = note.folder / "terrain-tools.raw", across * (side - 1)
    assert file.stat().st_size == 2 * cells**2 and cells.bit_count() == 1
    step_m, (_, y, _) = min(note["Terrain Height"], 10_000) / 65535, note["Start Position"]
    heights_m = y + np.pad(levels_in(file, cells, cells), (0, 1), "edge")[::-1] * step_m
    places_m = np.linspace(0, note["Total Terrain Width"], cells + 1)
    for top, left in np.ndindex(across, across):
        rows, columns = (slice(i * (side - 1), i * (side - 1) + side) for i in (top, left))
        yield Reading(heights_m[rows, columns], places_m[columns], places_m[rows], step_m)


def hterrain_tiles(path):
    note = Note(path)
    scale_x, scale_y, scale_z = note["Map Scale"]
    step = (note["Max Height"] - note["Min Height"]) / 65535
    for suffix, (x, y, z) in note.places("Position").items():
        file = note.folder / f"heightmap{suffix}.r16"
        side = round((file.stat().st_size / 2) ** 0.5)
        heights = note["Min Height"] + levels_in(file, side, side) * step
        cells = np.arange(side)
        yield Reading(
            y + heights * scale_y, x + cells * scale_x, z + cells * scale_z, step * scale_y
        )


def terrain3d_cells(note, position, side):
    """Where the plug-in's importer puts a heightmap's corner, in cells from the origin."""
    before_import = note.text[: note.text.index("Run Import")]
    region, spacing = (
        np.float32(re.search(rf"{label}: (.+)", before_import)[1])
        for label in ("Region Size", "Vertex Spacing")
    )
    assert region in (64, 128, 256, 512, 1024, 2048) and 0.25 <= spacing <= 100
    cells = np.clip(np.int32(position), -8192, 8192).astype(np.float32) / spacing
    assert cells.min() >= -16 * region and cells.max() + side <= 16 * region
    return (cells // region * region).astype(int)


def terrain3d_tiles(path):
    """Measured in the land's own metres, of which each is Import Scale of Godot's."""
    note = Note(path)
    scale = note["Import Scale"]
    for suffix, position in note.places("Import Position").items():
        channels = exr_channels((note.folder / f"heightmap{suffix}.exr").read_bytes())
        assert (channels == channels[0]).all()
        heights_m = channels[0] + note["Height Offset"] / scale
        spacing_m = np.clip(note["Vertex Spacing"], 0.25, 100) / scale
        cells, (x, z) = np.arange(len(heights_m)), terrain3d_cells(note, position, len(heights_m))
        yield Reading(heights_m, (x + cells) * spacing_m, (z + cells) * spacing_m, 0)


def exr_channels(data):
    """A square float EXR of three channels, deflated line by line, read from the specification."""
    at, attributes = 8, {}
    while data[at]:
        name, kind, _ = data[at : at + 80].split(b"\0", 2)
        at += len(name) + len(kind) + 6
        (size,) = struct.unpack_from("<i", data, at - 4)
        attributes[name], at = data[at : at + size], at + size
    assert attributes[b"compression"] == b"\2"
    assert re.findall(rb"([A-Z])\x00\x02\x00", attributes[b"channels"]) == [b"B", b"G", b"R"]
    side = struct.unpack("<4i", attributes[b"dataWindow"])[2] + 1
    channels = np.empty((3, side, side), np.float32)
    for start in struct.unpack_from(f"<{side}Q", data, at + 1):
        row, size = struct.unpack_from("<ii", data, start)
        line = data[start + 8 : start + 8 + size]
        if size < 12 * side:
            steps = np.frombuffer(zlib.decompress(line), np.uint8).astype(int) - 128
            line = (np.cumsum(steps) + 128).astype(np.uint8).reshape(2, -1).T.tobytes()
        channels[:, row] = np.frombuffer(line, "<f4").reshape(3, side)
    return channels


def _draped(east, south, up, triangles, shape, step_m):
    """A mesh's heights at the points of a grid that spans it."""
    rows, columns = np.linspace(0, south.max(), shape[0]), np.linspace(0, east.max(), shape[1])
    # On whole numbers, so that no point of the border falls a hair outside.
    mesh = Triangulation(np.rint(east / columns[1]), np.rint(south / rows[1]), triangles)
    heights_m = LinearTriInterpolator(mesh, up)(*np.indices(shape)[::-1].astype(float))
    return Reading(heights_m.filled(np.nan), columns, rows, step_m)


def glb_tree(path):
    data = path.read_bytes()
    return json.loads(data[20 : 20 + int.from_bytes(data[12:16], "little")])


def glb(path, shape):
    land = trimesh.load(path, process=False).geometry["Land"]
    x, y, z = np.array(land.vertices).T
    error_m = glb_tree(path)["asset"]["extras"]["max_error_m"]
    return _draped(x - x.min(), z - z.min(), y, land.faces, shape, error_m)


def stl(path, shape):
    header = path.read_bytes()[:80].decode()
    exaggeration = float(re.search(r"\(x([\d.]+)", header)[1])
    scale, sea_mm, error_mm = map(
        float, re.search(r"1:(\S+); sea at Z=(\S+); error (\S+)", header).groups()
    )
    solid, metres = trimesh.load(path), scale / 1000
    top = solid.submesh([solid.face_normals[:, 2] > 1e-9], append=True)
    x, y, z = np.array(top.vertices).T
    heights_m, error_m = (z - sea_mm) * metres / exaggeration, error_mm * metres / exaggeration
    return _draped(x * metres, (y.max() - y) * metres, heights_m, top.faces, shape, error_m)


def admesh(path):
    """The first figure after each label of its report."""
    report = run("admesh", path).decode(errors="replace")
    found = re.findall(r"([A-Z][\w ]*?) +[:=] +(-?[\d.]+)", report)
    return {label: float(number) for label, number in found}


def khronos_issues(path):
    modules = [run("npm", "root", "--global", text=True).strip(), os.environ.get("NODE_PATH", "")]
    if not any(Path(folder, "gltf-validator").is_dir() for folder in modules):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "npm's gltf-validator is not installed"
        )
    variables = {**os.environ, "NODE_PATH": os.pathsep.join(modules)}
    issues = json.loads(run("node", "-e", VALIDATE_GLTF, path, env=variables))["messages"]
    return [issue for issue in issues if issue["severity"] < 2]  # errors and warnings


def svg_lines(path):
    """Each layer's lines, as a height (if it has one) and an array of (east, south)."""
    return {
        layer.get("id"): [
            (float(element.get("data-height-m", "nan")), _points(stroke))
            for element in layer
            for stroke in element.get("d").split("M")[1:]
        ]
        for layer in ElementTree.parse(path).findall("{*}g")
    }


def _points(stroke):
    return np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", stroke), float)
