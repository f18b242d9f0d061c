"""Finding entries by their words, through the database's full-text index."""

from django.core.exceptions import BadRequest
from django.db import connection
from django.db.models import F, QuerySet
from django.db.models.expressions import RawSQL

from gallery.models import Landscape
from gallery.words import query_words, stem_of

LONGEST_QUERY, MOST_WORDS = 200, 12
COMMON_ENTRIES = 2000
STOP_WORDS = {
    "a", "above", "across", "an", "and", "at", "behind", "below", "beside", "by", "for", "from",
    "in", "into", "near", "of", "on", "or", "over", "the", "through", "to", "under", "with",
}  # fmt: skip
# For each database: the query, and how it writes a prefix, a whole word, "or" and "and".
DIALECTS = {
    "sqlite": (
        "SELECT rowid FROM gallery_search WHERE gallery_search MATCH %s",
        *('"{}"*', '"{}"', " OR ", " AND "),
    ),
    "postgresql": (
        "SELECT landscape_id FROM gallery_searchtext "
        "WHERE array_to_tsvector(string_to_array(words, ' ')) @@ %s::tsquery",
        *("'{}':*", "'{}'", " | ", " & "),
    ),
}


def _other_forms(word: str) -> list[str]:
    """A word's stem, and the nouns it may come from: snowy and foggy give snow and fog."""
    forms = [stem_of(word)]
    if len(root := word.removesuffix("y")) > 1 and root != word:
        forms += [f"{root}e", root[:-1] if root[-1] == root[-2] != "l" else root]
    return forms


def matching(entries: QuerySet[Landscape], query: str) -> QuerySet[Landscape]:
    """The entries in which every word of the query begins a word, or is a form of one."""
    if len(query) > LONGEST_QUERY:
        raise BadRequest(f"A search can have at most {LONGEST_QUERY} characters.")
    typed = query_words(query)
    # Of a pasted sentence, the longest words say enough.
    words = sorted([w for w in typed if w not in STOP_WORDS] or typed, key=len)[-MOST_WORDS:]
    if not words:
        return entries.none()
    sql, prefix, whole, either, both = DIALECTS[connection.vendor]
    # No word holds a quotation mark, so none can end its own quotes.
    choices = (either.join([prefix.format(w), *map(whole.format, _other_forms(w))]) for w in words)
    found = RawSQL(sql, wanted := [both.join(f"({each})" for each in choices)])
    with connection.cursor() as cursor:
        cursor.execute(f"{sql} LIMIT 1 OFFSET {COMMON_ENTRIES}", wanted)
        if not cursor.fetchone():
            return entries.filter(pk__in=found)
    # With the key hidden in a sum, the database walks the listing's order until a page is full,
    # and does not sort every match.
    return entries.alias(number=F("pk") + 0).filter(number__in=found)
