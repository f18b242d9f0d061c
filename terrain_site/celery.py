"""Where a worker starts: `celery --app=terrain_site.celery worker`."""

import os

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "terrain_site.settings")

from gallery.jobs.broker import app  # it reads the settings as it is imported

__all__ = ["app"]
