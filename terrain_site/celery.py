"""Where a worker starts: `celery --app=terrain_site.celery worker`."""

import gc
import os

gc.disable()  # what a worker imports lives for good; gallery.tasks turns it on again
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "terrain_site.settings")

from gallery.jobs.broker import app  # noqa: E402  (it reads the settings as it is imported)

__all__ = ["app"]
