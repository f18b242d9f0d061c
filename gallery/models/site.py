from typing import NamedTuple

from django.db import models


class Licence(NamedTuple):
    name: str
    url: str
    meaning: str


COMMONS = "https://creativecommons.org"
LICENCES = {
    "CC0-1.0": Licence(
        "CC0 1.0",
        f"{COMMONS}/publicdomain/zero/1.0/",
        "Use them for anything, with no need to ask or give credit.",
    ),
    "CC-BY-4.0": Licence(
        "CC BY 4.0", f"{COMMONS}/licenses/by/4.0/", "Use them for anything, and give credit."
    ),
    "CC-BY-SA-4.0": Licence(
        "CC BY-SA 4.0",
        f"{COMMONS}/licenses/by-sa/4.0/",
        "Use them for anything, give credit, and share your changes on the same terms.",
    ),
    "CC-BY-NC-4.0": Licence(
        "CC BY-NC 4.0",
        f"{COMMONS}/licenses/by-nc/4.0/",
        "Use them for anything that is not commercial, and give credit.",
    ),
}


class SiteOptions(models.Model):
    """The single row of things that belong to the site as a whole."""

    has_examples = models.BooleanField(default=False, editable=False)
    hero = models.ForeignKey(
        "Landscape", models.SET_NULL, null=True, related_name="+", editable=False
    )

    allows_sign_up = models.BooleanField(
        "registration is open", default=True, help_text="Existing accounts work either way."
    )
    needs_approval = models.BooleanField(
        "hold new entries for approval",
        default=False,
        help_text="An approved entry is held again when its title, description or tags change.",
    )

    operator = models.CharField("run by", max_length=200, blank=True)
    contact = models.EmailField("contact address", blank=True)
    introduction = models.TextField(blank=True, help_text="Plain text. Addresses become links.")
    privacy = models.TextField(
        "more on privacy",
        blank=True,
        help_text="Follows the list of what Skerry stores: your logs, backups and host, say.",
    )
    licence = models.CharField(
        "licence of the landscapes",
        max_length=32,
        choices=[(key, licence.name) for key, licence in LICENCES.items()],
        default="CC0-1.0",
    )

    class Meta:
        verbose_name = verbose_name_plural = "site options"

    def __str__(self) -> str:
        return "Site options"

    @classmethod
    def current(cls) -> "SiteOptions":
        return cls.objects.filter(pk=1).first() or cls(pk=1)

    @property
    def licence_terms(self) -> Licence:
        return LICENCES[self.licence]
