"""One person's browser, with the words that tests use for the client's parts."""

import re
from importlib.resources import files
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.support.waiting import PATIENCE_SECONDS

HOME_NETWORK_NAME = "gamenight.test"
LAPTOP = {"viewport": {"width": 1280, "height": 800}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}

AXE = files("axe_playwright_python") / "axe.min.js"

# Chromium logs every answer over 399. These are the API's way of saying no, which the client shows.
REFUSAL = r"responded with a status of (401|402|409|423) .* \S+/api/v1/"
SERVER_AWAY = r"net::ERR_|WebSocket connection to|status of 503"


class Screen:
    def __init__(self, context):
        context.set_default_timeout(PATIENCE_SECONDS * 1000)
        self.page = context.new_page()
        self.errors = []
        self._expected = [REFUSAL]
        self.page.on("pageerror", lambda error: self.errors.append(error.stack or error.message))
        self.page.on("console", self._note)

    def _note(self, message):
        line = f"{message.text} {message.location['url']}"
        if message.type == "error" and not any(re.search(pattern, line) for pattern in self._expected):
            self.errors.append(line)

    def expect_errors(self, pattern):
        """Lets through the console errors that the test is about to cause, such as SERVER_AWAY."""
        self._expected.append(pattern)

    def sign_in_as(self, user, url):
        """Gives the browser the cookies of a sign-in of its own, for the host of `url`."""
        answer = user.request("POST", "/auth/test-token", {"username": user.name})
        assert answer.json()["user"]["id"] == user.id
        jar, terms = answer.cookies.jar, {"domain": urlsplit(url).hostname, "httpOnly": True}
        self.page.context.add_cookies(
            [{"name": c.name, "value": c.value, "path": c.path, **terms} for c in jar]
        )

    def register(self, name, email, password="correct horse battery"):
        self.button("I am new here").click()
        self.fill({"Your name": name, "Email": email, "Password": password})
        self.button("Create account").click()

    def wait_until_live(self):
        expect(self.page.get_by_role("status", name="Connection")).to_have_text("Live")

    def button(self, name, within=None):
        """Items and people are buttons too; a stack is named with its quantity."""
        return (within or self.page).get_by_role("button", name=name, exact=True)

    def region(self, name):
        """A panel by its title, or Ground, Left hand, Right hand, Outfit, Bag, Notices, Chat."""
        return self.page.get_by_role("region", name=name, exact=True)

    def item(self, name, region):
        return self.button(name, self.region(region))

    def go_to(self, page_name):
        self.page.get_by_role("navigation", name="Pages").get_by_role("link", name=page_name).click()

    def fill(self, fields):
        """Types into the fields with these labels."""
        for label, text in fields.items():
            self.page.get_by_label(label, exact=True).fill(str(text))

    def choose(self, opener, entry):
        """Opens a menu and picks from it."""
        opener.click()
        self.page.get_by_role("menuitem", name=entry, exact=True).click()

    def say(self, text):
        self.fill({"Message": text})
        self.page.get_by_label("Message", exact=True).press("Enter")

    @property
    def messages(self):
        return self.page.get_by_role("log", name="Messages")

    @property
    def feed(self):
        return self.page.get_by_role("log", name="Events")

    @property
    def alert(self):
        return self.page.get_by_role("alert")

    def lift(self, source):
        source.hover()
        x, y = centre(source)
        self.page.mouse.down()
        self.page.mouse.move(x + 12, y + 12)

    def drop_on(self, target):
        self.page.mouse.move(*centre(target), steps=2)
        self.page.mouse.up()

    def drag(self, source, target):
        self.lift(source)
        self.drop_on(target)

    def assert_accessible(self):
        """axe-core finds nothing serious or critical in what is on the screen now."""
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(AXE.read_text("utf-8"))
        violations = self.page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
        serious = [violation for violation in violations if violation["impact"] in ("serious", "critical")]
        found = [
            (one["id"], node["html"], node["failureSummary"]) for one in serious for node in one["nodes"]
        ]
        assert not found, found

    def assert_fits(self):
        """Nothing makes the window or the page scroll sideways."""
        overflow = (
            "(boxes) => boxes.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.tagName)"
        )
        assert self.page.locator("html, main, dialog").evaluate_all(overflow) == []


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
