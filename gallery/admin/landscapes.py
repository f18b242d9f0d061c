from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.helpers import ActionForm
from django.core.exceptions import BadRequest, ValidationError
from django.db import transaction
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html

from gallery.admin.merging import MergingAdmin, MergingForm
from gallery.admin.rules import DeletingSingly, NoAdding
from gallery.forms.publishing import PlainTextField
from gallery.jobs import queue
from gallery.models import Collection, Landscape, Priority, Render, Report, SiteOptions
from gallery.models.collection import LARGEST_COLLECTION
from gallery.models.landscape import HELD, PUBLIC, WORDS
from gallery.models.upload import is_public_heightmap
from gallery.services import collections, curation, heights, hero, landscapes
from gallery.services.search import matching
from gallery.templatetags.skerry import thumbnail
from generator import Recipe
from generator.recipe.catalogue import SETTINGS
from generator.recipe.landforms import LANDFORMS

Entries = QuerySet[Landscape]
OTHERS_HELD = "The same owner's other entries of that land or those words now await approval"
PERMALINK_STAYS = "Nothing links to a hidden entry, but whoever has its permalink can open that."


def picture_of(render: Render, width: int = 140) -> str:
    if not render.stored_claim or "width" not in render.facts:
        return render.get_status_display()
    return format_html(
        '<img src="{}" width="{}" alt="Its picture" loading="lazy">', thumbnail(render, 400), width
    )


def lettered_words(entry: Landscape | Report) -> str:
    """A thumbnail is too small to read them from."""
    recipe = Recipe.from_link(entry.link)
    return ", ".join(filter(None, [recipe.title, *(each.get("name") for each in recipe.places)]))


def words_of(entry: Landscape | Report) -> str:
    """All that its owner wrote, so that a curator can judge it from a list."""
    return format_html(
        '<div dir="auto"><b>{}</b></div><div dir="auto">{}</div><div dir="auto"><i>{}</i></div>'
        '<div dir="auto">{}</div><div dir="auto">{}</div>',
        entry.title or entry,
        entry.description,
        entry.tags,
        entry.credit and f"Heights: {entry.credit}",
        (lettered := lettered_words(entry)) and f"On its map: {lettered}",
    )


@transaction.atomic
def curate(
    page: admin.ModelAdmin,
    request: HttpRequest,
    entries: Iterable[Landscape],
    done: str,
    change: Callable[[Entries], object],
) -> None:
    """Change entries, and log it against each."""
    chosen = list(entries)  # now, because the change may take them out of the list's filter
    change(Landscape.objects.filter(pk__in=[entry.pk for entry in chosen]))
    for entry in chosen:
        page.log_change(request, entry, f"{done}.")
    page.message_user(request, f"{done}: {len(chosen)}.")


class StandingFilter(admin.SimpleListFilter):
    title = parameter_name = "standing"
    STANDINGS = {
        "published": ("In the gallery", PUBLIC),
        "featured": ("Featured", Q(featured_at__isnull=False)),
        "top": ("At the top of the home page", Q(pk__in=SiteOptions.objects.values("hero"))),
        "held": ("Awaiting approval", HELD),
        "hidden": ("Hidden", Q(is_hidden=True)),
        "unlisted": ("Unlisted", Q(is_published=False, is_hidden=False)),
    }

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(name, label) for name, (label, _) in self.STANDINGS.items()]

    def queryset(self, request: HttpRequest, entries: Entries) -> Entries:
        _, rows = self.STANDINGS.get(self.value() or "", ("", Q()))
        return entries.filter(rows)


class LandformFilter(admin.SimpleListFilter):
    """Django's own would offer a nameless choice, for the methods that have no landform."""

    title = parameter_name = "landform"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(name, SETTINGS["landform"].describe(name)) for name in LANDFORMS]

    def queryset(self, request: HttpRequest, entries: Entries) -> Entries:
        return entries.filter(landform=self.value()) if self.value() else entries


class WithReason(ActionForm):
    reason = PlainTextField(label="Reason for hiding:", required=False, max_length=200)


def reason_in(request: HttpRequest) -> str:
    return str(WithReason.base_fields["reason"].clean(request.POST.get("reason")))


def hide_entries(
    page: admin.ModelAdmin, request: HttpRequest, entries: Iterable[Landscape], done: str
) -> None:
    """Hide entries for the reason beside the action, and say what else follows from that."""
    reason, held = reason_in(request), curation.awaiting_approval()
    before = list(held.values_list("pk", flat=True))
    done = f"{done} ({reason})" if reason else done
    curate(page, request, entries, done, partial(curation.hide, reason=reason))
    page.message_user(request, PERMALINK_STAYS, messages.INFO)
    if others := held.exclude(pk__in=before).count():
        page.message_user(request, f"{OTHERS_HELD}: {others}.", messages.WARNING)


class ActionDetails(WithReason):
    listed_at = forms.DateTimeField(
        label="",
        required=False,
        initial=lambda: timezone.now().isoformat(),
        widget=forms.HiddenInput,
    )
    collection = forms.ModelChoiceField(Collection.objects, required=False, label="Collection:")


class LandscapeForm(MergingForm):
    is_featured = forms.BooleanField(
        label="Featured", required=False, help_text="The latest six are on the home page."
    )
    collections = forms.ModelMultipleChoiceField(
        Collection.objects,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="New ones are made under Gallery, Collections.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["is_featured"] = self.instance.is_featured
        self.initial["collections"] = list(
            Collection.objects.filter(placings__landscape=self.instance)
        )

    def clean(self) -> dict[str, Any]:
        fields, entry = super().clean(), self.instance
        is_public = fields.get("is_published") and not (fields["is_held"] or fields["is_hidden"])
        if is_public and not entry.is_public and self.changed_meanwhile.intersection(WORDS):
            raise ValidationError("Its words have changed. Open the page again to read them.")
        is_published_here = fields.get("is_published") and not entry.is_published
        if is_published_here and entry.heightmap and not is_public_heightmap(entry.heightmap):
            raise ValidationError("Its heightmap is private, so only its owner can publish it.")
        return fields

    def clean_collections(self) -> QuerySet[Collection]:
        for collection in self.cleaned_data["collections"]:
            if collection.placings.exclude(landscape=self.instance).count() >= LARGEST_COLLECTION:
                raise ValidationError(
                    f"“{collection}” has {LARGEST_COLLECTION} landscapes already."
                )
        return self.cleaned_data["collections"]


@admin.register(Landscape)
class LandscapeAdmin(NoAdding, DeletingSingly, MergingAdmin):
    form = LandscapeForm
    exclude = ["featured_at"]
    list_display = [
        "picture",
        "words",
        "owner",
        "method",
        "view",
        "standing",
        "featured",
        "like_count",
        "created_at",
    ]
    list_display_links = ["picture", "words"]
    list_filter = [StandingFilter, "is_example", LandformFilter, "method", "view", "orientation"]
    list_select_related = ["render", "owner"]
    search_fields = [*WORDS, "link", "=slug", "=owner__username"]
    readonly_fields = [
        "picture",
        "on_its_map",
        "permalink",
        "owner",
        "like_count",
        "created_at",
        "published_at",
    ]
    actions = ["approve", "feature", "unfeature", "lead", "hide", "unhide", "collect", "rerender"]
    action_form = ActionDetails

    def get_view_on_site_url(self, obj: Landscape | None = None) -> str | None:
        return super().get_view_on_site_url(obj) if obj and obj.is_public else None

    def get_fields(self, request: HttpRequest, obj: Landscape | None = None) -> Any:
        fields = sorted(super().get_fields(request, obj), key=lambda name: name != "picture")
        return [f for f in fields if f != "collections" or self.has_collect_permission(request)]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name in (*WORDS, "hidden_reason"):
            kwargs["form_class"] = PlainTextField
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def get_search_results(
        self, request: HttpRequest, entries: Entries, search_term: str
    ) -> tuple[Entries, bool]:
        """Add what the gallery's search would find, which knows case in every script."""
        if request.GET.get("field_name") == "landscape":  # a collection's picker
            entries = entries.filter(PUBLIC).order_by("-published_at")
        found, may_repeat = super().get_search_results(request, entries, search_term)
        with suppress(BadRequest):
            found |= matching(entries, search_term)
        return found, may_repeat

    def save_model(self, request: HttpRequest, obj: Landscape, form: Any, change: bool) -> None:
        row = Landscape.objects.filter(pk=obj.pk)
        if not obj.is_public:
            heights.keep_open(row.all(), only_for_others=True)
        if set(WORDS).intersection(form.changed_data):
            obj.worded_at = timezone.now()
        obj.is_featured = form.cleaned_data["is_featured"]
        obj.save()
        if "is_hidden" in form.changed_data:
            (curation.hide if obj.is_hidden else curation.show_again)(row)
        if not obj.is_held:
            curation.approve(row)
        if self.has_collect_permission(request):
            collections.place(obj, form.cleaned_data["collections"])

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """List only the entries: their likes and index lines would bury them."""
        return [str(entry) for entry in objs], {"landscapes": len(objs)}, set(), []

    def delete_model(self, request: HttpRequest, obj: Landscape) -> None:
        landscapes.delete(obj, by_curator=True)

    def picture(self, entry: Landscape) -> str:
        return picture_of(entry.render)

    def on_its_map(self, entry: Landscape) -> str:
        return lettered_words(entry)

    def words(self, entry: Landscape) -> str:
        if entry.is_held and curation.resembles_hidden_entry(entry):
            return format_html(
                "{}<p class='errornote'>Like an entry that was hidden.</p>", words_of(entry)
            )
        return words_of(entry)

    @admin.display(boolean=True, ordering="featured_at")
    def featured(self, entry: Landscape) -> bool:
        return entry.is_featured

    def permalink(self, entry: Landscape) -> str:
        return format_html('<a href="{0}">{0}</a>', entry.link)

    @admin.action(description="Approve", permissions=["change"])
    def approve(self, request: HttpRequest, entries: Entries) -> None:
        """Approve only words that the curator read, which an owner may since have changed."""
        field = ActionDetails.base_fields["listed_at"]
        listed_at = field.clean(request.POST.get("listed_at")) or timezone.now()
        held = entries.filter(HELD)
        curate(self, request, held.filter(worded_at__lte=listed_at), "Approved", curation.approve)
        if left := held.count():
            message = f"Still held, because their words changed while you were reading: {left}."
            self.message_user(request, message, messages.WARNING)

    @admin.action(description="Feature", permissions=["change"])
    def feature(self, request: HttpRequest, entries: Entries) -> None:
        curate(self, request, entries, "Featured", _setting(featured_at=timezone.now()))
        if unseen := sum(not (e.is_public and e.render.stored_claim) for e in entries):
            message = f"Not shown until they are in the gallery with a picture: {unseen}."
            self.message_user(request, message, messages.WARNING)

    @admin.action(description="Stop featuring", permissions=["change"])
    def unfeature(self, request: HttpRequest, entries: Entries) -> None:
        curate(self, request, entries, "No longer featured", curation.stop_featuring)

    @admin.action(description="Put at the top of the home page", permissions=["change"])
    def lead(self, request: HttpRequest, entries: Entries) -> None:
        if len(entries) == 1 and entries[0].is_public and hero.suits_hero(entries[0]):
            curate(self, request, entries, "Put at the top", lambda _: hero.choose_hero(entries[0]))
        else:
            message = (
                "Choose one entry that is in the gallery and awaits no approval, "
                "with a wide picture of at least "
                f"{hero.LEAST_WIDTH_PX} pixels. It cannot be an imported one."
            )
            self.message_user(request, message, messages.ERROR)

    @admin.action(description="Hide", permissions=["change"])
    def hide(self, request: HttpRequest, entries: Entries) -> None:
        hide_entries(self, request, entries, "Hidden")

    @admin.action(description="Show again", permissions=["change"])
    def unhide(self, request: HttpRequest, entries: Entries) -> None:
        curate(self, request, entries, "Shown again", curation.show_again)

    def has_collect_permission(self, request: HttpRequest) -> bool:
        return request.user.has_perm("gallery.change_collection")

    @admin.action(description="Add to the collection", permissions=["collect"])
    def collect(self, request: HttpRequest, entries: Entries) -> None:
        if not (chosen := request.POST.get("collection")):
            self.message_user(request, "Choose a collection beside the action.", messages.ERROR)
            return
        collection = Collection.objects.get(pk=chosen)
        try:
            added = collections.append(collection, entries)
        except ValidationError as error:
            self.message_user(request, error.message, messages.ERROR)
            return
        for entry in added:
            self.log_change(request, collection, f"Added “{entry}”.")
        self.message_user(request, f"Added to {collection}: {len(added)}.")

    @admin.action(description="Render again", permissions=["change"])
    def rerender(self, request: HttpRequest, entries: Entries) -> None:
        queue.requeue(Render.objects.filter(pk__in=entries.values("render")), Priority.BACKGROUND)
        curate(self, request, entries, "Queued to render again", _setting(is_cancelled=False))


def _setting(**fields: object) -> Callable[[Entries], int]:
    return lambda entries: entries.update(**fields)
