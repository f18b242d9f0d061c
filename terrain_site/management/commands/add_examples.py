from typing import Any

from django.core.management import BaseCommand

from gallery.services.examples import add_missing_examples
from terrain_site.launcher.database import migrate


class Command(BaseCommand):
    help = "Publish each preset that the gallery has no example of, as after an upgrade."

    def handle(self, *args: Any, **options: Any) -> None:
        migrate(self.stdout.write)
        self.stdout.write(f"Examples added: {len(add_missing_examples())}.")
