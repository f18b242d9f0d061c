"""Reports, and what curators do about entries."""

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from gallery.models import Landscape, Placing, Report
from gallery.models.landscape import HELD
from gallery.models.report import Outcome, Reason
from gallery.visitors import Visitor
from gallery.words import digest_of_words


def _copy_of(entry: Landscape) -> dict[str, str]:
    return {
        "link": entry.link,
        "title": str(entry),
        "description": entry.description,
        "tags": entry.tags,
        "credit": entry.credit,
        "seed": entry.recipe.seed,
        "owner_key": entry.owner_key,
        "words_digest": digest_of_words(f"{entry} {entry.description}"),
    }


def report(entry: Landscape, visitor: Visitor, reason: str, note: str) -> None:
    """Reporting again replaces one's open report, so that one voice is counted once."""
    details = {"reason": reason, "note": note, **_copy_of(entry)}
    entry.reports.update_or_create(reporter=visitor.keeper, outcome=Outcome.OPEN, defaults=details)


def reports_on_similar(entry: Landscape, keeper: str = "") -> QuerySet[Report]:
    """Reports on entries with its words, or with its seed and either its title or owner.

    `keeper` is the owner's browser, which may have held the earlier entry before a sign-up.
    """
    copy = _copy_of(entry)
    is_theirs = Q(owner_key__in=filter(None, [entry.owner_key, keeper]))
    has_its_seed = Q(is_theirs | Q(title__iexact=copy["title"]), seed=copy["seed"])
    return Report.objects.filter(has_its_seed | Q(words_digest=copy["words_digest"]))


def resembles_hidden_entry(entry: Landscape, keeper: str = "") -> bool:
    return reports_on_similar(entry, keeper).filter(outcome=Outcome.HIDDEN).exists()


def inherit_reports(entry: Landscape, keeper: str = "") -> None:
    """Give it the open reports on its like that was deleted before a curator came to it."""
    for left in reports_on_similar(entry, keeper).filter(outcome=Outcome.OPEN, landscape=None):
        if not entry.reports.filter(outcome=Outcome.OPEN, reporter=left.reporter).exists():
            Report.objects.filter(pk=left.pk).update(landscape=entry)


def open_reports() -> QuerySet[Report]:
    return Report.objects.filter(outcome=Outcome.OPEN)


def awaiting_approval() -> QuerySet[Landscape]:
    return Landscape.objects.filter(HELD)


@transaction.atomic
def hide(entries: QuerySet[Landscape], reason: str = "") -> None:
    """Each is left with a report on its words as they stand, which outlasts it."""
    chosen = list(entries)
    entries.update(is_hidden=True, hidden_reason=reason or F("hidden_reason"))
    for entry in chosen:
        entry.reports.filter(outcome=Outcome.OPEN).update(outcome=Outcome.HIDDEN)
        copy = _copy_of(entry)
        if not entry.reports.filter(outcome=Outcome.HIDDEN, **copy).exists():
            entry.reports.create(outcome=Outcome.HIDDEN, reason=Reason.OTHER, note=reason, **copy)


@transaction.atomic
def show_again(entries: QuerySet[Landscape]) -> None:
    upheld = Report.objects.filter(landscape__in=entries, outcome=Outcome.HIDDEN)
    upheld.update(outcome=Outcome.REVERSED)
    entries.update(is_hidden=False, hidden_reason="")


@transaction.atomic
def withhold(entries: QuerySet[Landscape]) -> None:
    """They lose their featured places and collections, and need approval to be published again."""
    Placing.objects.filter(landscape__in=entries).delete()
    entries.update(is_held=True, featured_at=None)


def approve(entries: QuerySet[Landscape]) -> None:
    """A new entry is dated by its approval, so that it arrives at the top of the gallery."""
    entries.filter(is_published=True).update(
        is_held=False, published_at=Coalesce("published_at", timezone.now())
    )
