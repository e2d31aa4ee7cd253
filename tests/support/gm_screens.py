"""The words that tests use for the GM's screen."""

from playwright.sync_api import expect


def section(gm, name):
    gm.page.get_by_role("navigation", name="GM's screen").get_by_role("link", name=name).click()


def dialog(screen):
    """The one on top."""
    return screen.page.locator("dialog.dialog").last


def enter(screen, fields):
    """Sets the dialog's fields by label: True or False ticks a box, and a list's option goes by its text."""
    for label, value in fields.items():
        if isinstance(value, bool):
            dialog(screen).get_by_role("checkbox", name=label).set_checked(value)
            continue
        control = dialog(screen).get_by_label(label, exact=True)
        if control.evaluate("(control) => control.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(str(value))


def submit(screen, button, fields=None):
    """Fills in the dialog, presses its button, and waits until the server's yes has closed it."""
    enter(screen, fields or {})
    form = screen.page.locator(f'dialog[aria-labelledby="{dialog(screen).get_attribute("aria-labelledby")}"]')
    screen.button(button, form).click()
    expect(form).to_have_count(0)


def unfold(screen, title):
    screen.page.get_by_text(title, exact=True).click()


def more(screen, name, entry):
    screen.choose(screen.button(f"More for {name}"), entry)


def roll_back_to(gm, sentence):
    """Opens the preview of a rollback to the latest line of history that has this text."""
    gm.button(
        "Roll back to here", timeline(gm).get_by_role("listitem").filter(has_text=sentence).first
    ).click()
    return dialog(gm).get_by_role("list", name="Changes")


def timeline(gm):
    return gm.page.get_by_role("list", name="Timeline")


def named(user, path, name, key="name"):
    """The one thing of that name in a list of the API."""
    (found,) = [thing for thing in user.list(path) if thing[key] == name]
    return found
