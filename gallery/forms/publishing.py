import re

from django import forms

MOST_TAGS, LONGEST_TAG = 10, 30
# Control characters have no place in XML feeds, and the bidirectional overrides would turn the
# page's own words round.
UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u202a-\u202e\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return UNPRINTABLE.sub("", text)


class PlainTextField(forms.CharField):
    def to_python(self, value: object) -> str:
        text = printable((super().to_python(value) or "").replace("\r\n", "\n")).strip()
        return text if isinstance(self.widget, forms.Textarea) else " ".join(text.split())

    def widget_attrs(self, widget: forms.Widget) -> dict[str, str]:
        return {**super().widget_attrs(widget), "dir": "auto"}


class PublishForm(forms.Form):
    title = PlainTextField(max_length=100)
    description = PlainTextField(
        max_length=2000, required=False, widget=forms.Textarea({"rows": 3})
    )
    tags = PlainTextField(
        max_length=400, required=False, help_text="Up to ten, separated by commas."
    )

    def clean_tags(self) -> str:
        typed = re.split(r"[,;،、，#]", self.cleaned_data["tags"].lower())
        tags = list(dict.fromkeys(tag for tag in map(str.strip, typed) if tag))
        if len(tags) > MOST_TAGS:
            raise forms.ValidationError(f"Use at most {MOST_TAGS} tags; there are {len(tags)}.")
        if any(len(tag) > LONGEST_TAG for tag in tags):
            raise forms.ValidationError(f"A tag can have at most {LONGEST_TAG} characters.")
        return ", ".join(tags)


class ImportedPublishForm(PublishForm):
    credit = PlainTextField(
        max_length=200,
        help_text="Who made the heightmap, and on what terms. “My own work” will do.",
        error_messages={"required": "Say where the heightmap came from."},
    )
