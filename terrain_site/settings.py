"""All settings, driven by the environment. docs/deployment.md lists the variables."""

from datetime import timedelta
from urllib.parse import urlsplit

from terrain_site import environment as env

DATA_DIR = env.data_folder()
SITE_URL = env.public_url()
REDIS_URL = env.redis_url()
SECRET_KEY = env.secret_key(DATA_DIR)
DEBUG = env.switch("SKERRY_DEBUG", False)

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if SITE_URL:
    _host = urlsplit(SITE_URL).hostname or ""
    ALLOWED_HOSTS.append(f"[{_host}]" if ":" in _host else _host)
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
IS_HTTPS = SITE_URL.startswith("https:")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = IS_HTTPS
SECURE_SSL_HOST = urlsplit(SITE_URL).netloc or None
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = env.switch("SKERRY_HSTS", False)
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SECURE_HSTS_PRELOAD else 0

INSTALLED_APPS = [
    "terrain_site",
    "gallery",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_htmx",
    "ninja",
]
MIDDLEWARE = [
    "terrain_site.middleware.GateMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "gallery.limits.right_of_way.RightOfWayMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "gallery.views.upload_gate.UploadGateMiddleware",
    "gallery.csrf.EarlierTokenMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "gallery.visitors.VisitorMiddleware",
    "gallery.limits.requesters.RequesterMiddleware",
    "gallery.views.change_limit.ChangeLimitMiddleware",
    "gallery.views.heightmap_guard.HeightmapGuardMiddleware",
    "gallery.views.errors.RefusalMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "terrain_site.urls"
CSRF_FAILURE_VIEW = "gallery.views.errors.stale_form"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [env.ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "gallery.views.upload_gate.upload_switch",
            ]
        },
    }
]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "blob:", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
LOGIN_URL, LOGIN_REDIRECT_URL, LOGOUT_REDIRECT_URL = "sign-in", "mine", "home"
# By name and address together, so that a stranger's guesses cannot lock an owner out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = env.whole_number("SKERRY_MAX_WRONG_PASSWORDS", 10, least=1)
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_CLIENT_IP_CALLABLE = "gallery.limits.requesters.address_of"
AXES_LOCKOUT_CALLABLE = "gallery.views.errors.locked_out"

globals().update(env.email())
SENDS_EMAIL = bool(env.text("EMAIL_URL"))  # if not, messages are printed on the console
DEFAULT_FROM_EMAIL = env.text(
    "SKERRY_EMAIL_FROM", f"Skerry <skerry@{urlsplit(SITE_URL).hostname or 'localhost'}>"
)

DATABASES = {"default": env.database(DATA_DIR)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
LANGUAGE_CODE = "en-gb"
TIME_ZONE = "UTC"
USE_I18N = False

MEDIA_ROOT = DATA_DIR / "media"
S3_BUCKET = env.text("SKERRY_S3_BUCKET")
STORAGES = {
    "default": env.media_storage(S3_BUCKET),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
KEEP_DAYS = env.whole_number("SKERRY_KEEP_DAYS", 30)
DISK_BUDGET_BYTES = env.whole_number("SKERRY_DISK_BUDGET_MB", 5000) * 2**20
HEIGHTMAP_CACHE_DIR = DATA_DIR / "heightmap-cache"  # only with a bucket
HEIGHTMAP_CACHE_BYTES = env.whole_number("SKERRY_HEIGHTMAP_CACHE_MB", 4000) * 2**20
MEMORY_CACHE_BYTES = env.whole_number("SKERRY_MEMORY_CACHE_MB", 200, least=50) * 2**20
STATIC_URL = "/static/"
STATICFILES_DIRS = [env.ASSETS / "static"]
# Served straight from where they are installed, so there is no collecting step to forget.
WHITENOISE_USE_FINDERS = True
WHITENOISE_IMMUTABLE_FILE_TEST = r"^/static/vendor/"  # those folders are named by version

MAX_BODY_BYTES = env.whole_number("SKERRY_MAX_BODY_MB", 25, least=1) * 2**20
TAKES_UPLOADS = env.switch("SKERRY_UPLOADS", True)
MAX_UPLOAD_BYTES = env.whole_number("SKERRY_MAX_UPLOAD_MB", 600, least=1) * 2**20
UPLOAD_QUOTA_BYTES = env.whole_number("SKERRY_UPLOAD_QUOTA_MB", 2500, least=1) * 2**20
UPLOAD_BUDGET_BYTES = env.whole_number("SKERRY_UPLOAD_BUDGET_MB", 20_000, least=1) * 2**20
MAX_PREVIEWS = env.whole_number("SKERRY_MAX_PREVIEWS", 2, least=1)
MAX_SIZE = env.whole_number("SKERRY_MAX_SIZE", 0)  # 0 leaves the engine's own limit
MAX_WIDTH = env.whole_number("SKERRY_MAX_WIDTH", 0)
MAX_VISITOR_JOBS = env.whole_number("SKERRY_MAX_VISITOR_JOBS", 32, least=1)
MAX_QUEUED_JOBS = env.whole_number("SKERRY_MAX_QUEUED_JOBS", 500)
MAX_LINK_JOBS = env.whole_number("SKERRY_MAX_LINK_JOBS", 100)
HOURLY_LIMITS = {
    action: env.whole_number(f"SKERRY_HOURLY_{action.upper().replace('-', '_')}", default, least=1)
    for action, default in {
        "work": 1000,
        "link-work": 500,
        "publish": 100,
        "report": 20,
        "sign-up": 5,
        "sign-in": 60,
        "mail": 5,
        "edit": 2000,
        "upload": 100,
        "short-link": 100,
    }.items()
}
VISITORS_PER_ADDRESS = env.whole_number("SKERRY_VISITORS_PER_ADDRESS", 3, least=1)
PROXIES = env.networks("SKERRY_PROXIES")

JOB_SECONDS = env.whole_number("SKERRY_JOB_SECONDS", 600, least=1)
HEARTBEAT_LOST_SECONDS = env.whole_number("SKERRY_HEARTBEAT_SECONDS", 10, least=2)
WORKER_COUNT = env.whole_number("SKERRY_WORKERS", 1, least=1)
LAUNCHER_PID = env.whole_number("SKERRY_LAUNCHER", 0)  # given to the workers that it starts
if LAUNCHER_PID:  # a worker serves no API, and starts a tenth sooner without it
    INSTALLED_APPS.remove("ninja")
ADD_EXAMPLES = env.switch("SKERRY_EXAMPLES", True)
# The engine reads this one itself, but a bad value should stop the start, not fail every job.
env.whole_number("SKERRY_THREADS", 1, least=1)

_log_level = env.choice("SKERRY_LOG_LEVEL", "info", "debug", "warning").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": {
        # A 503 is a deliberate answer, from /health/ or a full queue.
        "faults": {
            "()": "django.utils.log.CallbackFilter",
            "callback": lambda record: getattr(record, "status_code", None) != 503,
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "axes": {"level": "ERROR"},
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR", "filters": ["faults"]},
        "gallery": {"level": _log_level},
        "terrain_site.health": {"level": "INFO" if _log_level == "DEBUG" else "WARNING"},
        "waitress.queue": {"level": "ERROR"},
    },
}
