from django.core.management import call_command

from gallery.models import Landscape, Priority
from gallery.services.examples import add_examples
from generator import PRESETS


def test_a_first_start_queues_every_preset_as_an_example_behind_visitors():
    add_examples()
    entries = Landscape.objects.filter(is_example=True, is_published=True)
    assert {entry.recipe for entry in entries} == set(PRESETS.values())
    assert {entry.render.priority for entry in entries} == {Priority.BACKGROUND}


def test_an_older_site_gets_only_the_examples_that_it_lacks_and_keeps_its_front_page():
    add_examples()
    Landscape.objects.filter(method="earthlike").delete()
    featured = set(Landscape.objects.exclude(featured_at=None))
    call_command("add_examples")
    assert sorted(entry.link for entry in Landscape.objects.all()) == sorted(
        recipe.link for recipe in PRESETS.values()
    )
    assert set(Landscape.objects.exclude(featured_at=None)) == featured


def test_deleted_examples_stay_gone():
    add_examples()
    Landscape.objects.all().delete()
    add_examples()
    assert not Landscape.objects.exists()
