"""Where the server listens, and the links that lead there."""

import errno
import ipaddress
import re
import secrets
import socket

import psutil
from tornado.netutil import bind_sockets

from pidlab.support.errors import PidlabError

_PORTS_TO_TRY = 50
_EVERYWHERE = {"0.0.0.0": socket.AF_INET, "::": socket.AF_INET6}


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def token_for(host: str, given: str | None) -> str:
    """The token to require, or "" for none. Only this computer may go without one."""
    if given is None:
        return "" if is_loopback(host) else secrets.token_hex(8)
    if not re.fullmatch(r"[A-Za-z0-9_-]{12,}", given):
        raise PidlabError(
            "A token has at least 12 characters: English letters, digits, - and _. "
            "Leave out --token, and pidlab makes one when it is needed."
        )
    return given


def bind(host: str, first: int) -> list[socket.socket]:
    """Listen on the port `first`, or on the next free one."""
    if not host:
        raise PidlabError("--host needs an address. For every network, give 0.0.0.0.")
    last = min(first + _PORTS_TO_TRY, 65536) - 1
    for port in range(first, last + 1):
        try:
            return bind_sockets(port, host)
        except (OSError, UnicodeError) as error:
            if getattr(error, "errno", None) not in (errno.EADDRINUSE, errno.EACCES):
                raise PidlabError(
                    f"Cannot listen on {host}: {getattr(error, 'strerror', error)}. "
                    "Give one of this computer's addresses, or 0.0.0.0 for all of them."
                ) from error
    raise PidlabError(f"Ports {first} to {last} are all busy or forbidden. Choose one with --port.")


def links(host: str, port: int, token: str) -> list[str]:
    """One for each address by which a browser can reach `host`."""
    hosts = [host]
    if family := _EVERYWHERE.get(host):
        own = (
            a.address for card in psutil.net_if_addrs().values() for a in card if a.family == family
        )
        usable = [address for address in own if not ipaddress.ip_address(address).is_link_local]
        hosts = [address for address in usable if not is_loopback(address)] or usable
    query = f"?token={token}" if token else ""
    return [f"http://{f'[{name}]' if ':' in name else name}:{port}/{query}" for name in hosts]
