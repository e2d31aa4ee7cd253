"""The manual's links lead somewhere, and what it names is there."""

import re
from urllib.parse import unquote

from tests.support.processes import ROOT
from worlds.core.hooks import HOOKS
from worlds.registry import KINDS

DOCS = ROOT / "docs"
PAGES = [
    ROOT / "README.md",
    *DOCS.rglob("*.md"),
    *ROOT.glob("clients/*/README.md"),
    ROOT / "client_examples" / "README.md",
    ROOT / "tests" / "releases" / "README.md",
]


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each relative link."""
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        if "://" not in target:
            path, _, anchor = unquote(target).partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def test_every_relative_link_and_anchor_resolves():
    broken = [
        f"{page.relative_to(ROOT)}: {file.name}#{anchor}"
        for page in PAGES
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_index_lists_every_page_and_every_picture_is_shown():
    assert set(DOCS.glob("*/*.md")) - {file for file, _ in links(DOCS / "README.md")} == set()
    assert set(DOCS.glob("images/*")) - {file for page in PAGES for file, _ in links(page)} == set()


def test_what_the_guide_sets_in_bold_is_in_the_client():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "clients/web/src").rglob("*.ts*"))
    names = {
        " ".join(name.split())
        for page in DOCS.glob("guide/*.md")
        for name in re.findall(r"\*\*([^*]+)\*\*", prose(page))
    }
    assert "Make the deal" in names
    # A label begins a string or an element's text, and ends there or where a name is filled in.
    missing = {name for name in names if not re.search(rf'["`>\n] *{re.escape(name)} ?["`<\n${{]', source)}
    assert missing == set()


def test_the_architecture_names_the_hooks_that_run_when_an_item_changes():
    section = prose(DOCS / "contributing" / "architecture.md").partition("### The hooks that run on it")[2]
    named = re.findall(r"^\|[^|]*\| `(\w+)` \|", section.partition("\n## ")[0], re.MULTILINE)
    item = KINDS["item"]
    run = (*item.reactions, *HOOKS.tallies, *item.ripples, *item.reseats, *HOOKS.guards)
    run += (*item.guards, *item.derivations, *HOOKS.derivations)
    assert named == [rule.__name__ for rule in run]
