"""The text of a permalink, and reading it back after chat programs have handled it."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from typing import NamedTuple
from urllib.parse import quote, unquote, unquote_plus

from generator.recipe.bits import checksum
from generator.recipe.catalogue import SETTINGS
from generator.recipe.edits.setting import CUT_SHORT
from generator.recipe.errors import RecipeError, quoted
from generator.recipe.setting import Scope, Values, spell
from generator.recipe.sketch.setting import DamagedSketch
from generator.recipe.text import Text, escaped, unescaped

TEXTS = tuple(name for name, setting in SETTINGS.items() if isinstance(setting, Text))
# An address may keep the angles of a view other than its own. They are no part of a recipe.
ANGLES = ("direction", "tilt")
SET_ASIDE = {f"{view}_{name}": name for view in ("scene", "plot") for name in ANGLES}
LINK_FIELDS = (*SETTINGS, *SET_ASIDE)
LONGEST_LINK = 24_000
SEALED = ("sketch", "edits")  # the first of these in a link carries the checksum of its land
MOST_ESCAPES = 3  # how often a link may have been percent-escaped on its way
PATH = re.compile(r"(?:^|/)[lL]/([^/]+)/([^/]+)/([^/]+)(?:/([^/]*))?$")
ESCAPED_AMPERSAND = re.compile(r"(?:&|\\u0026)(?:amp(?:;|%3b)|#0*38;|#x26;)*", re.IGNORECASE)
# Some programs add their own "?utm_source=…" without noticing that there is a query already.
SEPARATOR = re.compile(r"[&?]")
# All that is shed from the end of a seed. Any other character there may be a part of it.
SENTENCE_PUNCTUATION = ".,;:!?)]>'\""
TRAILING_MARKS = re.compile(r"(?<![\W_])(%?)[\W_]*$")
TRACKERS = re.compile(
    r"(utm|mc|mtm|pk|hsa|_hs|_ga|_gl|ref|vero|oly|gad|fb|ml|_ke|_kx|_branch)(_\w*)?"
    r"|\w*(clid|clkid|shid|braid)|_hsenc|_hsmi|mkt_tok|igsh|si|srsltid|s_cid|trk|ttc|mibextid"
    r"|rdt|share_id|source|from|feature|epik|spm|rcm|xmt|ck_subscriber_id|__\w+",
    re.IGNORECASE,
)


class LinkParts(NamedTuple):
    version: str
    method: str
    seed: str
    settings: dict[str, str]
    unknown: dict[str, str]


def query_fields(changed: Values) -> dict[str, str]:
    """The settings as a link spells them.

    A drawing or the edits come first, and end in a checksum of every land setting, so that a link
    which is cut anywhere within them does not pass for another land.
    """
    fields = _spelt(changed)
    if not (first := next((name for name in SEALED if name in fields), None)):
        return fields
    land = sorted(f"{n}={text}" for n, text in fields.items() if SETTINGS[n].scope is Scope.LAND)
    return {first: fields.pop(first) + checksum("&".join(land)), **fields}


def _spelt(values: Values) -> dict[str, str]:
    return {n: escaped(str(v)) if n in TEXTS else spell(v) for n, v in values.items()}


def _joined(fields: Values) -> str:
    return "&".join(f"{name}={text}" for name, text in fields.items()).replace(" ", "+")


def write_query(values: Values) -> str:
    return _joined(_spelt(values))


def write_link(version: int, method: str, seed: str, changed: Values, file: str = "") -> str:
    query = _joined(query_fields(changed))
    return f"/l/{version}/{method}/{quote(seed, safe='')}/{file}{'?' if query else ''}{query}"


def check_whole(parts: LinkParts, settings: Values, changed: Values) -> None:
    """Raise unless a link's drawing and edits are whole, and its land settings unchanged."""
    if first := next((name for name in SEALED if name in changed), None):
        if "".join(parts.settings[first].split()).lower() != query_fields(changed)[first]:
            raise RecipeError(
                first,
                "The link's checksum does not match: it was cut short, or a setting of its land "
                "was changed by hand. Change the settings of a drawn or edited land in the studio.",
            )
        return
    for name in (name for name in SEALED if name in settings):
        is_cut_in_name = not parts.settings and any(map(name.startswith, parts.unknown))
        if is_cut_in_name or not parts.settings.get(name, "none").strip():
            raise DamagedSketch([]) if name == "sketch" else RecipeError(name, CUT_SHORT)


def read_link(link: str) -> LinkParts:
    """Split a link, whole or from `/l/` on. Nothing is validated but its form."""
    if len(link) > LONGEST_LINK:
        raise RecipeError("link", f"A link can have at most {LONGEST_LINK} characters.")
    address = link.strip() if "/" in link else unquote(link.strip())
    path, mark, query = ESCAPED_AMPERSAND.sub("&", address).partition("#")[0].partition("?")
    if not (match := PATH.search(path if mark else path.rstrip(SENTENCE_PUNCTUATION))):
        raise RecipeError(
            "link", f"{quoted(link)} is not a permalink like /l/1/diamond-square/misty-isle/."
        )
    try:
        version, method, seed = (unquote(part, errors="strict") for part in match.groups()[:3])
    except UnicodeDecodeError as error:
        raise RecipeError("link", "The link is damaged: a character in it is cut short.") from error
    # Left blank, these would take a default or a random value, and the link would not be the land.
    for name, part in ("method", method), ("seed", seed):
        if not part.strip():
            raise RecipeError(name, f"The link has no {name}.")
    _, stray_query = read_ending(match[4] or "")
    return LinkParts(version, method, seed, *read_query(f"{stray_query}&{query}", LINK_FIELDS))


def read_ending(ending: str) -> tuple[str, str]:
    """What follows the seed's slash: a file's name, and a query whose `?` was escaped or lost."""
    file, *query = SEPARATOR.split(_plain(_unescaped(ending)), maxsplit=1)
    if "=" in file:
        return "", "&".join([file, *query])
    return without_trailing_marks(file).lower(), "".join(query)


def read_query(query: str, known: Collection[str]) -> tuple[dict[str, str], dict[str, str]]:
    """The settings in a query string, and the fields in it that are neither those nor tracking."""
    settings: dict[str, str] = {}
    unknown: dict[str, str] = {}
    for name, value in _pairs(query):
        if name in known:
            if settings.setdefault(name, value) != value:
                raise RecipeError(name, f"The link gives {name} twice, with different values.")
        elif name and not TRACKERS.fullmatch(name):
            unknown.setdefault(name, value)
    return settings, unknown


def without_trailing_marks(text: str) -> str:
    """A text without the punctuation, emphasis or emoji that followed it. A `%` stays."""
    return TRAILING_MARKS.sub(r"\1", text)


def _pairs(query: str) -> Iterator[tuple[str, str]]:
    for field in _fields(query):
        text = _unescaped(unquote_plus(field))
        name, _, value = field.partition("=")
        if name in TEXTS:
            yield name, _own_words(value)
        elif text.lower().startswith("seed="):  # as in the studio's address
            yield "seed", text.partition("=")[2].rstrip(SENTENCE_PUNCTUATION)
        elif not TRACKERS.fullmatch(name):  # whose value may hold anything
            # One field holds several if the query was escaped as a whole.
            for name, _, value in (inner.partition("=") for inner in _fields(_plain(text))):
                name = without_trailing_marks(name).replace(" ", "").lower()
                value = without_trailing_marks(value) or value
                yield name, unescaped(value.replace("+", " ")) if name in TEXTS else value


def _own_words(value: str) -> str:
    """Someone's words, as a link or a browser writes them. Only marks left bare are shed."""
    bare = value.replace("\\_", "_").replace("+", " ").rstrip(SENTENCE_PUNCTUATION + "*")
    for spelling in bare, unquote(bare.replace("%5C_", "_")), _unescaped(bare).replace("+", " "):
        written = without_trailing_marks(spelling)
        if "%5F" not in bare and (words := unescaped(written)) != written:
            return words
    return unquote(bare)


def _fields(query: str) -> list[str]:
    return SEPARATOR.split(ESCAPED_AMPERSAND.sub("&", query))


def _unescaped(text: str) -> str:
    for _ in range(MOST_ESCAPES):
        text = unquote(text)
    return text


def _plain(text: str) -> str:
    """A text with full-width signs as ASCII, and no invisible marks, breaks or Markdown's \\."""
    # A run of accents is sorted in quadratic time, so a zero-width space breaks a long one.
    text = re.sub(r"[^\x00-\x7f]{200}", "\\g<0>\u200b", text)
    text = ESCAPED_AMPERSAND.sub("&", unicodedata.normalize("NFKC", text))
    return "".join(c for c in text if c not in "\\\r\n" and unicodedata.category(c) != "Cf")
