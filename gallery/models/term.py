from typing import TYPE_CHECKING, Self

from django.db import models

from gallery.keywords import keywords_of
from gallery.words import indexed_words

if TYPE_CHECKING:
    from gallery.models.landscape import Landscape


class TermQuerySet(models.QuerySet["Term"]):
    def beginning(self, word: str) -> Self:
        start = word.encode()
        return self.filter(word__gte=start, word__lt=start + b"\xff")  # never a byte of UTF-8


class Term(models.Model):
    """A line of the search index: this entry has this word."""

    # Bytes, which every database sorts alike, so that the words with one beginning are a range.
    word = models.BinaryField()
    landscape = models.ForeignKey("Landscape", models.CASCADE, related_name="terms", db_index=False)

    objects = TermQuerySet.as_manager()

    class Meta:
        indexes = [
            models.Index(fields=["word", "landscape"], name="entries_with_word"),
            models.Index(fields=["landscape", "word"], name="words_of_entry"),
        ]

    def __str__(self) -> str:
        return bytes(self.word).decode()

    @staticmethod
    def words_of(entry: "Landscape") -> set[str]:
        words = (
            f"{entry} {entry.description} {entry.tags} {entry.credit} {keywords_of(entry.recipe)}"
        )
        return indexed_words(words)

    @classmethod
    def all_for(cls, entry: "Landscape") -> list["Term"]:
        return [cls(word=word.encode(), landscape=entry) for word in cls.words_of(entry)]
