from collections.abc import Callable

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse

from gallery import limits
from gallery.limits.allowances import Action
from gallery.refusals import Refusal


def redisplay_if_refused(
    request: HttpRequest, form: BaseForm, action: Action, page: Callable[[], HttpResponse]
) -> HttpResponse | None:
    """The form's page again, with all that was typed, if it is wrong or past the hourly limit."""
    status, headers = 400, {}
    try:
        if form.is_valid():
            limits.spend(request, action)
            return None
    except Refusal as refusal:
        form.add_error(None, f"{refusal} Please send this again later.")
        status, headers = refusal.status, {"Retry-After": str(refusal.retry_after_s)}
    response = page()
    response.status_code = status
    for name, value in headers.items():
        response[name] = value
    return response
