"""Names made from the seed. A place keeps its name however many others there are."""

import hashlib
import itertools
import re
import unicodedata
from collections.abc import Iterator

from generator.places.place import Place
from generator.places.styles import GRAND_PATTERNS, STYLES, Style
from generator.recipe.place_edits import SETTLEMENTS

# Swearing, slurs and the like, in English and in the languages that the styles resemble.
RUDE = re.compile(
    "allah|anal|anus|arse|ass|balls|bast[ae]rd|bitch|boll|boob|breast|bugg|bum|butt|ca[cg]a|cack|caz|chink|clit|co+ck"
    "|condo|coon|crap|cul[oa]|cum|cunn|cunt|dago|damn|death|dick|dik|dild|dong|dyke|fag|fann|fart|feck|fi[cg]a"
    "|fitt|fu[ck]|gook|hell|hitl|hom+o|hor[en]|jap|jihad|jizz|ka+c?k|kock|kike|knull|kuk|kun|kus|merd|minch|mong"
    "|naz|neg[er]|ni[gq]|paki|ped[oe]|pen[ie]s|pik|piss|poo|porn|prick|puke|puss|put[aet]|rape|scum|semen"
    "|sex|shag|shit|slag|slut|sod|spic|suck|tard|tit|toss|turd|twat|uck|wank|whor|wog|wop|zub"
)
RUDE_IN_A_REALM = re.compile("^w?h[oø]r|mmark|lland|[hl]ria")  # or clumsy, in large capitals
CLUMSY = re.compile(r"(.)\1\1|[^aeiouyøå ]{5}|(..)\2|hh|ww|shs|thth")
HARD_TO_SAY = re.compile("r[^r]+r|l[^l]+l|ir[ln]|ea[^aeiou]+[aeiou]")  # in a stem
SLOT = re.compile(r"\{(.)\}")


def is_rude(name: str) -> bool:
    plain = unicodedata.normalize("NFKD", name.lower().replace("ø", "o"))
    return bool(RUDE.search(re.sub("[^a-z]", "", plain)))


def _chances(key: str) -> Iterator[int]:
    for block in itertools.count():
        yield from hashlib.sha256(f"{block}/{key}".encode()).digest()


def _made_up(style: Style, patterns: str, chances: Iterator[int]) -> tuple[str, str]:
    """A name, and its stem."""

    def pick(choices: str, separator: str = " ") -> str:
        options = choices.split(separator)
        return options[next(chances) % len(options)]

    pattern, stem = pick(patterns, ","), pick(style.onsets) + pick(style.vowels)
    if "{b}" in pattern:
        stem += pick(style.links) + pick(style.vowels)[0]
    stem += pick(style.codas)
    name = SLOT.sub(lambda slot: pick(style.vowels)[0] if slot[1] == "v" else stem, pattern)
    words = (w if w in ("of", "de", "di") else w[0].upper() + w[1:] for w in name.split())
    return " ".join(words), stem


def named(
    places: list[Place], style_name: str, seed: str, taken: set[str], is_grand: bool = False
) -> list[Place]:
    """The places with names. `taken` holds the stems that are in use, and gains these."""
    style, found = STYLES[style_name], []
    patterns = style.patterns | (GRAND_PATTERNS.get(style_name, {}) if is_grand else {})
    for place in places:
        kind = {"pass": "col", "stream": "river"}.get(place.kind, place.kind)
        if kind in SETTLEMENTS:
            kind = place.site if place.site in style.patterns else "town"
        chances = _chances(f"{style_name}/{place.id}/{seed}")
        while True:
            name, stem = _made_up(style, patterns[kind], chances)
            # The patterns' own words are harmless, though "Pass" and "Horn" would be caught.
            is_harmless = not any(is_rude(word) for word in name.split() if stem in word.lower())
            is_harmless &= not (kind == "realm" and RUDE_IN_A_REALM.search(name.lower()))
            is_clumsy = CLUMSY.search(name.lower()) or HARD_TO_SAY.search(stem)
            if is_harmless and stem not in taken and not is_clumsy:
                break
        taken.add(stem)
        found.append(place._replace(name=name))
    return found
