"""What Voila tells a kernel about the page that was asked for."""

import os
from urllib.parse import urlsplit

from pidlab.support.page import Page

PAGE_VARIABLE = "PIDLAB_PAGE"  # the file that a kernel is to run
PRIVATE_VARIABLE = "PIDLAB_ONE_USER"  # set by a server that only its own user can reach


def request_variables(address: str, page: str) -> dict[str, str]:
    """The environment of the kernel that is to run the file `page`."""
    return {
        "VOILA_REQUEST_URL": address,
        "QUERY_STRING": urlsplit(address).query,
        PAGE_VARIABLE: page,
    }


def requested_page() -> Page:
    address = os.environ.get("VOILA_REQUEST_URL", "").partition("?")[0]
    is_on_hub = any(name.startswith(("JUPYTERHUB_", "BINDER_")) for name in os.environ)
    is_shared = is_on_hub or (bool(address) and not os.environ.get(PRIVATE_VARIABLE))
    return Page(address, os.environ.get("QUERY_STRING", ""), is_shared, PAGE_VARIABLE in os.environ)
