"""JPEG and WebP."""

import io
import struct
import warnings
from contextlib import suppress

import imagecodecs
import numpy as np
from PIL import ExifTags, Image
from PIL.JpegImagePlugin import JpegImageFile

from generator.arrays import Shape
from generator.heightmaps.raster import CUT_SHORT, Raster, check_shape
from generator.heightmaps.readers.height_file import HeightFile, decoding
from generator.heightmaps.readers.pixels import (
    COLOUR_PICTURE,
    OWN_PICTURE,
    is_grey,
    raster_of,
    upright,
)
from generator.heightmaps.reading import HeightmapError

MOST_CHUNKS, MOST_EXIF_SEGMENTS, LARGEST_EXIF_BYTES = 1000, 100, 2**16
MOST_SCANS = 100  # a progressive JPEG has about ten, and each is a pass over the whole picture
START_OF_SCAN, END_OF_IMAGE = b"\xff\xda", b"\xff\xd9"


def read_jpeg(given: HeightFile) -> Raster:
    choices = given.choices
    with given.path.open("rb") as file:  # Pillow joins Exif segments in quadratic time
        blocks = iter(lambda: file.read(2**20), b"")
        if sum(block.count(b"Exif\0\0") for block in blocks) > MOST_EXIF_SEGMENTS:
            raise HeightmapError("This JPEG has more Exif segments than any program writes.")
    with decoding("JPEG"), warnings.catch_warnings(action="ignore"):
        with JpegImageFile(given.path) as image:
            check_shape((image.height, image.width))
            if image.info.get("progressive"):  # all its coefficients are held, in 16 bits
                given.check_expansion(2 * image.height * image.width * image.layers)
            orientation = orientation_in(image.info.get("exif", b""))
        data = given.path.read_bytes()
        if data.rfind(END_OF_IMAGE) < data.rfind(START_OF_SCAN):
            raise HeightmapError(CUT_SHORT)
        if data.count(START_OF_SCAN) > MOST_SCANS:
            raise HeightmapError("This JPEG has more scans than any program writes.")
        if image.mode != "L":
            small = JpegImageFile(io.BytesIO(data))
            small.draft("RGB", (1, 1))
            likely = "grey" if is_grey(np.asarray(small.convert("RGB"))) else ""
            if not choices.ask_among("encoding", likely, "grey"):
                raise HeightmapError(COLOUR_PICTURE)
        # Only the luma is decoded, since decoders differ in how they enlarge the chroma.
        image = JpegImageFile(io.BytesIO(data))
        image.draft("L", None)
        pixels = np.asarray(image if image.mode == "L" else image.convert("L"))
    return raster_of(upright(pixels, orientation), "JPEG", choices)


def read_webp(given: HeightFile) -> Raster:
    with decoding("WebP"):
        rows, columns = webp_shape(given.head)
        check_shape((rows, columns))
        given.check_expansion(4 * rows * columns)
        if int.from_bytes(given.head[4:8], "little") + 8 > given.size:
            raise HeightmapError(CUT_SHORT)
        data = given.path.read_bytes()
        chunks = _webp_chunks(data)
        if b"ANIM" in chunks:
            raise HeightmapError("This is an animation, which holds no heights.")
        orientation = orientation_in(bytes(chunks.get(b"EXIF", b"")))
        pixels = imagecodecs.webp_decode(data)
    return raster_of(upright(pixels, orientation), "WebP", given.choices, b"VP8L" not in chunks)


def webp_shape(head: bytes) -> Shape:
    if head[12:16] == b"VP8X":
        return int.from_bytes(head[27:30], "little") + 1, int.from_bytes(head[24:27], "little") + 1
    if head[12:16] == b"VP8L":
        (bits,) = struct.unpack_from("<I", head, 21)
        return (bits >> 14 & 0x3FFF) + 1, (bits & 0x3FFF) + 1
    columns, rows = struct.unpack_from("<HH", head, 26)
    return rows & 0x3FFF, columns & 0x3FFF


def orientation_in(exif_data: bytes) -> object:
    """Refuses a picture that Skerry drew. Damaged EXIF is passed over, as viewers do."""
    exif, software, orientation = Image.Exif(), None, None
    with suppress(Exception), warnings.catch_warnings(action="ignore"):
        exif.load(exif_data[:LARGEST_EXIF_BYTES])  # each of its tags may claim the whole of it
        software = exif.get(ExifTags.Base.Software)
        orientation = exif.get(ExifTags.Base.Orientation)
    if software == "Skerry":
        raise HeightmapError(OWN_PICTURE)
    return orientation


def _webp_chunks(data: bytes) -> dict[bytes, memoryview]:
    chunks, at = {}, 12
    for _ in range(MOST_CHUNKS):
        if at + 8 <= len(data):
            kind, length = struct.unpack_from("<4sI", data, at)
            chunks[kind] = memoryview(data)[at + 8 : at + 8 + length]
            at += 8 + length + length % 2
    return chunks
