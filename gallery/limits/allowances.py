"""Hourly allowances. They are kept in the database, so that they hold across web processes."""

import math
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import timedelta
from typing import Literal

from django.conf import settings
from django.db import connection, transaction
from django.http import HttpRequest
from django.utils import timezone

from gallery.limits.requesters import Requester
from gallery.models.charge import Charge
from gallery.refusals import Refusal

WINDOW = timedelta(hours=1)

Action = Literal[
    "work",
    "link-work",
    "publish",
    "report",
    "sign-up",
    "sign-in",
    "mail",
    "edit",
    "upload",
    "short-link",
]
PHRASES: dict[Action, str] = {
    "work": "asked for a great many landscapes",
    "link-work": "opened a great many new links",
    "publish": "published a great deal",
    "report": "sent many reports",
    "sign-up": "made several accounts",
    "sign-in": "tried to sign in many times",
    "mail": "asked for several emails",
    "edit": "made a great many changes",
    "upload": "brought a great many files",
    "short-link": "made a great many short addresses",
}


@contextmanager
def one_at_a_time(name: str) -> Iterator[None]:
    """A transaction that excludes others of this name. On SQLite, every transaction does."""
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [zlib.crc32(name.encode())])
        yield


def spend(request: HttpRequest, action: Action) -> None:
    """Count an action against whoever asks, or raise a Refusal if their hour's share is gone."""
    requester = Requester.of(request)
    with one_at_a_time(action):
        charge(requester, action, 1)


def charge(requester: Requester, action: Action, units: int) -> None:
    """Spend units of an allowance. The caller keeps other charges for this action out."""
    units = min(units, settings.HOURLY_LIMITS[action])  # or a large job could never run
    check_allowance(requester, action, units)
    Charge.objects.create(action=action, units=units, at=timezone.now(), **asdict(requester))


def check_allowance(requester: Requester, action: Action, units: int) -> None:
    now, allowance = timezone.now(), settings.HOURLY_LIMITS[action]
    recent = Charge.objects.filter(action=action, at__gt=now - WINDOW).order_by("-at")
    for theirs, limit in requester.shares(allowance):
        left = limit - units
        for at, spent in recent.filter(**theirs).values_list("at", "units"):
            left -= spent
            if left < 0:  # there is room again when this charge is an hour old
                raise Refusal(
                    f"You, or others on your network, have {PHRASES[action]} in the last hour.",
                    status=429,
                    retry_after_s=math.ceil((at + WINDOW - now).total_seconds()),
                )


def forget_old_charges() -> None:
    Charge.objects.filter(at__lte=timezone.now() - WINDOW).delete()
