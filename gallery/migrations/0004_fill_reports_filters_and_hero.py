"""Fill the new columns, and index each entry by what its recipe shows."""

from itertools import islice
from typing import Any

from django.db import migrations

from gallery.keywords import keywords_of, orientation_of
from gallery.models.landscape import title_from_seed
from gallery.words import digest_of_words, indexed_words
from generator import Recipe

BATCH = 500


def classify_and_index(apps: Any, editor: Any) -> None:
    database = editor.connection.alias
    entries = apps.get_model("gallery", "Landscape").objects.using(database)
    Term = apps.get_model("gallery", "Term")
    ids = iter(list(entries.values_list("pk", flat=True)))
    Term.objects.using(database).all().delete()
    while batch := list(entries.filter(pk__in=list(islice(ids, BATCH)))):
        terms = []
        for entry in batch:
            recipe = Recipe.from_link(entry.link)
            entries.filter(pk=entry.pk).update(
                landform=recipe.settings.get("landform", ""), orientation=orientation_of(recipe)
            )
            if entry.is_published:
                title = entry.title or title_from_seed(recipe.seed)
                words = f"{title} {entry.description} {entry.tags} {keywords_of(recipe)}"
                terms += [Term(word=w.encode(), landscape=entry) for w in indexed_words(words)]
        Term.objects.using(database).bulk_create(terms)


def copy_entries_into_reports(apps: Any, editor: Any) -> None:
    database = editor.connection.alias
    entries = apps.get_model("gallery", "Landscape").objects.using(database)
    reports = apps.get_model("gallery", "Report").objects.using(database)
    reports.filter(outcome="hidden", landscape__is_hidden=False).update(outcome="reversed")
    for entry in list(entries.filter(is_hidden=True).exclude(reports__outcome="hidden")):
        reports.create(landscape=entry, outcome="hidden", reason="other")
    for entry in list(entries.filter(reports__isnull=False).distinct()):
        seed = Recipe.from_link(entry.link).seed
        title = entry.title or title_from_seed(seed)
        reports.filter(landscape=entry).update(
            link=entry.link,
            title=title,
            description=entry.description,
            tags=entry.tags,
            seed=seed,
            owner_key=entry.keeper or (f"account {entry.owner_id}" if entry.owner_id else ""),
            words_digest=digest_of_words(f"{title} {entry.description}"),
        )


def keep_the_hero(apps: Any, editor: Any) -> None:
    """It was the entry that was featured last."""
    database = editor.connection.alias
    entries = apps.get_model("gallery", "Landscape").objects.using(database)
    public = entries.filter(is_published=True, is_held=False, is_hidden=False)
    if hero := public.filter(featured_at__isnull=False).order_by("featured_at", "pk").last():
        options = apps.get_model("gallery", "SiteOptions").objects.using(database)
        options.update_or_create(pk=1, defaults={"hero": hero})


class Migration(migrations.Migration):
    dependencies = [("gallery", "0003_reports_filters_and_hero")]

    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (classify_and_index, copy_entries_into_reports, keep_the_hero)
    ]
