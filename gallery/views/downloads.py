"""Files: those below a permalink, and the stored pictures that pages show."""

import mimetypes

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.shortcuts import render as render_page
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_safe

from gallery.jobs.products import Order
from gallery.jobs.progress import Job
from gallery.models import Priority, Render, Status
from gallery.responses.caching import FOR_EVER, cached, drawing_tag
from gallery.responses.downloads import RETRY_SECONDS, file_or_job, is_ready, job_for
from gallery.responses.redirects import redirect_to
from gallery.responses.stored_files import stored_file
from gallery.services.previews import preview_webp
from gallery.views.permalinks import recipe_in
from gallery.visitors import Visitor
from generator.exports.advice.cautions import cautions
from generator.exports.formats import FORMATS, Format
from generator.recipe.recipe import Recipe


@require_safe
def media(request: HttpRequest, digest: str, claim: str, name: str) -> HttpResponseBase:
    render = Render.objects.filter(digest=digest).values_list("heightmap", "stored_claim").first()
    heightmap, stored_claim = render or ("", "")
    if heightmap and not Visitor.of(request).may_see_pictures_of(heightmap):
        raise Http404
    content_type = "image/webp" if name.endswith(".webp") else mimetypes.guess_type(name)[0]
    if response := stored_file(request, digest, claim, name, content_type, FOR_EVER):
        return response
    if stored_claim and stored_claim != claim:  # it has been drawn again since it was linked to
        return redirect("media", digest, stored_claim, name)
    raise Http404


@require_safe
def preview(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponseBase:
    recipe = Order.of(recipe_in(request, version, method, seed)).recipe
    return cached(
        request, drawing_tag(recipe), lambda: HttpResponse(preview_webp(recipe), "image/webp")
    )


def _waiting_page(request: HttpRequest, recipe: Recipe, format: Format, job: Job) -> HttpResponse:
    context = {"job": job, "format": format, "recipe": recipe}
    context["cautions"] = cautions(format, recipe, job.render.facts)
    return render_page(request, "landscape/making_file.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def download(request: HttpRequest, name: str, **link: str) -> HttpResponseBase:
    """Opening the address never runs a failed job again. Posting to it does."""
    if not (format := FORMATS.get(name)):
        raise Http404
    recipe = recipe_in(request, **link)
    if request.method == "POST":
        job_for(recipe, format, Priority.SUBMITTED)
        return redirect_to(recipe.link_to(format.name))
    outcome = file_or_job(request, recipe, format, Priority.LINK)
    if not isinstance(outcome, Render):
        return outcome
    job, has_failed = Job(outcome, outcome.status), outcome.status == Status.FAILED
    response = _waiting_page(request, recipe, format, job)
    response.status_code = 422 if has_failed else 202
    response["Cache-Control"] = "no-store"
    if not has_failed:
        response["Retry-After"], response["Skerry-Progress"] = RETRY_SECONDS, job.percent
    return response


@never_cache
@require_safe
def waiting(request: HttpRequest, name: str, **link: str) -> HttpResponse:
    """Where a browser without scripts waits: a page that refreshed into the file would linger."""
    if not (format := FORMATS.get(name)):
        raise Http404
    recipe = recipe_in(request, **link)
    render = job_for(recipe, format, Priority.LINK)
    job = Job(render, Status.DONE if is_ready(format, render) else render.status)
    return _waiting_page(request, recipe, format, job)
