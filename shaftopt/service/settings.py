"""How a server is set up, and the limits that it states."""

import ipaddress
from dataclasses import field
from pathlib import Path

from shaftopt.errors import InputError
from shaftopt.frozen import frozen

MAX_BODY_BYTES = 1_000_000
MAX_SWEEP_POINTS = 100_000
MAX_WAITING_CHECKS = 256
CHECK_SECONDS = 30.0
MAX_WORKER_DEATHS = 3  # under one run, before that run counts as the cause
TOKEN_VARIABLE = "SHAFTOPT_TOKEN"


def is_loopback(host: str) -> bool:
    """Whether a name or an address means this machine. No name is looked up.

    >>> is_loopback("localhost"), is_loopback("::1"), is_loopback("127.0.0.1.example")
    (True, True, False)
    """
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


@frozen
class Settings:
    data: Path
    host: str
    workers: int
    time_limit: float  # seconds a run
    max_queue: int
    scheduler: str | None = None
    token: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.token is None and not is_loopback(self.host):
            raise InputError(
                f'--host "{self.host}" can be reached from other machines, so it needs a token. '
                f"Set {TOKEN_VARIABLE}, or pass --token."
            )
        if self.token is not None and not (self.token and all("!" <= c <= "~" for c in self.token)):
            raise InputError("The token must be ASCII letters, digits or signs, with no spaces.")
