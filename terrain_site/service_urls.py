"""The addresses of Redis, the mail server and an SQLite file, read as an operator means them."""

from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote, unquote_plus, urlencode, urlsplit
from urllib.request import url2pathname

import environ
from django.core.exceptions import ImproperlyConfigured

CERTIFICATE_RULES = ("required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE")
REDIS_FILES = ("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile")
STARTTLS_PORTS = (25, 587, 2525, 2587)  # mail services begin in plain text on these
IMPLICIT_TLS_PORT = 465


def verifying_redis(url: str) -> str:
    """Kombu accepts any certificate from a rediss:// server unless the address says otherwise."""
    parts = urlsplit(url)
    if parts.scheme != "rediss":
        return url
    options = {"ssl_cert_reqs": "required", **dict(parse_qsl(parts.query))}
    if options["ssl_cert_reqs"] not in CERTIFICATE_RULES:
        raise ImproperlyConfigured("REDIS_URL's ssl_cert_reqs must be required, optional or none.")
    if options["ssl_cert_reqs"] not in ("none", "CERT_NONE"):
        options.setdefault("ssl_check_hostname", "true")
    for name in sorted(options.keys() & REDIS_FILES):
        path = Path(options[name]).absolute()  # workers run in another folder
        if not path.exists():
            raise ImproperlyConfigured(f"REDIS_URL's {name} names {path}, which does not exist.")
        options[name] = str(path)
    return parts._replace(query=urlencode(options)).geturl()


def email_settings(url: str) -> dict[str, Any]:
    parts, config = urlsplit(url), environ.Env.email_url_config(url)
    if parts.scheme == "filemail":  # django-environ drops the path's first slash
        config["EMAIL_FILE_PATH"] = url2pathname(parts.path)
    # django-environ takes smtps for STARTTLS. Everywhere else it means TLS from the first byte.
    says_which = "EMAIL_USE_" in parts.query.upper()
    if parts.scheme == "smtps" and parts.port not in STARTTLS_PORTS and not says_which:
        config.update(
            EMAIL_USE_TLS=False, EMAIL_USE_SSL=True, EMAIL_PORT=parts.port or IMPLICIT_TLS_PORT
        )
    return config


def sqlite_path(url: str) -> Path:
    """The file of sqlite:///relative or sqlite:////absolute."""
    if (written := urlsplit(url).path[1:]) in ("", ":memory:"):
        raise ImproperlyConfigured(
            "DATABASE_URL must name a file, like sqlite:////srv/skerry.sqlite3, so that the "
            "workers can open it too."
        )
    # Skerry 1.0 read a plus sign as a space, and its database may be under that name.
    path, with_spaces = Path(unquote(written)), Path(unquote_plus(written))
    return (with_spaces if with_spaces.exists() and not path.exists() else path).absolute()
