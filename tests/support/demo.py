"""Getting into the demo world the way its visitors do: by the links on the terminal."""

import re

from tests.support.users import User
from tests.support.waiting import wait_until


def demo_links(server):
    """The links of the latest start: the GM's, then the two players'."""

    def printed():
        links = re.findall(r"\S+/sign-in#link=\S+", server.log)
        return len(links) % 3 == 0 and links[-3:]

    return wait_until(printed, "the demo's sign-in links")


def demo_users(server):
    """The GM and the two players, signed in."""
    secrets = [link.partition("#link=")[2] for link in demo_links(server)]
    return [User.signed_in(server, server.caller().post("/auth/link", {"token": s})) for s in secrets]
