"""Finding entries by the words of their titles, descriptions and tags."""

from django.core.exceptions import BadRequest
from django.db.models import Exists, OuterRef, QuerySet

from gallery.models import Landscape, Term
from gallery.words import query_words

LONGEST_QUERY, MOST_WORDS = 200, 12
COMMON = 1000  # lines of the index, from which a word is soon met by walking the gallery


def matching(entries: QuerySet[Landscape], query: str) -> QuerySet[Landscape]:
    """The entries in which every word of the query begins a word."""
    if len(query) > LONGEST_QUERY:
        raise BadRequest(f"A search can have at most {LONGEST_QUERY} characters.")
    # Of a pasted sentence, the longest words say enough. They are also likeliest to be rare.
    words = sorted(query_words(query), key=len, reverse=True)[:MOST_WORDS]
    if not words:
        return entries.none()
    lines = [Term.objects.beginning(word) for word in words]
    # Starting from a rare word reads only its entries; from a common one it would sort thousands.
    for found in lines:
        if not found[COMMON:].exists():
            entries = entries.filter(pk__in=found.values("landscape"))
            break
    return entries.filter(*(Exists(found.filter(landscape=OuterRef("pk"))) for found in lines))
