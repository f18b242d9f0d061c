from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from terrain_site import environment
from terrain_site.backups.restoring import has_anything_to_lose, open_backup, restore
from terrain_site.launcher.database import migrate


class Command(BaseCommand):
    help = "Make the site what it was when a backup was written. The site may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("path", type=Path, help="a zip that `backup` wrote")
        parser.add_argument(
            "--replace", action="store_true", help="discard the accounts and entries now here"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with open_backup(options["path"]) as archive:
            migrate(self.stdout.write)
            if has_anything_to_lose() and not options["replace"]:
                raise CommandError(
                    "This site has accounts or landscapes of its own, or uploads. Back them up if "
                    "you want them, then add --replace."
                )
            count = restore(archive)
        self.stdout.write(f"Restored the database and {count} files.")
        if environment.secret_key(settings.DATA_DIR) != settings.SECRET_KEY:
            self.stdout.write(
                "If Skerry is running, restart it to take up the restored secret key."
            )
