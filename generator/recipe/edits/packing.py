"""Edits as letters and digits. Frozen: links hold this text. docs/editing.md has the layout."""

from collections.abc import Iterator, Sequence
from typing import Any

from generator.recipe.bits import (
    CHECKSUM_LETTERS,
    BitReader,
    exp_golomb,
    fixed,
    sealed,
    signed,
    steps,
)
from generator.recipe.edits.tools import MEASURES, TOOLS, Edit, read_edit

VERSION = "1"
COUNT_BITS, TOOL_BITS, ORDER_BITS, TENS_BITS = 9, 5, 4, 2
POINT_COUNT_ORDER, MEASURE_ORDER, JUMP_ORDER = 2, 5, 11
TOOL_NAMES = tuple(TOOLS)


def _measure_bits(size: float | None, step: float) -> str:
    """Round numbers are the commonest, so up to three trailing zeros are counted apart."""
    if size is None:
        return "0"
    count, tens = round(size / step), 0
    while count % 10 == 0 and tens < (1 << TENS_BITS) - 1:
        count, tens = count // 10, tens + 1
    return "1" + fixed(tens, TENS_BITS) + signed(count, MEASURE_ORDER)


def _edit_bits(edit: Edit, last: tuple[int, int]) -> Iterator[str]:
    yield fixed(TOOL_NAMES.index(edit.tool), TOOL_BITS)
    yield from (_measure_bits(getattr(edit, name), each.step) for name, each in MEASURES.items())
    yield exp_golomb(len(edit.points) - 1, POINT_COUNT_ORDER)
    yield from (signed(edit.points[0][axis] - last[axis], JUMP_ORDER) for axis in (0, 1))
    yield steps(edit.points, ORDER_BITS)


def pack(edits: Sequence[Edit]) -> str:
    lasts = [(0, 0), *(edit.points[-1] for edit in edits)]
    bits = "".join("".join(_edit_bits(*pair)) for pair in zip(edits, lasts, strict=False))
    return sealed(VERSION, fixed(len(edits), COUNT_BITS) + bits)


def _read_edit(bits: BitReader, last: tuple[int, int]) -> Edit:
    parts: dict[str, Any] = {"tool": TOOL_NAMES[bits.fixed(TOOL_BITS, high=len(TOOLS) - 1)]}
    for name, measure in MEASURES.items():
        if bits.fixed(1):
            parts[name] = round(
                10 ** bits.fixed(TENS_BITS) * bits.signed(MEASURE_ORDER) * measure.step, 3
            )
    count = bits.exp_golomb(POINT_COUNT_ORDER)
    points = [(last[0] + bits.signed(JUMP_ORDER), last[1] + bits.signed(JUMP_ORDER))]
    order = bits.fixed(ORDER_BITS)
    for _ in range(count):
        points.append((points[-1][0] + bits.signed(order), points[-1][1] + bits.signed(order)))
    return read_edit({**parts, "points": [[east / 1000, south / 1000] for east, south in points]})


def unpack(text: str) -> tuple[list[Edit], bool]:
    """The edits that can be read, and whether they are all there.

    The text may end in a second checksum, as it does in a link. That one is not checked here.
    """
    bits, edits = BitReader(VERSION, text), list[Edit]()
    try:
        for _ in range(bits.fixed(COUNT_BITS, low=1)):
            edits.append(_read_edit(bits, edits[-1].points[-1] if edits else (0, 0)))
    except (ValueError, OverflowError):
        return edits, False
    return edits, pack(edits) in (text, text[:-CHECKSUM_LETTERS])
