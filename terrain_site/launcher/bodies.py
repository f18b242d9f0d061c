"""A limit on the body for each route. Waitress has one, and spools a body before Django runs."""

import copy

from waitress.adjustments import Adjustments
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from gallery.limits.uploads import UPLOAD_PATHS, largest_body


class Parser(HTTPRequestParser):
    adj: Adjustments
    is_cut_short = False

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.path not in UPLOAD_PATHS:
            return
        largest = largest_body(self.command, self.path)
        self.adj = copy.copy(self.adj)
        self.adj.max_request_body_size = largest + 1  # for a body that is sent in chunks
        if self.content_length > largest:
            self._cut_short()

    def _cut_short(self) -> None:
        """Hand Django the headers alone, which it refuses by their Content-Length, and hang up."""
        self.is_cut_short, self.expect_continue = True, False
        self.body_rcv, self.content_length = None, 0
        self.headers["CONNECTION"] = "close"

    def received(self, data: bytes) -> int:
        consumed = super().received(data)
        return len(data) if self.is_cut_short else consumed  # the rest is no new request


class Channel(HTTPChannel):
    parser_class = Parser
