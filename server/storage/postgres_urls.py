"""Reads a PostgreSQL URL as libpq would. asyncpg sends the options that it does not know to the server."""

import os
import re
import ssl
from dataclasses import dataclass
from urllib.parse import parse_qsl, quote, unquote, urlencode

import certifi

from server.settings import StartupError

_SCHEME = re.compile(r"postgres(?:ql)?(?:\+\w+)?://")
# Passwords are often pasted without escapes, so one ends only at an @.
_PARTS = re.compile(
    r"(?:(?P<user>[^:/?]*)(?::(?P<password>[^@]*))?@)?(?P<hosts>[^/?]*)(?:/(?P<name>[^?]*))?(?:\?(?P<query>.*))?"
)
_HOST = re.compile(r"(?:\[[^\]]+\]|[^:@\[\]]*)(?::(\d{1,5}))?")

# The connection watch finds dead connections sooner than TCP would, and the others change nothing here.
_UNNEEDED = {
    *("keepalives", "keepalives_idle", "keepalives_interval", "keepalives_count", "tcp_user_timeout"),
    *("fallback_application_name", "client_encoding", "load_balance_hosts"),
}
# Safeguards that asyncpg lacks: each one's variable, and the values that demand nothing of it.
_SAFEGUARDS = {
    "channel_binding": ("PGCHANNELBINDING", ("prefer", "disable")),
    "gssencmode": ("PGGSSENCMODE", ("prefer", "disable")),
    "require_auth": ("PGREQUIREAUTH", ()),
    "requirepeer": ("PGREQUIREPEER", ()),
    "requiressl": ("PGREQUIRESSL", ("0",)),
    "sslcertmode": ("PGSSLCERTMODE", ("allow",)),
    "sslcompression": ("PGSSLCOMPRESSION", ("0", "1")),
    "sslcrldir": ("PGSSLCRLDIR", ()),
    "sslsni": ("PGSSLSNI", ("1",)),
}
_TLS_FILES = ("sslrootcert", "sslcert", "sslkey", "sslcrl")
_TLS_OPTIONS = {
    *_TLS_FILES,
    *("sslmode", "sslpassword", "sslnegotiation", "ssl_min_protocol_version", "ssl_max_protocol_version"),
}
_INSTEAD = (
    "sslmode=verify-full with sslrootcert=system, or with your host's certificate file, checks the server."
)


@dataclass(frozen=True)
class PostgresUrl:
    """Asks for no less security than the URL that it was read from."""

    dsns: list[str]
    """One for each host, as asyncpg reads it."""
    connect_seconds: int | None


def is_postgres_url(text: str) -> bool:
    return _SCHEME.match(text) is not None


def read_postgres_url(text: str) -> PostgresUrl:
    """Raises `StartupError`, which names the option at fault and never repeats the URL."""
    parts = _PARTS.fullmatch(_SCHEME.sub("", text.strip(), count=1))
    hosts = parts["hosts"].split(",") if parts else []
    if parts is None or not all(map(_is_host, hosts)):
        raise StartupError("The database URL cannot be read. Write it as postgresql://user@host/name.")
    pairs = parse_qsl(parts["query"] or "")
    options = {name: value for name, value in pairs if name not in _UNNEEDED}
    if "host" in options:
        options["host"] = ",".join(value for name, value in pairs if name == "host")
    if not all(map(_is_port, options.get("port", "1").split(","))):
        raise StartupError("The database URL's port must be a number up to 65535.")
    seconds = options.pop("connect_timeout", "")
    if seconds and not re.fullmatch(r"-?\d{1,9}", seconds):
        raise StartupError("The database URL's connect_timeout must be a whole number of seconds.")
    _refuse_missing_safeguards(options)
    _find_certificates(options)
    if (len(hosts) > 1 or "," in options.get("host", "")) and "PGTARGETSESSIONATTRS" not in os.environ:
        options.setdefault("target_session_attrs", "read-write")
    user, password, name = (quote(unquote(parts[key] or ""), safe="") for key in ("user", "password", "name"))
    login = f"{user}:{password}@" if user or password else ""
    rest = (f"/{name}" if name else "") + (f"?{urlencode(options)}" if options else "")
    return PostgresUrl(
        [f"postgresql://{login}{host}{rest}" for host in hosts], int(seconds) if seconds else None
    )


def _is_host(text: str) -> bool:
    match = _HOST.fullmatch(text)
    return match is not None and _is_port(match[1] or "1")


def _is_port(text: str) -> bool:
    return re.fullmatch(r"[0-9]{1,5}", text) is not None and int(text) <= 65535


def _refuse_missing_safeguards(options: dict[str, str]) -> None:
    for name, (variable, harmless) in _SAFEGUARDS.items():
        source = name if name in options else variable
        value = options.pop(name, os.environ.get(variable))
        if value and value not in harmless:
            raise StartupError(f"The PostgreSQL driver cannot honour {source}={value}. Remove it; {_INSTEAD}")
    for name in options:
        # The server would refuse a misspelt one too, but only after the password had been sent without it.
        if name not in _TLS_OPTIONS and re.search("ssl|tls|channel.?binding", name, re.IGNORECASE):
            raise StartupError(f"The database URL has an unknown option {name!r}. Remove it; {_INSTEAD}")


def _find_certificates(options: dict[str, str]) -> None:
    if options.get("sslrootcert", os.environ.get("PGSSLROOTCERT")) == "system":
        # Anyone can get a certificate from a public authority, so only the host's name proves anything.
        if options.setdefault("sslmode", os.environ.get("PGSSLMODE") or "verify-full") != "verify-full":
            raise StartupError(f"sslrootcert=system needs sslmode=verify-full, not {options['sslmode']}.")
        options["sslrootcert"] = ssl.get_default_verify_paths().cafile or certifi.where()
    if options.get("sslmode") in ("require", "verify-ca", "verify-full"):
        for name in _TLS_FILES:
            if name in options and not os.path.isfile(options[name]):
                raise StartupError(f"The database URL's {name} is not a file: {options[name]!r}.")
