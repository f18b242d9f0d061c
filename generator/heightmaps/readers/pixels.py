"""From a picture's pixels to heights: shades of grey, or heights packed into its colours."""

import numpy as np

from generator.arrays import Array
from generator.heightmaps.choices import QUESTIONS, Choices
from generator.heightmaps.raster import Raster, strips, type_in_words
from generator.heightmaps.readers.roughness import NOISE, mean_step, patches, roughness
from generator.heightmaps.reading import HeightmapError

COLOUR_PICTURE = (
    "This is a colour picture, which holds no heights. To make land like it, trace it on the "
    "studio's map."
)
# With n = R·65536 + G·256 + B, a height in metres is n × scale + offset.
PACKINGS = {"terrarium": (1 / 256, -32768.0), "terrain-rgb": (0.1, -10000.0)}
EARTH_M = (-11_500, 9000)
MOST_TINT, MOST_TINTED_SHARE = 6 / 255, 0.01  # lossy formats tint grey a little
LARGEST_STEP_M = 1000
LUMA = (77, 150, 29)  # in 256ths


def raster_of(pixels: Array, format_name: str, choices: Choices, is_lossy: bool = False) -> Raster:
    """The heights in pixels that are grey, grey and alpha, RGB or RGBA."""
    pixels = pixels.reshape(*pixels.shape[:2], -1)
    channels, transparent = pixels.shape[2], None
    if channels in (2, 4) and not pixels[..., -1].all():
        transparent = pixels[..., -1] == 0
    encoding = _encoding(pixels, choices, is_lossy) if channels >= 3 else "grey"
    if encoding in PACKINGS:
        scale, offset = PACKINGS[encoding]
        values = _weighted(pixels, (65536, 256, 1), 0, np.dtype(np.float32))  # 24 bits fit exactly
        kind = f"{QUESTIONS['encoding'][1][encoding]} {format_name}"
        return Raster(values, kind, 1.0, "", scale, offset, no_data=0, transparent=transparent)
    if channels >= 3 and pixels.dtype.kind == "u":
        values = _weighted(pixels, LUMA, 8, pixels.dtype)
    else:
        values = pixels[..., 0]
    kind = f"Grey {format_name}, {type_in_words(pixels.dtype)}"
    likely_unit = "relative" if pixels.dtype.kind == "u" else ""
    return Raster(values, kind, likely_unit=likely_unit, transparent=transparent)


def is_grey(pixels: Array) -> bool:
    sample = pixels[:: len(pixels) // 300 + 1, :: pixels.shape[1] // 300 + 1]
    if pixels.shape[2] == 4:
        sample = sample[sample[..., 3] != 0]
    white = np.iinfo(pixels.dtype).max if pixels.dtype.kind == "u" else 0
    with np.errstate(invalid="ignore", over="ignore"):
        tint = np.ptp(sample[..., :3], axis=-1)
    return bool(np.count_nonzero(tint > MOST_TINT * white) <= MOST_TINTED_SHARE * tint.size)


def upright(pixels: Array, orientation: object) -> Array:
    """The pixels, turned as the Orientation tag of EXIF and TIFF says."""
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    row_step = -1 if orientation in (3, 4, 7, 8) else 1
    return pixels[::row_step, :: -1 if orientation in (2, 3, 6, 7) else 1]


def _encoding(pixels: Array, choices: Choices, is_lossy: bool) -> str:
    can_be_packed = pixels.dtype == np.uint8 and not is_lossy
    likely = "grey" if is_grey(pixels) else _packing(pixels) if can_be_packed else ""
    encoding = choices.ask(
        "encoding", likely, None if can_be_packed else {"grey": "Shades of grey"}
    )
    if not encoding:
        raise HeightmapError(COLOUR_PICTURE)
    return encoding


def _packing(pixels: Array) -> str:
    """The packing that gives smooth ground at heights found on Earth. At most one can."""
    squares = patches(pixels).astype(np.int64)
    packed = squares[..., 0] * 65536 + squares[..., 1] * 256 + squares[..., 2]
    is_known = (packed > 0) & (squares[..., 3] > 0 if pixels.shape[2] == 4 else True)
    if not is_known.any():
        return ""
    known = np.sort(packed[is_known])
    packed = np.where(is_known, packed, known[len(known) // 2])
    for name, (scale, offset) in PACKINGS.items():
        low_m, high_m = (known[len(known) * n // 1000] * scale + offset for n in (2, 998))
        is_smooth = roughness(packed) < NOISE and mean_step(packed) * scale < LARGEST_STEP_M
        if EARTH_M[0] < low_m and high_m < EARTH_M[1] and is_smooth:
            return name
    return ""


def _weighted(pixels: Array, weights: tuple[int, ...], shift: int, dtype: np.dtype) -> Array:
    out = np.empty(pixels.shape[:2], dtype)
    for rows in strips(out):
        red, green, blue = (pixels[rows, :, n] * np.uint32(weights[n]) for n in range(3))
        out[rows] = (red + green + blue) >> shift
    return out
