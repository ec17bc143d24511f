"""What Voila tells a kernel about the page that was asked for."""

import os

from pidlab.support.page import Page


def requested_page() -> Page:
    address = os.environ.get("VOILA_REQUEST_URL", "").partition("?")[0]
    return Page(address, os.environ.get("QUERY_STRING", ""))
