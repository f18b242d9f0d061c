"""Reading the operator's environment, with errors that say how to mend it."""

import ipaddress
import os
import secrets
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
import platformdirs
from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock

from terrain_site import service_urls

PACKAGE = Path(__file__).resolve().parent
IS_CHECKOUT = not (PACKAGE / "templates").is_dir()
ASSETS = PACKAGE.parent if IS_CHECKOUT else PACKAGE
NAMES_READ = {"SKERRY_SECRET_KEY"}


def text(name: str, default: str = "") -> str:
    NAMES_READ.add(name)
    return os.environ.get(name, "").strip() or default


def whole_number(name: str, default: int, least: int = 0) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < least:
        raise ImproperlyConfigured(f"{name} must be a whole number from {least} up, not {value!r}.")
    return int(value)


def switch(name: str, default: bool) -> bool:
    value = text(name, "on" if default else "off").lower()
    if value not in ("on", "1", "true", "yes", "off", "0", "false", "no"):
        raise ImproperlyConfigured(f"{name} must be on or off, not {value!r}.")
    return value in ("on", "1", "true", "yes")


def choice(name: str, *options: str) -> str:
    """One of the options, by default the first."""
    value = text(name, options[0]).lower()
    if value not in options:
        raise ImproperlyConfigured(f"{name} must be one of {', '.join(options)}, not {value!r}.")
    return value


def _require(module: str, extra: str, name: str) -> None:
    if not find_spec(module):
        raise ImproperlyConfigured(
            f"{name} needs the {extra} extra. Start with ./run, which installs it, or run "
            f'pip install ".[{extra}]" in the source folder.'
        )


def address(name: str, schemes: tuple[str, ...], example: str) -> str:
    """A URL, or nothing. The value is not repeated in the error: it may hold a password."""
    value = text(name)
    try:
        parts = urlsplit(value)
        sound = parts.scheme in schemes and parts.port != 0
    except ValueError:
        sound = False
    if value and not sound:
        raise ImproperlyConfigured(f"{name} must be an address like {example}.")
    return value


def networks(name: str) -> list[ipaddress.IPv4Network | ipaddress.IPv6Network]:
    try:
        return [ipaddress.ip_network(part, False) for part in text(name).replace(",", " ").split()]
    except ValueError as error:
        raise ImproperlyConfigured(
            f"{name} must list addresses or networks, like 127.0.0.1,10.0.0.0/8: {error}."
        ) from error


def email() -> dict[str, Any]:
    schemes = tuple(environ.Env.EMAIL_SCHEMES)
    url = address("EMAIL_URL", schemes, "smtp+tls://user:password@host:587") or "consolemail://"
    return {"EMAIL_TIMEOUT": 10, **service_urls.email_settings(url)}


def redis_url() -> str:
    url = address("REDIS_URL", ("redis", "rediss"), "redis://host:6379/0")
    return service_urls.verifying_redis(url)


def public_url() -> str:
    example = "https://skerry.example.org, with no path"
    url = address("SKERRY_URL", ("http", "https"), example).rstrip("/")
    if url and (urlsplit(url).path or not urlsplit(url).hostname):
        raise ImproperlyConfigured(f"SKERRY_URL must be an address like {example}.")
    return url


def data_folder() -> Path:
    default = PACKAGE.parent / "data" if IS_CHECKOUT else platformdirs.user_data_dir("skerry")
    folder = Path(text("SKERRY_DATA", str(default))).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot make the data folder {folder}: {error.strerror}. Set SKERRY_DATA to another."
        ) from error
    return folder


def keep_secret(path: Path, secret: str) -> None:
    draft = path.with_suffix(".part")
    draft.touch(mode=0o600)
    draft.write_text(secret)
    draft.replace(path)


def secret_key(folder: Path) -> str:
    """The operator's key, or one that is made on the first start and kept."""
    if key := text("SKERRY_SECRET_KEY"):
        return key
    path = folder / "secret-key"
    try:
        if not path.exists():
            with FileLock(folder / "secret-key.lock"):  # processes may be starting together
                if not path.exists():
                    keep_secret(path, secrets.token_urlsafe(50))
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot keep the secret key in {folder}: {error.strerror}. Set SKERRY_DATA to a "
            "folder that this user can write to."
        ) from error


def database(folder: Path) -> dict[str, Any]:
    schemes = ("postgres", "postgresql", "psql", "pgsql", "sqlite")
    url = address("DATABASE_URL", schemes, "postgres://user:password@host:5432/skerry")
    if not url:
        return sqlite(folder / "skerry.sqlite3")
    if urlsplit(url).scheme == "sqlite":
        return sqlite(service_urls.sqlite_path(url))
    _require("psycopg", "postgres", "DATABASE_URL")
    config = environ.Env.db_url_config(url)
    # Without these, a server that vanishes with its machine is waited on for many minutes.
    patience = {"connect_timeout": 3, "keepalives_idle": 5, "tcp_user_timeout": 15_000}
    return {
        **config,
        "OPTIONS": {**patience, **config.get("OPTIONS", {})},
        "CONN_MAX_AGE": 60,
        "CONN_HEALTH_CHECKS": True,
        # Such a cursor outlives its transaction, after which a pooler may change the connection.
        "DISABLE_SERVER_SIDE_CURSORS": True,
    }


def sqlite(path: Path | str) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": str(path),
        # With WAL alone, a transaction that reads before it writes fails instead of waiting.
        "OPTIONS": {
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL;",
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
        },
    }


def media_storage(bucket: str) -> dict[str, Any]:
    """The data folder, or a private bucket. Its credentials are in the usual AWS variables."""
    endpoint = address("SKERRY_S3_ENDPOINT", ("http", "https"), "https://s3.example.org")
    region, prefix = text("SKERRY_S3_REGION"), text("SKERRY_S3_PREFIX").strip("/")
    if not bucket:
        if endpoint:
            raise ImproperlyConfigured("SKERRY_S3_ENDPOINT needs SKERRY_S3_BUCKET to be set too.")
        return {"BACKEND": "terrain_site.storage.WholeFileStorage"}
    _require("storages", "s3", "SKERRY_S3_BUCKET")
    return {
        "BACKEND": "terrain_site.object_storage.BucketStorage",
        "OPTIONS": {
            "bucket_name": bucket,
            "endpoint_url": endpoint or None,
            "region_name": region or None,
            "location": prefix,
        },
    }
