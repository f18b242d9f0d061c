"""The entry point of manage.py and of the `skerry` command."""

import gc
import os
import sys

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import BaseCommand, ManagementUtility


class _Utility(ManagementUtility):
    """What is imported lives for good, so the garbage collector need never look through it."""

    def execute(self) -> None:
        gc.disable()
        super().execute()

    def fetch_command(self, subcommand: str) -> BaseCommand:
        command = super().fetch_command(subcommand)
        gc.freeze()
        gc.enable()
        return command


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "terrain_site.settings")
    try:
        if sys.argv[1:2] == ["render"]:
            # Run without the site's settings, so that it needs no data folder and makes none.
            from terrain_site.management.commands.render import Command

            settings.configure()
            Command().run_from_argv(sys.argv)
        else:
            import terrain_site.settings  # noqa: F401  (Django would bury a bad setting's message)

            _Utility().execute()
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
