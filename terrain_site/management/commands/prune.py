from typing import Any

from django.core.management import BaseCommand, CommandError

from gallery.jobs.pruning import prune


class Command(BaseCommand):
    help = "Delete old renders that no entry points to. Workers also do this between jobs."

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            sizes = [render.stored_bytes for render in prune()]
        except Exception as error:  # each back end has errors of its own
            raise CommandError(f"Pruning stopped: {error}") from error
        self.stdout.write(f"Renders pruned: {len(sizes)}, freeing {sum(sizes) / 2**20:.1f} MB.")
