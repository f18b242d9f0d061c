"""Bringing a heightmap, following its reading, and correcting, sharing or deleting it."""

import shutil
from datetime import datetime
from tempfile import TemporaryFile
from typing import Any

from django.core.exceptions import BadRequest
from django.core.files import File
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from ninja import Field, Query, Router, Schema

from gallery.api.faults import Fault, fault
from gallery.api.jobs import progress_answer
from gallery.api.recipes import RecipeOut, recipe_out
from gallery.forms.uploads import file_name_in
from gallery.jobs.progress import Job
from gallery.limits.requesters import Requester
from gallery.models import Status, Upload
from gallery.refusals import UploadRefused
from gallery.services import heights, uploads
from gallery.services.addresses import absolute
from gallery.visitors import SLUG, Visitor
from generator import RecipeError
from generator.recipe.errors import quoted
from generator.recipe.heightmaps import NAME, SCALE_SETTINGS

NO_FILE = "Send the file as the request's body, or as a form's field called file."
BINARY = {"type": "string", "format": "binary"}
FILE_BODY = {
    "required": True,
    "content": {
        "application/octet-stream": {"schema": BINARY},
        "multipart/form-data": {"schema": {"type": "object", "properties": {"file": BINARY}}},
    },
}

router = Router(tags=["Uploads"])


class InterpretationOut(Schema):
    label: str
    options: dict[str, str]
    chosen: str


class ReadingOut(Schema):
    kind: str
    columns: int
    rows: int
    lowest_value: float
    highest_value: float
    has_place: bool = Field(description="Whether the file says where on Earth it is.")
    files: list[str] = Field([], description="Those that were used, of all that were brought.")
    settings: dict[str, float | str] = Field(description="The scale as it was read, uncorrected.")
    guessed: list[str] = Field(description="Those of the settings that the file does not tell.")
    holes: int = Field(description="Points that had no height, and were filled.")
    sea_points: int = Field(0, description="That had no height, and became sea.")
    unsurveyed_points: int = Field(0, description="That had none, and lie outside a study area.")
    notes: list[str]
    interpretations: dict[str, InterpretationOut]


class UploadOut(Schema):
    id: str
    url: str = Field(description="Where to follow, change or delete it.")
    name: str
    status: Status = Field(description="Of its latest reading.")
    place: int | None = Field(description="In the queue, while it waits. 1 is next.")
    stage: str
    progress: float
    error: str = Field(description="Why it could not be read.")
    question: dict[str, InterpretationOut] | None = Field(
        description="If it failed for want of an answer: PATCH the one that has no `chosen`."
    )
    heightmap: str | None = Field(description="The name by which recipes know it.")
    is_wanted: bool | None = Field(description="Whether it is the heightmap that was `wanted`.")
    shared: bool
    public: bool = Field(description="Shared, or used by a published entry.")
    original_until: datetime | None = Field(description="It can be read again until then.")
    reading: ReadingOut | None
    recipe: RecipeOut | None = Field(description="Post it to /jobs as it is.")
    permalink: str | None


class NewUpload(UploadOut):
    token: str | None = Field(
        description="For a client that sent no cookie or token. From now on, send "
        "`Authorization: Bearer <token>` with every request. It is not given again."
    )


class Changes(Schema):
    model_config = {"extra": "forbid"}

    shared: bool | None = Field(None, description="False also unpublishes the entries of it.")
    settings: dict[str, float | str | None] = Field(
        {}, description=f"Any of {', '.join(SCALE_SETTINGS)}."
    )
    interpretations: dict[str, str] = Field({}, description="The file is read again with these.")


def _ways_out(reading: dict[str, Any]) -> dict[str, InterpretationOut]:
    return {
        name: InterpretationOut(**{**each, "options": dict(each["options"])})
        for name, each in reading["interpretations"].items()
    }


def _reading_out(reading: dict[str, Any]) -> ReadingOut:
    return ReadingOut(**{**reading, "interpretations": _ways_out(reading)})


def _upload_out(request: HttpRequest, upload: Upload) -> UploadOut:
    job, is_read = upload.job, bool(upload.heightmap)
    return UploadOut(
        id=upload.slug,
        url=absolute(request, reverse("api:upload", args=[upload.slug])),
        name=upload.file_name,
        status=Status(upload.status),
        place=Job(job, job.status).place if job and job.status == Status.QUEUED else None,
        stage=job.stage if job else "",
        progress=round(job.progress, 3) if job else 1,
        error=job.error if job else "",
        question=_ways_out(upload.reading) if upload.question else None,
        heightmap=upload.heightmap or None,
        is_wanted=not upload.is_another_file if is_read and upload.wanted else None,
        shared=upload.is_shared,
        public=upload.is_public,
        original_until=upload.original_until,
        reading=_reading_out(upload.reading) if is_read else None,
        recipe=recipe_out(upload.recipe) if is_read else None,
        permalink=absolute(request, upload.link) if is_read else None,
    )


def _own(request: HttpRequest, id: str) -> Upload:
    if SLUG.fullmatch(id) and (upload := Visitor.of(request).uploads().filter(slug=id).first()):
        return upload
    raise Http404(
        "You have no such upload. Send the token or the cookies that it was brought with."
    )


def _bring(request: HttpRequest, content: File, name: str, wanted: str) -> Upload:
    if not content.size:
        raise BadRequest(NO_FILE)
    visitor = Visitor.of(request)
    return uploads.bring(content, file_name_in(name), visitor, Requester.of(request), wanted)


@router.post(
    "/uploads",
    response={202: NewUpload, **dict.fromkeys((400, 403, 413, 429, 503, 507), Fault)},
    url_name="uploads",
    summary="Bring a heightmap",
    openapi_extra={"requestBody": FILE_BODY},
)
def bring(
    request: HttpRequest,
    name: str = Query("", description="The file's name. An .hgt file's place is in it."),
    wanted: str = Query("", description="A link's heightmap, to try each interpretation for."),
) -> HttpResponse:
    """A worker reads the file. Ask the upload's `url` until its `status` is `done` or `failed`."""
    if request.headers.get("Sec-Fetch-Site") == "cross-site":  # it would spend its visitor's quota
        return fault(403, "Another site's page may not bring files.")
    if wanted and not NAME.fullmatch(wanted):
        raise RecipeError("wanted", f"{quoted(wanted)} is not the name of a heightmap.")
    if request.content_type == "multipart/form-data":
        if not (files := request.FILES.getlist("file")):
            raise BadRequest(NO_FILE)
        with uploads.together(files, [file_name_in(file.name or "") for file in files]) as (
            file,
            own,
        ):
            upload = _bring(request, file, name or own, wanted)
    else:
        with TemporaryFile() as body:  # an object store needs a file in which it can seek
            shutil.copyfileobj(request, body)
            content = File(body, "body")
            content.size = body.tell()
            body.seek(0)
            upload = _bring(request, content, name, wanted)
    visitor, fields = Visitor.of(request), _upload_out(request, _own(request, upload.slug))
    token = visitor.token if visitor.is_new and not visitor.user else None
    response = progress_answer(NewUpload(**dict(fields), token=token), 202)
    response["Location"] = fields.url
    return response


@router.get("/uploads", response=list[UploadOut], url_name="uploads", summary="List your uploads")
def own_uploads(request: HttpRequest, response: HttpResponse) -> list[UploadOut]:
    response["Cache-Control"] = "private, no-store"
    return [_upload_out(request, upload) for upload in Visitor.of(request).uploads()]


@router.get(
    "/uploads/{id}", response={200: UploadOut, 404: Fault}, url_name="upload", summary="Follow one"
)
def follow(request: HttpRequest, id: str) -> HttpResponse:
    return progress_answer(_upload_out(request, _own(request, id)))


@router.patch(
    "/uploads/{id}",
    response={200: UploadOut, **dict.fromkeys((400, 404, 409, 429, 503), Fault)},
    url_name="upload",
    summary="Correct or share one",
)
def change(request: HttpRequest, id: str, changes: Changes) -> HttpResponse:
    """Another interpretation is another heightmap, with its own scale, and it starts private."""
    upload = _own(request, id)
    if upload.question and changes.interpretations:
        uploads.reinterpret(upload, changes.interpretations)
        return progress_answer(_upload_out(request, _own(request, id)))
    if not upload.heightmap:
        raise UploadRefused("It has not been read, so there is nothing to change.", status=409)
    for stray in changes.settings.keys() - set(SCALE_SETTINGS):
        raise RecipeError(
            stray, f"Only {', '.join(SCALE_SETTINGS)} are kept here, not {quoted(stray)}."
        )
    with transaction.atomic():  # all of the changes, or none
        uploads.reinterpret(upload, changes.interpretations)
        uploads.correct(upload, upload.recipe.replace(**changes.settings))
        if changes.shared is not None:
            (heights.share if changes.shared else heights.make_private)(upload)
    return progress_answer(_upload_out(request, _own(request, id)))


@router.delete(
    "/uploads/{id}", response={204: None, 404: Fault}, url_name="upload", summary="Delete one"
)
def delete(request: HttpRequest, id: str) -> HttpResponse:
    """All that was made from the upload goes too. Its entries are unpublished."""
    heights.delete(_own(request, id))
    return HttpResponse(status=204)
