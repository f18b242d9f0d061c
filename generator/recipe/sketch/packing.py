"""Strokes as letters and digits. Frozen: links hold this text. docs/drawing.md has the layout."""

from collections.abc import Iterator, Sequence

from generator.recipe.bits import (
    CHECKSUM_LETTERS,
    BitReader,
    Damaged,
    exp_golomb,
    fixed,
    sealed,
    steps,
)
from generator.recipe.sketch.strokes import GRID, HEIGHT, TOOLS, WIDTH, Stroke

VERSION = "1"
COUNT_BITS, TOOL_BITS, HEIGHT_BITS, WIDTH_BITS, PLACE_BITS, ORDER_BITS = 8, 5, 10, 9, 10, 3
POINT_COUNT_ORDER = 2
TOOL_NAMES = tuple(TOOLS)


def _stroke_bits(stroke: Stroke) -> Iterator[str]:
    tool = TOOLS[stroke.tool]
    yield fixed(TOOL_NAMES.index(stroke.tool), TOOL_BITS)
    if tool.height_m:
        yield fixed(stroke.height_m // 10, HEIGHT_BITS)
    if tool.width:
        yield fixed(stroke.width, WIDTH_BITS)
    yield exp_golomb(len(stroke.points) - 1, POINT_COUNT_ORDER)
    yield from (fixed(place, PLACE_BITS) for place in stroke.points[0])
    yield steps(stroke.points, ORDER_BITS)


def pack(strokes: Sequence[Stroke]) -> str:
    bits = "".join(part for stroke in strokes for part in _stroke_bits(stroke))
    return sealed(VERSION, fixed(len(strokes), COUNT_BITS) + bits)


def _read_stroke(bits: BitReader) -> Stroke:
    name = TOOL_NAMES[bits.fixed(TOOL_BITS, high=len(TOOLS) - 1)]
    tool = TOOLS[name]
    height_m = tool.height_m and 10 * bits.fixed(HEIGHT_BITS, 1, HEIGHT.high / 10)
    width = int(tool.width and bits.fixed(WIDTH_BITS, WIDTH.low * GRID, WIDTH.high * GRID))
    count = bits.exp_golomb(POINT_COUNT_ORDER)
    points = [(bits.fixed(PLACE_BITS, high=GRID), bits.fixed(PLACE_BITS, high=GRID))]
    order = bits.fixed(ORDER_BITS)
    for _ in range(count):
        points.append((points[-1][0] + bits.signed(order), points[-1][1] + bits.signed(order)))
        if not all(0 <= place <= GRID for place in points[-1]):
            raise Damaged
    return Stroke(name, tuple(points), height_m, width)


def unpack(text: str) -> tuple[list[Stroke], bool]:
    """The strokes that can be read, and whether they are all there.

    The text may end in a second checksum, as it does in a link. That one is not checked here.
    """
    bits, strokes = BitReader(VERSION, text), []
    try:
        for _ in range(bits.fixed(COUNT_BITS, low=1)):
            strokes.append(_read_stroke(bits))
    except Damaged:
        return strokes, False
    return strokes, pack(strokes) in (text, text[:-CHECKSUM_LETTERS])
