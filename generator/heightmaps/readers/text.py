"""Text in the encodings that editors and spreadsheets save, and the numbers in it."""

import codecs
import re
from collections.abc import Sequence
from typing import TextIO

import numpy as np

from generator.arrays import Array
from generator.heightmaps.readers.source import Source
from generator.heightmaps.reading import HeightmapError
from generator.recipe.errors import quoted

CONTROL = re.compile(r"[\x00-\x08\x0b\x0e-\x19\x1b-\x1f]")
SPREADSHEET_ERROR = re.compile(r"#(N/A|[\w/]+[!?])")
NO_VALUE = {"", "na", "n/a", "null", "none", "-", "--", "*", "nodata", "-1.#ind", "1.#qnan"}


def text_start(head: bytes) -> str | None:
    """The first bytes as text, if they are text."""
    text = head.decode(_encoding(head), "ignore")
    return None if CONTROL.search(text) or len(text) < len(head) // 5 else text


def open_text(source: Source) -> TextIO:
    return source.path.open(encoding=_encoding(source.head), errors="replace")


def number_in(word: str) -> float | None:
    """NaN for the usual marks of a missing value, and None for any other word."""
    word = word.strip().replace("−", "-")
    try:
        return float(word)
    except ValueError:
        return np.nan if word.lower() in NO_VALUE or SPREADSHEET_ERROR.fullmatch(word) else None


def numbers_in(words: Sequence[str], where: str) -> Array:
    try:
        numbers = np.fromiter(map(float, words), np.float64, len(words))
    except ValueError:
        found = list(map(number_in, words))
        if None in found:
            word = quoted(words[found.index(None)].strip())
            raise HeightmapError(f"{where} has {word} where a height should be.") from None
        numbers = np.array(found, np.float64)
    with np.errstate(over="ignore"):
        return numbers.astype(np.float32)


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return "utf-8-sig"
