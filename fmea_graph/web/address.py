"""Where the workbench listens, and the names that it answers to."""

import errno
import ipaddress
import os
import socket
from dataclasses import dataclass

from fmea_graph.model.errors import InputError

DEFAULT_PORT = 8765
SHORTEST_SECRET = 12


@dataclass(frozen=True)
class Address:
    host: str = "127.0.0.1"
    port: int | None = None
    names: tuple[str, ...] = ()
    """Additional names, such as that of a proxy."""

    @property
    def is_shared(self) -> bool:
        """Other machines may reach it."""
        return bool(self.names) or not _is_loopback(self.host)

    def answers_to(self, name: str) -> bool:
        """An IP address is safe. A name may be another site's, pointed at this machine."""
        if _is_loopback(name):
            return True
        if not self.is_shared:
            return False
        machine = socket.gethostname()
        known = (self.host, machine, f"{machine}.local", *self.names)
        return _ip_address(name) is not None or name in map(str.lower, known)

    def listen(self) -> socket.socket:
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        try:
            try:
                port = DEFAULT_PORT if self.port is None else self.port
                return socket.create_server((self.host, port), family=family)
            except OSError:
                if self.port is not None:
                    raise
                return socket.create_server((self.host, 0), family=family)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise InputError(f"Port {self.port} is in use. Give another --port.") from error
            known = error.errno is not None and error.errno > 0
            cause = os.strerror(error.errno or 0) if known else "no such address"
            raise InputError(f"Cannot listen on '{self.host}': {cause}.") from error

    def url(self, port: int) -> str:
        number = _ip_address(self.host)
        host = socket.gethostname() if number and number.is_unspecified else self.host
        return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def require_secret(address: Address, secret: str | None) -> None:
    if secret is None and address.is_shared:
        raise InputError(
            "Other machines could reach the workbench at this address, so it needs a secret. "
            "Put one in the environment variable FMEA_SECRET."
        )
    if secret is not None and len(secret) < SHORTEST_SECRET:
        raise InputError(f"The secret must have at least {SHORTEST_SECRET} characters.")


def _is_loopback(host: str) -> bool:
    number = _ip_address(host)
    return number.is_loopback if number else host.lower() == "localhost"


def _ip_address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None
