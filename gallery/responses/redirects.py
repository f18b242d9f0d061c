"""Redirects to addresses that hold a recipe."""

from django.http import HttpResponseRedirect
from django.utils.encoding import iri_to_uri


def redirect_to(address: str) -> HttpResponseRedirect:
    """Django refuses an address of over 16,384 characters, so it is shown only the path."""
    response = HttpResponseRedirect(address.partition("?")[0])
    response["Location"] = iri_to_uri(address)
    return response
