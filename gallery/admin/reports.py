from collections.abc import Iterator
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from gallery.admin.landscapes import (
    WithReason,
    hide_entries,
    picture_of,
    words_of,
)
from gallery.admin.rules import NoAdding
from gallery.models import Landscape, Report
from gallery.models.report import Outcome


def _linked(entry: Landscape, content: str) -> str:
    address = reverse("admin:gallery_landscape_change", args=[entry.pk])
    return format_html('<a href="{}">{}</a>', address, content)


class OutcomeFilter(admin.SimpleListFilter):
    """With nothing chosen it shows the open reports, which makes the list a queue."""

    title = parameter_name = "outcome"

    def value(self) -> str:
        return super().value() or Outcome.OPEN

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return Outcome.choices

    def choices(self, changelist: Any) -> Iterator[Any]:
        _all, *outcomes = super().choices(changelist)
        yield from outcomes

    def queryset(self, request: HttpRequest, reports: QuerySet[Report]) -> QuerySet[Report]:
        return reports.filter(outcome=self.value())


@admin.register(Report)
class ReportAdmin(NoAdding):
    list_display = ["picture", "entry", "reason", "note", "created_at"]
    list_display_links = None
    list_filter = [OutcomeFilter, "reason"]
    list_select_related = ["landscape__render"]
    readonly_fields = ["entry", "reason", "note", "created_at", "outcome"]
    ordering = ["created_at"]
    exclude = ["landscape"]
    actions = ["hide", "dismiss"]
    action_form = WithReason

    def has_hide_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("gallery.change_landscape")

    def picture(self, report: Report) -> str:
        if not report.landscape:
            return format_html('Deleted. <a href="{}">See its land</a>', report.link)
        return _linked(report.landscape, picture_of(report.landscape.render))

    def entry(self, report: Report) -> str:
        """The entry's words as they stand, and as they were reported if that differs."""
        if not (entry := report.landscape):
            return words_of(report)
        if report.title and words_of(report) != words_of(entry):
            now = _linked(entry, words_of(entry))
            return format_html("{}<p>When it was reported:</p>{}", now, words_of(report))
        return _linked(entry, words_of(entry))

    @admin.action(description="Hide the reported entries", permissions=["hide"])
    def hide(self, request: HttpRequest, reports: QuerySet[Report]) -> None:
        chosen = list(reports)
        for report in chosen:
            if not report.landscape:
                self.log_change(request, report, "Upheld, though its entry is deleted.")
        entries = Landscape.objects.filter(pk__in=[report.landscape_id or 0 for report in chosen])
        hide_entries(self, request, entries, "Hidden after a report")
        Report.objects.filter(pk__in=[each.pk for each in chosen]).update(outcome=Outcome.HIDDEN)

    @admin.action(description="Dismiss", permissions=["change"])
    def dismiss(self, request: HttpRequest, reports: QuerySet[Report]) -> None:
        for report in reports:
            self.log_change(request, report, "Dismissed.")
        self.message_user(request, f"Dismissed: {reports.update(outcome=Outcome.DISMISSED)}.")
