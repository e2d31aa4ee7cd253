"""What every provider has in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from msgspec import Struct


class SignInFailed(Exception):
    """`code` goes to the sign-in page and `reason` to the operator's log."""

    def __init__(self, code: str, reason: str = "") -> None:
        super().__init__(code)
        self.code = code
        self.reason = reason


class Attempt(Struct, frozen=True):
    """The values that tie a provider's answer to the browser that asked for it."""

    redirect_uri: str
    state: str
    nonce: str
    verifier: str


class Profile(Struct, frozen=True):
    subject: str
    """The provider's lasting id for the person. Nothing else identifies them."""
    name: str | None
    verified_email: str | None
    avatar_url: str | None


@dataclass(eq=False)
class Provider(ABC):
    name: str
    label: str
    url: str
    client_id: str
    client_secret: str

    @property
    def login_method(self) -> str:
        """By address and not by name, so that pointing a name elsewhere hands over nobody's account."""
        return f"oauth {self.url.rstrip('/')}"

    @abstractmethod
    async def authorization_url(self, attempt: Attempt) -> str:
        """Where to send the browser. Raises `SignInFailed`."""

    @abstractmethod
    async def profile(self, attempt: Attempt, code: str) -> Profile:
        """Trades the code that the browser came back with. Raises `SignInFailed`."""
