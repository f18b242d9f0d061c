"""JSON as it comes back from a text editor, a chat or a web page."""

import json
import re

from generator.recipe.errors import RecipeError

# Text in another old code page would pass for Windows-1252 too, and name another seed. In a Western
# language, accented letters stand singly or in pairs, beside plain ones.
BEYOND_ASCII = re.compile(r"[^\x00-\x7f]+")
WESTERN_MARKS = "‘’“”–—…«»¡¿°\xa0"
STRING = r'"(?:[^"\\\n]|\\.)*"'
CURLY_STRING = r'[“”][^"“”\n]*["“”]|"[^"“”\n]*”(?=\s*[:,}])'
COMMENT = r"(?://|#)[^\n]*|/\*.*?\*/"


def decode(data: bytes) -> str:
    """Text in UTF-8, -16 or -32, with or without a byte-order mark, or else in Windows-1252."""
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        text = data.decode("cp1252", errors="replace")
        if "\0" not in text and all(map(_is_western, BEYOND_ASCII.finditer(text))):
            return text
        raise RecipeError("json", "The recipe's text cannot be read. Save it as UTF-8.") from error


def _is_western(run: re.Match[str]) -> bool:
    letters = [character for character in run[0] if character not in WESTERN_MARKS]
    beside = run.string[run.start() - 1 : run.start()] + run.string[run.end() : run.end() + 1]
    # A lone letter may be a word of a seed, like “à”. A lone pair is one East Asian character.
    is_in_a_word = any(map(str.isalpha, beside)) or (len(letters) == 1 and "-" in beside)
    return not letters or (len(letters) <= 2 and "".join(letters).isalpha() and is_in_a_word)


def strict_json(text: str) -> str:
    """Without comments, idle commas, curly quotes, or a fence or prose around the object.

    They give way to blanks, so that an error in what is left still has its line and column.
    """
    text = re.sub(rf"({CURLY_STRING})|({STRING})|{COMMENT}|\xa0", _mended, text, flags=re.DOTALL)
    text = re.sub(rf"({STRING})|,(?=\s*[}}\]])", lambda match: match[1] or " ", text)
    start, end = text.find("{"), text.rfind("}") + 1
    return _blanked(text[:start]) + text[start:end] if 0 <= start < end else text


def _mended(match: re.Match[str]) -> str:
    return f'"{match[1][1:-1]}"' if match[1] else match[2] or _blanked(match[0])


def _blanked(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)
