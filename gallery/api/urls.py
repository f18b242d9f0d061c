from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import path, re_path, reverse
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers
from ninja import NinjaAPI, Swagger

from gallery.api import catalogue, faults, jobs, landscapes, uploads
from gallery.services.addresses import absolute

DESCRIPTION = """\
Grow landscapes and fetch their files. No key is needed.

1. `POST /jobs` with a recipe.
2. Ask the job's `url` until its `status` is `done`.
3. Fetch its `file`, or any of its `files`: each answers 202 while it is being made.

Every error is `{"detail": "…"}`, with the `setting` at fault if there is one.
"""

api = NinjaAPI(
    title="Skerry API",
    version="1",
    description=DESCRIPTION,
    urls_namespace="api",
    docs=Swagger(settings={"validatorUrl": None, "defaultModelsExpandDepth": 0}),
)
for module in jobs, uploads, catalogue, landscapes:
    api.add_router("", module.router)
faults.answer_in_json(api)


@require_safe
@vary_on_headers("Accept")
def index(request: HttpRequest) -> HttpResponse:
    if request.get_preferred_type(["application/json", "text/html"]) == "text/html":
        return redirect("api:openapi-view")
    routes = {"docs": "openapi-view", "openapi": "openapi-json", "jobs": "submit"}
    routes |= {name: name for name in ("settings", "presets", "formats", "landscapes")}
    routes |= {"uploads": "uploads"} if settings.TAKES_UPLOADS else {}
    return JsonResponse({k: absolute(request, reverse(f"api:{v}")) for k, v in routes.items()})


urlpatterns = [
    path("", index, name="api"),
    path("", api.urls),
    re_path(r"", faults.no_such_address),
]
