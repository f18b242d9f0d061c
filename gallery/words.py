"""Cutting text in any script into words to search by.

Done here, because SQLite knows case only in ASCII and PostgreSQL's idea of it follows its locale.
"""

import hashlib
import re
import unicodedata

LONGEST_WORD = 24  # the rest of a word is ignored, in the index and in queries alike

# Marks that people leave out when typing: accents, Hebrew and Arabic vowels, emoji modifiers and
# joiners. The vowel signs of Indic scripts and the voicing marks of kana tell words apart, so stay.
OPTIONAL_MARKS = re.compile(
    "[\u00ad\u0300-\u036f\u0591-\u05bd\u05bf-\u05c7\u0640\u064b-\u065f\u0670"
    "\u200c\u200d\ufe00-\ufe0f\U0001f3fb-\U0001f3ff]"
)
KATAKANA_AS_HIRAGANA = {chr(code): chr(code - 0x60) for code in range(0x30A1, 0x30F7)}
ALIKE = str.maketrans(
    {"ı": "i", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "æ": "ae", "œ": "oe", "ى": "ي", "ی": "ي"}
    | {"ک": "ك", "ة": "ه"}
    | KATAKANA_AS_HIRAGANA
)
# Scripts that put no space before a word, or join articles to it: Hebrew, Arabic, Thai to Myanmar,
# Khmer, kana, Chinese characters and Hangul.
UNSPACED = re.compile(
    "[\u05d0-\u06ff\u0e00-\u109f\u1780-\u17ff\u3040-\u9fff\uac00-\ud7af\U00020000-\U0003ffff]"
)


def _spaced(character: str) -> str:
    category = unicodedata.category(character)
    if category == "So":  # an emoji is a word by itself
        return f" {character} "
    return character if category[0] in "LMN" else " "


def _runs(text: str) -> list[str]:
    lowered = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", text).casefold())
    plain = unicodedata.normalize("NFC", OPTIONAL_MARKS.sub("", lowered)).translate(ALIKE)
    return "".join(map(_spaced, plain)).split()


def query_words(query: str) -> list[str]:
    return list(dict.fromkeys(run[:LONGEST_WORD] for run in _runs(query)))


def digest_of_words(text: str) -> str:
    """The same for texts that differ only in case, accents, spacing and punctuation."""
    return hashlib.sha256("".join(_runs(text)).encode()).hexdigest()


def indexed_words(text: str) -> set[str]:
    """The text onward from each place where a word may start. A sought word begins one of these."""
    return {
        run[start : start + LONGEST_WORD]
        for run in _runs(text)
        for start in range(len(run))
        if start == 0 or UNSPACED.search(run, start - 1, start + 1)
    }
