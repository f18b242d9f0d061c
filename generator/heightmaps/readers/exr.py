"""OpenEXR. Only the channel of heights is kept, so an RGB file takes no more memory than grey."""

import struct
from contextlib import closing

import numpy as np

from generator.arrays import Array
from generator.heightmaps.raster import CUT_SHORT, Raster, check_shape, strips
from generator.heightmaps.readers.height_file import HeightFile, decoding
from generator.heightmaps.readers.pixels import COLOUR_PICTURE, is_grey
from generator.heightmaps.reading import HeightmapError

DEEP_OR_MULTIPART = 0x1800  # of the flags beside the version
LONGEST_HEADER, MOST_CHANNELS, LARGEST_TILE, LEAST_TILE = 2**20, 16, 4096, 16
HEIGHT_CHANNELS = ("Y", "R", "Z")
SAMPLED_ROWS = 8


def read(given: HeightFile) -> Raster:
    import Imath  # megabytes that only this format should cost
    import OpenEXR

    with decoding("EXR"):
        top, rows, columns = _checked_window(given)
        # The older interface, which alone reads single rows, can crash on a header that is damaged.
        OpenEXR.File(str(given.path), header_only=True).header()
        with closing(OpenEXR.InputFile(str(given.path))) as file:
            channels = file.header()["channels"]
            if len(channels) > MOST_CHANNELS:
                raise HeightmapError(f"This EXR has more than {MOST_CHANNELS} channels.")
            if any(each.xSampling * each.ySampling != 1 for each in channels.values()):
                raise HeightmapError(COLOUR_PICTURE)
            given.check_expansion(4 * rows * columns * -(-len(channels) // 4))
            if not file.isComplete():
                raise HeightmapError(CUT_SHORT)

            def lines(channel: str, first: int, stop: int) -> Array:
                floats = Imath.PixelType(Imath.PixelType.FLOAT)
                data = file.channel(channel, floats, top + first, top + stop - 1)
                return np.frombuffer(data, np.float32).reshape(-1, columns)

            name = next((name for name in HEIGHT_CHANNELS if name in channels), min(channels))
            lines(name, rows - 1, rows)  # a file that is cut short fails here, and at once
            if set("RGB") <= set(channels):
                sampled = range(0, rows, rows // SAMPLED_ROWS)
                colours = np.vstack(
                    [np.dstack([lines(c, y, y + 1) for c in "RGB"]) for y in sampled]
                )
                if colours[..., 1:].any() and not is_grey(colours):  # some use only the red
                    raise HeightmapError(COLOUR_PICTURE)
            values = np.empty((rows, columns), np.float32)
            for strip in strips(values):
                values[strip] = lines(name, strip.start, min(strip.stop, rows))
    return Raster(values, "OpenEXR")


def _checked_window(given: HeightFile) -> tuple[int, int, int]:
    """The top row, rows and columns, checked before OpenEXR opens a file and allocates by them.

    Its own reading of a header would not do: that accepts damage on which it later crashes.
    """
    with given.path.open("rb") as file:
        header = file.read(LONGEST_HEADER)
    if int.from_bytes(header[4:8], "little") & DEEP_OR_MULTIPART:
        raise HeightmapError("This EXR is deep or has several parts. Save it as one flat picture.")
    attributes, at = {}, 8
    while header[at]:
        name_end = header.index(0, at)
        start = header.index(0, name_end + 1) + 5
        stop = start + int.from_bytes(header[start - 4 : start], "little")
        if header[at:name_end] in attributes:
            raise ValueError("An attribute is repeated.")
        attributes[header[at:name_end]], at = header[start:stop], stop
    left, top, right, bottom = struct.unpack("<4i", attributes[b"dataWindow"])
    rows, columns = bottom - top + 1, right - left + 1
    check_shape((rows, columns))
    sides = struct.unpack_from("<2I", attributes[b"tiles"]) if b"tiles" in attributes else ()
    if not all(LEAST_TILE <= side <= LARGEST_TILE for side in sides):
        raise HeightmapError(
            f"An EXR's tiles must be {LEAST_TILE} to {LARGEST_TILE} points a side."
        )
    return top, rows, columns
