"""Files: those below a permalink, and the stored pictures that pages show."""

import mimetypes

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.shortcuts import render as render_page
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_http_methods, require_safe

from gallery.jobs import queue
from gallery.jobs.products import Order
from gallery.models import Priority, Render, Status
from gallery.services.previews import preview_webp
from gallery.views.caching import FOR_EVER, cached, drawing_tag
from gallery.views.display import Job
from gallery.views.permalinks import recipe_in
from gallery.views.stored_files import stored_file
from generator import Recipe
from generator.exports.cautions import cautions, ignored_settings
from generator.exports.formats import FORMATS, Format
from generator.exports.recipe_file import recipe_json
from generator.recipe.setting import Scope

RETRY_SECONDS = 1


@require_safe
def media(request: HttpRequest, digest: str, claim: str, name: str) -> HttpResponseBase:
    content_type = "image/webp" if name.endswith(".webp") else mimetypes.guess_type(name)[0]
    if response := stored_file(request, digest, claim, name, content_type, FOR_EVER):
        return response
    raise Http404


@require_safe
def preview(request: HttpRequest, version: str, method: str, seed: str) -> HttpResponseBase:
    recipe = Order.of(recipe_in(request, version, method, seed)[0]).recipe
    return cached(
        request, drawing_tag(recipe), lambda: HttpResponse(preview_webp(recipe), "image/webp")
    )


@require_http_methods(["GET", "HEAD", "POST"])
def download(
    request: HttpRequest, version: str, method: str, seed: str, name: str
) -> HttpResponseBase:
    """Opening the address never runs a failed job again. Posting to it does."""
    if not (format := FORMATS.get(name)):
        raise Http404
    recipe, unknown = recipe_in(request, version, method, seed)
    if request.method == "POST":
        job_for(recipe, format, Priority.SUBMITTED)
        return redirect(recipe.link_to(format.name))
    outcome = file_or_job(request, recipe, format, Priority.LINK)
    if not isinstance(outcome, Render):
        return outcome
    job, has_failed = Job(outcome, outcome.status), outcome.status == Status.FAILED
    context = {"job": job, "format": format, "recipe": recipe, "unknown": unknown}
    context["cautions"] = cautions(format, recipe, outcome.facts)
    status = 422 if has_failed else 202
    response = render_page(request, "landscape/making_file.html", context, status=status)
    response["Cache-Control"] = "no-store"
    if not has_failed:
        response["Retry-After"], response["Skerry-Progress"] = RETRY_SECONDS, job.percent
    return response


def job_for(recipe: Recipe, format: Format, priority: Priority) -> Render:
    """The job behind a file, queued if need be."""
    if format.name != "recipe.json":
        return queue.request(Order.of(recipe, format.name), priority)
    # It needs only the hash of the heights, which any finished job on the same land recorded.
    same_land = Render.objects.filter(land_digest=recipe.only(Scope.LAND).digest)
    known = same_land.filter(facts__has_key="heights_sha256").first()
    return known or queue.request(Order.of(recipe, "heights.npy"), priority)


def file_or_job(
    request: HttpRequest, recipe: Recipe, format: Format, priority: Priority
) -> HttpResponseBase | Render:
    """The file if it is ready, and otherwise the job that is making it."""
    outcome = (_recipe_file if format.name == "recipe.json" else _made_file)(
        request, recipe, format, priority
    )
    if not isinstance(outcome, Render):
        is_picture = format.name.startswith("picture.")
        disposition = content_disposition_header(not is_picture, format.download_name(recipe))
        outcome["Content-Disposition"] = str(disposition)
        if ignored := ignored_settings(format, recipe):
            outcome["Skerry-Ignored-Settings"] = ", ".join(ignored)
    return outcome


def _made_file(
    request: HttpRequest, recipe: Recipe, format: Format, priority: Priority
) -> HttpResponseBase | Render:
    render = job_for(recipe, format, priority)
    if not (claim := render.stored_claim):
        return render
    response = stored_file(request, render.digest, claim, format.name, format.content_type)
    return response or job_for(recipe, format, priority)


def _recipe_file(
    request: HttpRequest, recipe: Recipe, format: Format, priority: Priority
) -> HttpResponseBase | Render:
    render = job_for(recipe, format, priority)
    if not render.facts:
        return render
    content = recipe_json(recipe, render.facts["heights_sha256"])
    return cached(request, recipe.digest[:32], lambda: HttpResponse(content, format.content_type))
