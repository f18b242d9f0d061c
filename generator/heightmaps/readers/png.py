"""PNG. Pillow would drop the low byte of 16-bit colour, so libpng decodes it."""

import struct
import zlib
from typing import NamedTuple

import imagecodecs

from generator.heightmaps.raster import CUT_SHORT, Cells, Raster, check_expansion, check_shape
from generator.heightmaps.readers.height_file import HeightFile, decoding
from generator.heightmaps.readers.pictures import orientation_in
from generator.heightmaps.readers.pixels import OWN_PICTURE, raster_of, upright
from generator.heightmaps.reading import HeightmapError

SIGNATURE_BYTES, MOST_CHUNKS, LONGEST_METADATA = 8, 500_000, 65_536
CHANNELS = {0: 1, 2: 3, 3: 3, 4: 2, 6: 4}  # by colour type
# The decoder is given no others: gamma must not bend the heights, and packed text can be a bomb.
PIXEL_CHUNKS = {b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND"}


class Contents(NamedTuple):
    pixel_data: bytearray
    text: dict[bytes, bytes]
    exif: bytes
    has_transparency: bool


def read(given: HeightFile) -> Raster:
    with decoding("PNG"):
        columns, rows, bits, colour_type = struct.unpack_from(">IIBB", given.head, 16)
        check_shape((rows, columns))
        contents = _contents(given)
        if b"Permalink" in contents.text and b"lowest_m" not in contents.text:
            raise HeightmapError(OWN_PICTURE)
        pixel_bytes = (CHANNELS[colour_type] + contents.has_transparency) * max(bits // 8, 1)
        packed_bytes = min(len(contents.pixel_data), given.brought_bytes)
        check_expansion(rows * columns * pixel_bytes, packed_bytes)
        pixels = imagecodecs.png_decode(contents.pixel_data)
    contents.pixel_data.clear()
    raster = raster_of(upright(pixels, orientation_in(contents.exif)), "PNG", given.choices)
    return _with_own_scale(raster, contents.text)


def _contents(given: HeightFile) -> Contents:
    text, exif, has_transparency = dict[bytes, bytes](), b"", False
    with given.path.open("rb") as file:
        kept = bytearray(file.read(SIGNATURE_BYTES))
        for _ in range(MOST_CHUNKS):
            start = file.read(8)
            length, kind = int.from_bytes(start[:4]), start[4:]
            if file.tell() + length + 4 > given.size:
                raise HeightmapError(CUT_SHORT)
            if kind in PIXEL_CHUNKS:
                data, checksum = file.read(length), file.read(4)
                if zlib.crc32(data, zlib.crc32(kind)) != int.from_bytes(checksum):
                    break
                kept += start + data + checksum
                has_transparency |= kind == b"tRNS"
            elif kind in (b"tEXt", b"eXIf") and length < LONGEST_METADATA and len(text) < 100:
                data = file.read(length + 4)[:-4]
                if kind == b"eXIf":
                    exif = data
                else:
                    key, _, text[key] = data.partition(b"\0")
            elif kind == b"iTXt":  # a permalink with letters beyond Latin-1
                if file.read(length + 4).startswith(b"Permalink\0"):
                    text[b"Permalink"] = b""
            elif file.tell() == SIGNATURE_BYTES + 8:  # the header that was checked must be first
                break
            else:
                file.seek(length + 4, 1)
            if kind == b"IEND":
                return Contents(kept, text, exif, has_transparency)
    raise HeightmapError("This PNG is damaged.")


def _with_own_scale(raster: Raster, text: dict[bytes, bytes]) -> Raster:
    """Skerry's heightmap.png says what its first and last levels stand for."""
    try:
        lowest_m, highest_m = float(text[b"lowest_m"]), float(text[b"highest_m"])
        spacing_m = float(text[b"spacing_m"])
    except (KeyError, ValueError):
        return raster
    if raster.values.dtype.kind == "u" and lowest_m < highest_m and 0 < spacing_m < 1e9:
        raster.scale = (highest_m - lowest_m) / (256**raster.values.itemsize - 1)
        raster.offset, raster.unit_m, raster.cells = lowest_m, 1.0, Cells(spacing_m, spacing_m)
        raster.kind = "Skerry's heightmap.png"
        raster.is_own = True
    return raster
