from typing import Any

from django.core.management import BaseCommand, CommandError

from gallery.jobs.pruning import prune
from gallery.jobs.upload_pruning import prune_uploads


class Command(BaseCommand):
    help = "Delete old renders and uploads that no entry uses. Workers do this between jobs."

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            uploaded = [kept.stored_bytes for kept in prune_uploads()]
            sizes = [render.stored_bytes for render in prune()]
        except Exception as error:  # each back end has errors of its own
            raise CommandError(f"Pruning stopped: {error}") from error
        self.stdout.write(f"Renders pruned: {len(sizes)}, freeing {sum(sizes) / 2**20:.1f} MB.")
        if uploaded:
            freed_mb = sum(uploaded) / 2**20
            self.stdout.write(f"Uploaded files pruned: {len(uploaded)}, freeing {freed_mb:.1f} MB.")
