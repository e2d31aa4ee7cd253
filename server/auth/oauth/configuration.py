"""Turns the operator's settings into providers."""

import re

from server.auth.oauth.provider import Provider
from server.settings import Settings, StartupError

ADDRESS = re.compile(r"https://[^\s/?#]+[^\s?#]*|http://(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(/[^\s?#]*)?")


def configured_providers(settings: Settings) -> dict[str, Provider]:
    """By name. authlib is slow to import, so a server without providers never does."""
    providers = [*_openid_providers(settings), *_github_provider(settings)]
    for provider in providers:
        if not ADDRESS.fullmatch(provider.url):
            raise StartupError(f"The sign-in provider {provider.url} needs an https:// address.")
    by_name = {provider.name: provider for provider in providers}
    if len(by_name) < len(providers):
        raise StartupError("Each sign-in provider needs an --oidc-name of its own.")
    return by_name


def _openid_providers(settings: Settings) -> list[Provider]:
    columns = settings.oidc_issuer, settings.oidc_client_id, settings.oidc_client_secret
    if not any(columns) and not settings.oidc_name and not settings.oidc_scope:
        return []
    from server.auth.oauth.oidc import OpenIdProvider

    try:
        rows = list(zip(settings.oidc_name or ("OIDC",), *columns, strict=True))
    except ValueError:
        flags = "--oidc-name, --oidc-issuer, --oidc-client-id and --oidc-client-secret"
        raise StartupError(f"Give {flags} once for each provider.") from None
    scopes = settings.oidc_scope or ("default",) * len(rows)
    if len(scopes) != len(rows):
        raise StartupError(
            "Give --oidc-scope once for each provider, or not at all. `default` keeps its own."
        )
    return [OpenIdProvider(_slug(row[0]), *row, _scope(text)) for row, text in zip(rows, scopes, strict=True)]


def _scope(text: str) -> str | None:
    names = text.replace(",", " ").split()
    return None if names in ([], ["default"]) else " ".join(dict.fromkeys(["openid", *names]))


def _github_provider(settings: Settings) -> list[Provider]:
    client_id, secret = settings.github_client_id, settings.github_client_secret
    if not (client_id or secret):
        return []
    if not (client_id and secret):
        raise StartupError("Signing in with GitHub needs --github-client-id and --github-client-secret.")
    from server.auth.oauth.github import GitHubProvider

    return [GitHubProvider("github", "GitHub", settings.github_url.rstrip("/"), client_id, secret)]


def _slug(label: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", label.lower())) or "oidc"
