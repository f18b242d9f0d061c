"""Text in the encodings that editors and spreadsheets save, and the numbers in it."""

import codecs
import re
from collections.abc import Sequence
from typing import TextIO

import numpy as np

from generator.arrays import Array
from generator.heightmaps.choices import Choices
from generator.heightmaps.readers.height_file import HeightFile
from generator.heightmaps.reading import HeightmapError
from generator.recipe.errors import quoted
from generator.recipe.heightmaps import HIGHEST_M

CONTROL = re.compile(r"[\x00-\x08\x0b\x0e-\x19\x1b-\x1f]")
SPREADSHEET_ERROR = re.compile(r"#(N/A|[\w/]+[!?])")
NUMERAL = re.compile(r"[-−+]?\d[\d.,'’\s]*([eE][-+]?\d+)?")
GROUPED = re.compile(r"[-−+]?[1-9]\d{0,2}([.,]\d{3})+")
NO_VALUE = {"", "na", "n/a", "null", "none", "-", "--", "*", "nodata", "-1.#ind", "1.#qnan"}


def text_start(head: bytes) -> str | None:
    """The first bytes as text, if they are text."""
    text = head.decode(_encoding(head), "ignore")
    return None if CONTROL.search(text) or len(text) < len(head) // 5 else text


def open_text(given: HeightFile) -> TextIO:
    return given.path.open(encoding=_encoding(given.head), errors="replace")


def number_in(word: str) -> float | None:
    """The word's number: NaN for the usual marks of a missing value, and None for other words."""
    word = word.strip().replace("−", "-")
    try:
        return float(word)
    except ValueError:
        return np.nan if word.lower() in NO_VALUE or SPREADSHEET_ERROR.fullmatch(word) else None


def numbers_in(words: Sequence[str], where: str, dtype: type = np.float32) -> Array:
    try:
        numbers = np.fromiter(map(float, words), np.float64, len(words))
    except ValueError:
        found = list(map(number_in, words))
        if None in found:
            word = quoted(words[found.index(None)].strip())
            raise HeightmapError(f"{where} has {word} where a height should be.") from None
        numbers = np.array(found, np.float64)
    with np.errstate(over="ignore"):
        return numbers.astype(dtype)


def decimal_mark(cells: Sequence[str], separator: str, choices: Choices) -> str:
    """“point” or “comma”, or nothing if no number in the cells could be meant another way."""
    numbers = list(filter(NUMERAL.fullmatch, dict.fromkeys(cells)))
    with_commas, with_points = ([cell for cell in numbers if mark in cell] for mark in ",.")
    if with_both := [cell for cell in with_commas if "." in cell]:
        is_comma = with_both[0].rindex(",") > with_both[0].rindex(".")
        return choices.ask("decimal_mark", "comma" if is_comma else "point")
    if with_commas and not all(map(GROUPED.fullmatch, with_commas)):
        return choices.ask("decimal_mark", "comma")
    marked = with_commas or with_points
    if not marked or not all(map(GROUPED.fullmatch, marked)):
        return ""
    # “1,234” or “1.234” could be either. Thousands leave the smaller numbers with no mark.
    as_decimals, as_thousands = ("comma", "point") if with_commas else ("point", "comma")
    unmarked = (abs(number_in(cell) or 0) for cell in numbers if not GROUPED.fullmatch(cell))
    small = max((number for number in unmarked if number < 999), default=None)  # and not no-data
    most = max(abs(number_in(re.sub("[.,]", "", cell)) or 0) for cell in marked)
    if most > HIGHEST_M or (small is not None and small < 100):
        return choices.ask("decimal_mark", as_decimals) if with_commas else ""
    if small or (with_commas and separator == ","):
        return choices.ask("decimal_mark", as_thousands)
    doubt = f"Numbers such as {quoted(marked[0])} may be in thousands or have three decimals."
    return choices.ask(
        "decimal_mark", as_decimals, doubt=doubt * bool(with_commas or separator == ";")
    )


def with_points(text: str, mark: str) -> str:
    """The text, with its numbers spelt as Python spells them."""
    if mark == "comma":
        return re.sub(r"\.(?=\d{3}\b)", "", text).replace(",", ".")
    return re.sub(r",(?=\d{3}\b)", "", text) if "," in text else text


def _encoding(head: bytes) -> str:
    return "utf-16" if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
