"""Reports, and what curators do about entries."""

from django.db import transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from gallery.models import Landscape, Report, SiteOptions
from gallery.models.landscape import HELD, PUBLIC
from gallery.models.report import Outcome, Reason
from gallery.services import heights
from gallery.visitors import Visitor
from gallery.words import digest_of_words
from generator import Recipe

TELLING_LENGTH = 40  # characters of a description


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


def _is_alike(entry: Landscape, report: Report) -> bool:
    """Whether an entry has the reported words, or shows the reported land in any view."""
    copy, land = _copy_of(entry), Recipe.from_link(report.link).settings
    return (
        report.seed == copy["seed"]
        or report.words_digest == copy["words_digest"]
        or any(
            name in entry.recipe.changed and land.get(name) == entry.recipe.changed[name]
            for name in ("heightmap", "sketch")
        )
    )


def _reports_on_its_like(entry: Landscape, reports: QuerySet[Report]) -> list[Report]:
    """The reports on the same owner's similar entries. Anyone may come upon the same seed."""
    own = reports.filter(owner_key=entry.owner_key).exclude(owner_key="")
    return [report for report in own if _is_alike(entry, report)]


def resembles_hidden_entry(entry: Landscape) -> bool:
    """A long text, word for word, is no chance likeness, whoever publishes it."""
    upheld = Report.objects.filter(outcome=Outcome.HIDDEN)
    copies = upheld.filter(words_digest=_copy_of(entry)["words_digest"])
    is_copy = len(entry.description) >= TELLING_LENGTH and copies.exists()
    return is_copy or bool(_reports_on_its_like(entry, upheld))


def is_singled_out(entry: Landscape) -> bool:
    """Whether a curator has put it on the home page, and so vouched for its words."""
    return entry.is_featured or SiteOptions.objects.filter(hero=entry).exists()


def stop_featuring(entries: QuerySet[Landscape]) -> None:
    SiteOptions.objects.filter(hero__in=entries).update(hero=None)
    entries.update(featured_at=None)


def inherit_reports(entry: Landscape) -> None:
    """Give an entry the open reports on its like that was deleted before a curator came to it."""
    for left in _reports_on_its_like(entry, open_reports().filter(landscape=None)):
        if not entry.reports.filter(outcome=Outcome.OPEN, reporter=left.reporter).exists():
            Report.objects.filter(pk=left.pk).update(landscape=entry)


def open_reports() -> QuerySet[Report]:
    return Report.objects.filter(outcome=Outcome.OPEN)


def awaiting_approval() -> QuerySet[Landscape]:
    return Landscape.objects.filter(HELD)


@transaction.atomic
def hide(entries: QuerySet[Landscape], reason: str = "") -> None:
    """Hide entries. Each is left with a report on its words as they stand, which outlasts it.

    Its owner's other entries of the same land or words go back for approval.
    """
    chosen = list(entries)
    heights.keep_open(chosen, only_for_others=True)
    entries.update(is_hidden=True, hidden_reason=reason or F("hidden_reason"))
    for entry in chosen:
        entry.reports.filter(outcome=Outcome.OPEN).update(outcome=Outcome.HIDDEN)
        copy = _copy_of(entry)
        if not entry.reports.filter(outcome=Outcome.HIDDEN, **copy).exists():
            entry.reports.create(outcome=Outcome.HIDDEN, reason=Reason.OTHER, note=reason, **copy)
        upheld = entry.reports.filter(outcome=Outcome.HIDDEN)
        own = Landscape.objects.filter(PUBLIC, owner=entry.owner_id, keeper=entry.keeper)
        alike = [other for other in own if _reports_on_its_like(other, upheld)]
        heights.keep_open(alike, only_for_others=True)
        own.filter(pk__in=[other.pk for other in alike]).update(is_held=True)


@transaction.atomic
def show_again(entries: QuerySet[Landscape]) -> None:
    upheld = Report.objects.filter(landscape__in=entries, outcome=Outcome.HIDDEN)
    upheld.update(outcome=Outcome.REVERSED)
    entries.update(is_hidden=False, hidden_reason="")


def approve(entries: QuerySet[Landscape]) -> None:
    """A new entry is dated by its approval, so that it arrives at the top of the gallery."""
    entries.filter(is_published=True).update(
        is_held=False, published_at=Coalesce("published_at", timezone.now())
    )
    imported = entries.filter(PUBLIC).exclude(heightmap="")
    for name in set(imported.values_list("heightmap", flat=True)):
        heights.restore_entries(name)
