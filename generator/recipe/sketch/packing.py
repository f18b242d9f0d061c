"""Strokes as letters and digits. Frozen: links hold this text. docs/drawing.md has the layout."""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import pairwise

from generator.recipe.sketch.strokes import GRID, HEIGHT, TOOLS, WIDTH, Stroke

ALPHABET = "0123456789bcdfghjklmnopqrstvwxyz"  # five bits each, and too few vowels to spell words
VERSION = "1"
CHECKSUM_LETTERS = 4
COUNT_BITS, TOOL_BITS, HEIGHT_BITS, WIDTH_BITS, PLACE_BITS, ORDER_BITS = 8, 5, 10, 9, 10, 3
POINT_COUNT_ORDER = 2
TOOL_NAMES = tuple(TOOLS)


class Damaged(ValueError):
    def __init__(self, strokes: Sequence[Stroke] = ()) -> None:
        self.strokes = list(strokes)  # those that could be read


def checksum(text: str) -> str:
    digest = hashlib.sha256(text.encode()).digest()
    return "".join(ALPHABET[byte % len(ALPHABET)] for byte in digest[:CHECKSUM_LETTERS])


def _fixed(number: int, bits: int) -> str:
    return f"{number:0{bits}b}"


def _exp_golomb(number: int, order: int) -> str:
    digits = f"{number + (1 << order):b}"
    return "0" * (len(digits) - order - 1) + digits


def _stroke_bits(stroke: Stroke) -> Iterator[str]:
    tool = TOOLS[stroke.tool]
    yield _fixed(TOOL_NAMES.index(stroke.tool), TOOL_BITS)
    if tool.height_m:
        yield _fixed(stroke.height_m // 10, HEIGHT_BITS)
    if tool.width:
        yield _fixed(stroke.width, WIDTH_BITS)
    yield _exp_golomb(len(stroke.points) - 1, POINT_COUNT_ORDER)
    yield from (_fixed(place, PLACE_BITS) for place in stroke.points[0])
    steps = [b[axis] - a[axis] for a, b in pairwise(stroke.points) for axis in (0, 1)]
    zigzags = [2 * step if step >= 0 else -2 * step - 1 for step in steps]
    codings = (
        _fixed(order, ORDER_BITS) + "".join(_exp_golomb(n, order) for n in zigzags)
        for order in range(1 << ORDER_BITS)
    )
    yield min(codings, key=len)


def pack(strokes: Sequence[Stroke]) -> str:
    bits = _fixed(len(strokes), COUNT_BITS) + "".join(b for s in strokes for b in _stroke_bits(s))
    bits += "0" * (-len(bits) % 5)
    text = VERSION + "".join(ALPHABET[int(bits[i : i + 5], 2)] for i in range(0, len(bits), 5))
    return text + checksum(text)


class _Bits:
    def __init__(self, letters: str) -> None:
        end = next((i for i, letter in enumerate(letters) if letter not in ALPHABET), None)
        self.bits, self.at = "".join(_fixed(ALPHABET.index(c), 5) for c in letters[:end]), 0

    def fixed(self, count: int, low: float = 0, high: float = float("inf")) -> int:
        digits, self.at = self.bits[self.at : self.at + count], self.at + count
        if len(digits) < count or not low <= int(digits, 2) <= high:
            raise Damaged
        return int(digits, 2)

    def exp_golomb(self, order: int) -> int:
        if (first_one := self.bits.find("1", self.at)) < 0:
            raise Damaged
        zeros, self.at = first_one - self.at, first_one
        return self.fixed(zeros + order + 1) - (1 << order)

    def stroke(self) -> Stroke:
        name = TOOL_NAMES[self.fixed(TOOL_BITS, high=len(TOOLS) - 1)]
        tool = TOOLS[name]
        height_m = tool.height_m and 10 * self.fixed(HEIGHT_BITS, 1, HEIGHT.high / 10)
        width = int(tool.width and self.fixed(WIDTH_BITS, WIDTH.low * GRID, WIDTH.high * GRID))
        steps = self.exp_golomb(POINT_COUNT_ORDER)
        points = [(self.fixed(PLACE_BITS, high=GRID), self.fixed(PLACE_BITS, high=GRID))]
        order = self.fixed(ORDER_BITS)
        for _ in range(steps):
            east, south = (n >> 1 ^ -(n & 1) for n in map(self.exp_golomb, (order, order)))
            points.append((points[-1][0] + east, points[-1][1] + south))
            if not all(0 <= place <= GRID for place in points[-1]):
                raise Damaged
        return Stroke(name, tuple(points), height_m, width)


def unpack(text: str) -> list[Stroke]:
    """The text may end in a second checksum, as it does in a link. That one is not checked here."""
    bits, strokes = _Bits(text[1:] if text.startswith(VERSION) else ""), []
    try:
        for _ in range(bits.fixed(COUNT_BITS, low=1)):
            strokes.append(bits.stroke())
    except Damaged:
        raise Damaged(strokes) from None
    if pack(strokes) not in (text, text[:-CHECKSUM_LETTERS]):
        raise Damaged(strokes)
    return strokes
