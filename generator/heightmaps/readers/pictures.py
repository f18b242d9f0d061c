"""PNG, JPEG and WebP. Each decoder is shown only a file whose cost is known to be bounded."""

import io
import struct
import warnings
import zlib
from contextlib import suppress

import imagecodecs
import numpy as np
from PIL import ExifTags, Image
from PIL.JpegImagePlugin import JpegImageFile

from generator.arrays import Shape
from generator.heightmaps.raster import CUT_SHORT, Cells, Raster, check_expansion, check_shape
from generator.heightmaps.readers.height_file import HeightFile, decoding
from generator.heightmaps.readers.pixels import COLOUR_PICTURE, is_grey, raster_of, upright
from generator.heightmaps.reading import HeightmapError

MOST_PNG_CHUNKS, MOST_WEBP_CHUNKS, MOST_NOTES, LONGEST_NOTE = 500_000, 1000, 100, 2**16
MOST_SCANS = 100  # a progressive JPEG has about ten, and each is a pass over the whole picture
START_OF_SCAN, END_OF_IMAGE = b"\xff\xda", b"\xff\xd9"
PNG_CHANNELS = {0: 1, 2: 3, 3: 3, 4: 2, 6: 4}  # by colour type
# libpng is given no others: gamma must not bend the heights, and packed text can be a bomb.
PIXEL_CHUNKS = {b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND"}
OWN_PICTURE = (
    "This is a picture of a Skerry landscape, which holds no heights. Bring its heightmap.png, or "
    "open the picture as a recipe."
)


def read_png(given: HeightFile) -> Raster:
    """A PNG's heights. libpng decodes it, since Pillow drops the low byte of 16-bit colour."""
    with decoding("PNG"):
        columns, rows, bits, colour_type = struct.unpack_from(">IIBB", given.head, 16)
        check_shape((rows, columns))
        data, notes = _png_parts(given)
        if b"Permalink" in notes and b"lowest_m" not in notes:
            raise HeightmapError(OWN_PICTURE)
        pixel_bytes = (PNG_CHANNELS[colour_type] + (b"tRNS" in notes)) * max(bits // 8, 1)
        check_expansion(rows * columns * pixel_bytes, min(len(data), given.brought.size))
        pixels = imagecodecs.png_decode(data)
    del data
    raster = raster_of(upright(pixels, _orientation(notes.get(b"eXIf", b""))), "PNG", given.choices)
    with suppress(KeyError, ValueError):  # Skerry's says what its first and last levels stand for
        low_m, high_m, cell_m = (float(notes[n]) for n in (b"lowest_m", b"highest_m", b"spacing_m"))
        if low_m < high_m and 0 < cell_m < 1e9:
            raster.scale = (high_m - low_m) / np.iinfo(raster.values.dtype).max
            raster.offset, raster.unit_m, raster.cells = low_m, 1.0, Cells(cell_m, cell_m)
            raster.kind, raster.is_own = "Skerry's heightmap.png", True
    return raster


def read_jpeg(given: HeightFile) -> Raster:
    data = given.path.read_bytes()
    if data.count(b"Exif\0\0") > MOST_NOTES:  # Pillow joins them in quadratic time
        raise HeightmapError("This JPEG has more Exif segments than any program writes.")
    with decoding("JPEG"), warnings.catch_warnings(action="ignore"):
        image = JpegImageFile(io.BytesIO(data))
        check_shape((image.height, image.width))
        if image.info.get("progressive"):  # all its coefficients are held, in 16 bits
            given.check_expansion(2 * image.height * image.width * image.layers)
        orientation = _orientation(image.info.get("exif", b""))
        if data.rfind(END_OF_IMAGE) < data.rfind(START_OF_SCAN):
            raise HeightmapError(CUT_SHORT)
        if data.count(START_OF_SCAN) > MOST_SCANS:
            raise HeightmapError("This JPEG has more scans than any program writes.")
        if image.mode != "L":
            small = JpegImageFile(io.BytesIO(data))
            small.draft("RGB", (1, 1))
            likely = "grey" if is_grey(np.asarray(small.convert("RGB"))) else ""
            if not given.choices.ask_among("encoding", likely, "grey"):
                raise HeightmapError(COLOUR_PICTURE)
        image.draft("L", None)  # only the luma, since decoders differ in how they enlarge chroma
        pixels = np.asarray(image if image.mode == "L" else image.convert("L"))
    return raster_of(upright(pixels, orientation), "JPEG", given.choices)


def read_webp(given: HeightFile) -> Raster:
    with decoding("WebP"):
        rows, columns = _webp_shape(given.head)
        check_shape((rows, columns))
        given.check_expansion(4 * rows * columns)
        if int.from_bytes(given.head[4:8], "little") + 8 > given.size:
            raise HeightmapError(CUT_SHORT)
        data, chunks, at = given.path.read_bytes(), {}, 12
        for _ in range(MOST_WEBP_CHUNKS):  # Pillow would list them all, however many
            if at + 8 <= len(data):
                kind, length = struct.unpack_from("<4sI", data, at)
                chunks[kind] = data[at + 8 : at + 8 + min(length, LONGEST_NOTE)]
                at += 8 + length + length % 2
        if b"ANIM" in chunks:
            raise HeightmapError("This is an animation, which holds no heights.")
        orientation = _orientation(chunks.get(b"EXIF", b""))
        pixels = imagecodecs.webp_decode(data)
    return raster_of(upright(pixels, orientation), "WebP", given.choices, b"VP8L" not in chunks)


def _png_parts(given: HeightFile) -> tuple[bytearray, dict[bytes, bytes]]:
    """A PNG of the pixels alone, and its notes: text by its keyword, and eXIf and tRNS by kind."""
    notes = dict[bytes, bytes]()
    with given.path.open("rb") as file:
        kept = bytearray(file.read(8))
        # The header that was checked must be the one that libpng reads.
        for _ in range(MOST_PNG_CHUNKS if given.head[12:16] == b"IHDR" else 0):
            start = file.read(8)
            length, kind = int.from_bytes(start[:4]), start[4:]
            if file.tell() + length + 4 > given.size:
                raise HeightmapError(CUT_SHORT)
            data, checksum = file.read(length), file.read(4)
            if kind in PIXEL_CHUNKS:
                if zlib.crc32(data, zlib.crc32(kind)) != int.from_bytes(checksum):
                    break
                kept += start + data + checksum
            if kind in (b"eXIf", b"tRNS"):
                notes[kind] = data[:LONGEST_NOTE]
            elif kind in (b"tEXt", b"iTXt") and len(notes) < MOST_NOTES:
                key, _, notes[key] = data[:LONGEST_NOTE].partition(b"\0")
            elif kind == b"IEND":
                return kept, notes
    raise HeightmapError("This PNG is damaged.")


def _webp_shape(head: bytes) -> Shape:
    if head[12:16] == b"VP8X":
        return int.from_bytes(head[27:30], "little") + 1, int.from_bytes(head[24:27], "little") + 1
    if head[12:16] == b"VP8L":
        (bits,) = struct.unpack_from("<I", head, 21)
        return (bits >> 14 & 0x3FFF) + 1, (bits & 0x3FFF) + 1
    columns, rows = struct.unpack_from("<HH", head, 26)
    return rows & 0x3FFF, columns & 0x3FFF


def _orientation(exif_data: bytes) -> object:
    """The Orientation tag. Damaged EXIF has none, and a picture that Skerry drew is refused."""
    exif, software, orientation = Image.Exif(), None, None
    with suppress(Exception), warnings.catch_warnings(action="ignore"):
        exif.load(exif_data[:LONGEST_NOTE])  # each of its tags may claim the whole of it
        software = exif.get(ExifTags.Base.Software)
        orientation = exif.get(ExifTags.Base.Orientation)
    if software == "Skerry":
        raise HeightmapError(OWN_PICTURE)
    return orientation
