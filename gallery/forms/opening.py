"""Open: a pasted link, or a file that was downloaded earlier."""

from typing import Any

from django import forms
from django.conf import settings
from django.core.files.uploadedfile import UploadedFile

from gallery.forms import problem_in
from gallery.models import Landscape
from gallery.services.addresses import draft_at, route_of
from gallery.services.short_links import link_behind
from gallery.visitors import Visitor
from generator import Recipe, RecipeError
from generator.exports.reading import read_recipe
from generator.recipe.draft import Draft
from generator.recipe.links import LONGEST_LINK

ENVELOPE_BYTES = 2**16  # room in the request's body for the form's other fields
WRAPPING = " \t\r\n<>\"'“”‘’(["


class OpenForm(forms.Form):
    link = forms.CharField(required=False, max_length=LONGEST_LINK)
    file = forms.FileField(required=False, allow_empty_file=True)

    def __init__(self, visitor: Visitor, *args: Any) -> None:
        super().__init__(*args)
        self.visitor = visitor

    @property
    def largest_bytes(self) -> int:
        return settings.MAX_BODY_BYTES - ENVELOPE_BYTES

    @property
    def largest_mb(self) -> int:
        return settings.MAX_BODY_BYTES // 2**20

    @property
    def too_large(self) -> str:
        return (
            f"This file is over the limit of {self.largest_mb} MB. "
            "Open the landscape's recipe.json or its JPEG instead."
        )

    @property
    def problem(self) -> str:
        return problem_in(self)

    def clean(self) -> dict[str, Any]:
        file, link = self.cleaned_data.get("file"), self.cleaned_data.get("link")
        try:
            if file is not None:
                self.draft = Draft.of(self._from_file(file))
            elif link:
                self.draft = _from_address(link.strip(WRAPPING), self.visitor)
            elif not self.errors:
                raise forms.ValidationError("Paste a link, or choose a file.")
        except RecipeError as error:
            raise forms.ValidationError(error.message) from error
        return self.cleaned_data

    def _from_file(self, file: UploadedFile) -> Recipe:
        if (file.size or 0) > self.largest_bytes:
            raise forms.ValidationError(self.too_large)
        return read_recipe(file.read())


def _from_address(address: str, visitor: Visitor) -> Draft:
    """People copy whatever is in the address bar: an entry's page or the studio's, too."""
    route = route_of(address)
    if route and route.url_name == "short-link":
        if not (link := link_behind(route.kwargs["code"], visitor)):
            raise RecipeError("link", "This site has no such short address. Paste its permalink.")
        return Draft.from_link(link)
    if not (route and route.url_name in ("landscape", "embed-entry")):
        return draft_at(address)
    entry = Landscape.objects.filter(slug=route.kwargs["slug"]).first()
    if not (entry and visitor.may_follow(entry)):
        raise RecipeError("link", "This site has no such entry. Paste its permalink instead.")
    return visitor.draft_of(entry)
