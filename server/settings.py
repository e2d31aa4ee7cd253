"""The server's settings. Each field is a flag of `worldkeep serve` and a `WORLDKEEP_*` variable."""

from ipaddress import ip_address
from pathlib import Path
from typing import Annotated, Literal
from urllib.parse import quote, urlsplit

from msgspec import Meta, Struct

from worlds.core.limits import Limits


class StartupError(Exception):
    """Something the operator must mend. It is shown as one line, without a traceback."""


def sqlite_url(path: Path) -> str:
    """Escaped, so that a `?` or a `%` in a folder's name stays a part of it."""
    return "sqlite:///" + quote(str(path.absolute()), safe="/\\: ", errors="surrogateescape")


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ip_address(host).is_loopback
    except ValueError:
        return False


class Settings(Struct, frozen=True, kw_only=True):
    host: Annotated[str, Meta(description="Address to listen on.")] = "127.0.0.1"
    port: Annotated[int, Meta(ge=0, le=65535, description="Port to listen on; 0 takes a free one.")] = 8000
    data: Annotated[str, Meta(description="Folder of the SQLite database.")] = "data"
    database: Annotated[
        str | None, Meta(description="postgresql:// or sqlite:/// URL, in place of --data.")
    ] = None
    redis: Annotated[str | None, Meta(description="redis:// URL that the nodes of a cluster share.")] = None
    public_url: Annotated[str | None, Meta(description="The URL at which users reach this server.")] = None
    cors_origin: Annotated[
        tuple[str, ...], Meta(description="Another origin whose pages may use the API.")
    ] = ()
    trusted_proxy: Annotated[
        tuple[str, ...], Meta(description="Address or network of a proxy whose X-Forwarded-* headers count.")
    ] = ()
    rate_limit: Annotated[
        int, Meta(ge=0, description="Commands a second per caller; 0 turns every rate limit off.")
    ] = 50
    rate_burst: Annotated[int, Meta(ge=0, description="Commands in a burst; 0 is four seconds' worth.")] = 0
    backup_to: Annotated[
        str | None, Meta(description="Folder for daily copies of a SQLite database; seven are kept.")
    ] = None
    receipt_days: Annotated[int, Meta(ge=30, description="Days for which a request_id is remembered.")] = 30
    idle_world_seconds: Annotated[
        float, Meta(gt=0, description="Idle time before a world leaves memory.")
    ] = 300
    ping_seconds: Annotated[float, Meta(gt=0, description="Time between pings on a stream.")] = 20
    metrics_token: Annotated[
        str | None, Meta(description="Serve /metrics to whoever sends this bearer token.")
    ] = None
    log_level: Annotated[
        Literal["debug", "info", "warning", "error"], Meta(description="debug also logs every request.")
    ] = "info"
    registration: Annotated[Literal["open", "invitation"], Meta(description="Who may make an account.")] = (
        "open"
    )
    oidc_name: Annotated[
        tuple[str, ...], Meta(description="Name of an OpenID Connect provider, as its button shows it.")
    ] = ()
    oidc_issuer: Annotated[tuple[str, ...], Meta(description="That provider's issuer URL.")] = ()
    oidc_client_id: Annotated[tuple[str, ...], Meta(description="This server's client id there.")] = ()
    oidc_client_secret: Annotated[
        tuple[str, ...], Meta(description="This server's client secret there.")
    ] = ()
    oidc_scope: Annotated[
        tuple[str, ...], Meta(description="The scopes to ask it for, with commas between; or default.")
    ] = ()
    github_client_id: Annotated[str | None, Meta(description="Client id of a GitHub OAuth app.")] = None
    github_client_secret: Annotated[str | None, Meta(description="That app's client secret.")] = None
    github_url: Annotated[str, Meta(description="GitHub, or a GitHub Enterprise Server.")] = (
        "https://github.com"
    )
    webhook_allow: Annotated[
        tuple[str, ...], Meta(description="Network that is not public and that webhooks may reach.")
    ] = ()
    webhook_reach: Annotated[
        Literal["public", "allowed"], Meta(description="allowed keeps webhooks to --webhook-allow alone.")
    ] = "public"
    model_url: Annotated[
        str | None, Meta(description="URL of an OpenAI-compatible API, whose model may play NPCs.")
    ] = None
    model: Annotated[str | None, Meta(description="The name of the model there.")] = None
    model_key: Annotated[str | None, Meta(description="That API's key. Pass it as the variable.")] = None
    model_for: Annotated[
        tuple[str, ...], Meta(description="Email of an account whose worlds may use the model.")
    ] = ()
    model_tokens_per_day: Annotated[
        int, Meta(ge=0, le=2**53, description="Tokens that all NPCs may use in a day; 0 is no bound.")
    ] = 2_000_000
    model_timeout_seconds: Annotated[
        float, Meta(gt=0, le=1000, description="Time that one reply of the model may take.")
    ] = 60
    demo: Annotated[bool, Meta(description="Build a sample world and print sign-in links for it.")] = False
    dev: Annotated[bool, Meta(description="Let anyone sign in as anyone. Loopback only.")] = False
    limits: Limits = Limits()

    @property
    def database_url(self) -> str:
        return self.database or sqlite_url(Path(self.data) / "worldkeep.db")

    @property
    def base_url(self) -> str:
        """Where the server is reached from its own machine, or its public URL, without a closing slash."""
        if self.public_url:
            return self.public_url.rstrip("/")
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.host, self.host)
        return f"http://[{host}]:{self.port}" if ":" in host else f"http://{host}:{self.port}"


def check_model(settings: Settings) -> None:
    """No message repeats the URL or the key, as either may be a secret."""
    if (settings.model_url is None) != (settings.model is None):
        raise StartupError("Give both --model-url and --model, or neither.")
    if settings.model_url is None:
        return
    try:
        parts = urlsplit(settings.model_url)
        is_whole = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_whole = False
    if not (is_whole and _is_one_word(settings.model_url)) or "@" in parts.netloc:
        raise StartupError("--model-url must be like http://127.0.0.1:11434/v1, with no user or password.")
    if not _is_one_word(settings.model_key or ""):
        raise StartupError("WORLDKEEP_MODEL_KEY holds a space, a line break or a letter that is not ASCII.")
    for email in settings.model_for:
        if "@" not in email:
            raise StartupError(f"--model-for must be an account's email, not {email!r}.")


def _is_one_word(text: str) -> bool:
    return all("!" <= letter <= "~" for letter in text)
