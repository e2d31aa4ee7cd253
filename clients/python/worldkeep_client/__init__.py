"""Typed calls and a live world for a Worldkeep server. The API's types are in `worldkeep_client.models`."""

from worldkeep_client.client import Client
from worldkeep_client.live import LiveWorld, Status
from worldkeep_client.streams import View, messages
from worldkeep_client.transport import Json, Refused, Transport, Unreachable

__all__ = ["Client", "Json", "LiveWorld", "Refused", "Status", "Transport", "Unreachable", "View", "messages"]
