import io
import json
import shutil
import sqlite3
from contextlib import closing

from django.core.management import call_command

from tests.support.releases import RELEASES
from tests.support.servers import run_command

AFTER_THE_UPGRADE = """
import json
from gallery.models import Landscape, SiteOptions
from gallery.services.browsing import browse
from gallery.services.curation import resembles_hidden_entry

hidden = Landscape.objects.get(is_hidden=True)
Landscape.objects.filter(pk=hidden.pk).delete()
print(json.dumps({
    "found": [str(entry) for entry in browse(q="north diamond map", orientation="square").entries],
    "hero": str(SiteOptions.current().hero),
    "reported": [report.title for report in SiteOptions.current().hero.reports.all()],
    "stays hidden": resembles_hidden_entry(hidden),
}))
"""


def test_the_migrations_match_the_models():
    out = io.StringIO()
    call_command("makemigrations", dry_run=True, stdout=out)
    assert "No changes detected" in out.getvalue()


def test_the_first_releases_entries_gain_filters_keywords_and_lasting_reports(tmp_path):
    data = shutil.copytree(RELEASES[0] / "data", tmp_path / "data")
    with closing(sqlite3.connect(data / "skerry.sqlite3")) as database, database:
        database.execute("UPDATE gallery_landscape SET featured_at = published_at")
        database.execute("UPDATE gallery_landscape SET is_hidden = 1 WHERE view = 'clouds'")
    assert run_command("migrate", data=data).returncode == 0
    result = run_command("shell", "-v0", "-c", AFTER_THE_UPGRADE, data=data)
    expected = {"found": ["Þúla"], "hero": "Þúla", "reported": ["Þúla"], "stays hidden": True}
    assert json.loads(result.stdout) == expected
