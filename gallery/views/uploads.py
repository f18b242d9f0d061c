"""Bringing a heightmap, and its owner's page for it."""

from urllib.parse import urlencode

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.text import get_text_list
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST
from django_htmx.http import HttpResponseClientRefresh

from gallery.forms import problem_in
from gallery.forms.uploads import ScaleForm, UploadForm, file_name_in
from gallery.jobs.progress import Job
from gallery.limits.requesters import Requester
from gallery.models import Upload
from gallery.responses.redirects import redirect_to
from gallery.services import heights, landscapes, uploads
from gallery.services.addresses import studio_url
from gallery.views.upload_pages import upload_page
from gallery.visitors import Visitor
from generator import Recipe
from generator.preview import PREVIEW_WIDTH
from generator.recipe.catalogue import SETTINGS
from generator.recipe.closeups import land_size_m
from generator.recipe.draft import Draft


def _own(request: HttpRequest, slug: str) -> Upload:
    return get_object_or_404(Visitor.of(request).uploads(), slug=slug)


def _onward(request: HttpRequest) -> str:
    """Where on this site to go afterwards, if anywhere."""
    path = request.POST.get("next") or request.GET.get("next", "")
    # Django takes any long address for unsafe, and a query cannot lead off the site.
    is_here = path.startswith("/") and url_has_allowed_host_and_scheme(path.partition("?")[0], None)
    return path if is_here else ""


@require_http_methods(["GET", "HEAD", "POST"])
def bring(request: HttpRequest) -> HttpResponse:
    """The page's script asks for JSON, so that it can stay where it is if the file is refused."""
    if not settings.TAKES_UPLOADS:
        raise Http404
    if request.method != "POST":
        return upload_page(request)
    form, onward = UploadForm(request.POST, request.FILES), _onward(request)
    is_script = not request.accepts("text/html")
    is_valid, wanted = form.is_valid(), form.cleaned_data.get("wanted", "")
    if not is_valid and is_script:
        return JsonResponse({"detail": problem_in(form)}, status=400)
    if not is_valid:
        return upload_page(request, 400, wanted, next=onward, problem=problem_in(form))
    files = request.FILES.getlist("file")
    with uploads.together(files, [file_name_in(file.name or "") for file in files]) as (file, name):
        upload = uploads.bring(file, name, Visitor.of(request), Requester.of(request), wanted)
    address = upload.get_absolute_url() + (f"?{urlencode({'next': onward})}" if onward else "")
    return JsonResponse({"address": address}) if is_script else redirect_to(address)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def show(request: HttpRequest, slug: str) -> HttpResponse:
    upload, onward = _own(request, slug), _onward(request)
    is_poll = request.headers.get("HX-Target") == "progress"
    if upload.job and upload.is_being_read:
        context = {"upload": upload, "job": Job(upload.job, upload.status), "next": onward}
        page = "landscape/progress.html" if is_poll else "uploads/waiting.html"
        return render(request, page, {**context, "here": request.get_full_path()})
    if is_poll:
        return HttpResponseClientRefresh()
    if upload.question:
        return render(request, "uploads/question.html", {"upload": upload})
    if not upload.is_usable or (onward and upload.is_another_file):
        return upload_page(request, 200, upload.wanted, next=onward, unfit=upload)
    if onward:
        return redirect_to(onward)
    return _correct(request, upload) if request.method == "POST" else _page(request, upload)


def _plan(recipe: Recipe) -> Recipe:
    return recipe.replace(view="map", width=PREVIEW_WIDTH)


def _ground(recipe: Recipe) -> str:
    width_km, depth_km = (
        f"{m / 1000:,.{1 if m > 2000 else 3}f}" for m in land_size_m(recipe.settings)
    )
    return f"{width_km} × {depth_km} km"


def _page(request: HttpRequest, upload: Upload, form: ScaleForm | None = None) -> HttpResponse:
    Visitor.of(request).remember()
    context = {
        "upload": upload,
        "reading": upload.reading,
        "plan": _plan(upload.recipe),
        "ground": _ground(upload.recipe),
        "guessed": get_text_list(
            [SETTINGS[n].label.lower() for n in upload.reading["guessed"]], "or"
        ),
        "form": form or ScaleForm(upload),
        "standing": heights.standing(upload),
        "other_copy": heights.other_copy(upload),
    }
    return render(request, "uploads/reading.html", context, status=400 if form else 200)


def _correct(request: HttpRequest, upload: Upload) -> HttpResponse:
    form = ScaleForm(upload, request.POST)
    is_script = not request.accepts("text/html")
    if not form.is_valid():
        problem = JsonResponse({"detail": problem_in(form)}, status=400)
        return problem if is_script else _page(request, upload, form)
    uploads.correct(upload, form.recipe)
    if is_script:
        return JsonResponse({"map": _plan(form.recipe).link, "ground": _ground(form.recipe)})
    if "grow" in request.POST:
        return redirect(landscapes.submit(Draft.of(form.recipe), Visitor.of(request)))
    return redirect_to(
        studio_url(form.recipe) if "studio" in request.POST else upload.get_absolute_url()
    )


@require_POST
def reinterpret(request: HttpRequest, slug: str) -> HttpResponse:
    upload = _own(request, slug)
    names = upload.reading.get("interpretations", {}).keys() & request.POST.keys()
    uploads.reinterpret(upload, {name: request.POST[name] for name in names})
    return redirect(upload)


@require_POST
def share(request: HttpRequest, slug: str) -> HttpResponse:
    upload = _own(request, slug)
    if request.POST.get("shared") == "on":
        heights.share(upload)
        messages.success(request, "Shared. Anyone with a link to this land can open it.")
    else:
        heights.make_private(upload)
        messages.success(request, "You no longer share this heightmap.")
    return redirect_to(_onward(request) or upload.get_absolute_url())


@require_POST
def delete(request: HttpRequest, slug: str) -> HttpResponse:
    copy = None
    if Upload.objects.filter(slug=slug).exists():  # after a double click it does not
        copy = heights.other_copy(upload := _own(request, slug))
        heights.delete(upload)
    rest = f" You brought the same heights again as “{copy}”, and that stays." if copy else ""
    messages.success(request, f"The upload is deleted.{rest}")
    return redirect("mine")
