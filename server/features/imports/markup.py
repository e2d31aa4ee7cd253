"""HTML, Markdown and the tags of Foundry and 5etools, as plain text."""

import html
import re
from html.parser import HTMLParser

_BLOCKS = frozenset(
    [
        "p",
        "div",
        "section",
        "article",
        "aside",
        "blockquote",
        "table",
        "ul",
        "ol",
        "dl",
        "hr",
        "h1",
        "h2",
        "h3",
        "h4",
        "h5",
        "h6",
    ]
)
_LINES = frozenset({"br", "li", "tr", "dt", "dd", "caption"})
_VOID = frozenset({"br", "hr", "img", "input", "col", "wbr", "meta", "link"})
_INLINE = "a b i u s em strong span sup sub code small font td th center script style"
_TAGS = frozenset({*_BLOCKS, *_LINES, *_VOID, *_INLINE.split()})
_ANY_MARKUP = re.compile(r"[<&*_`#\[{%~\\>]")
# A lone "<b>" or "a < b" is somebody's text, so HTML is told by what text would not have.
_HTML = re.compile(rf"</(?:{'|'.join(sorted(_TAGS))})>|<(?:br|hr|p|img|section|div|span)[ />]|<!--", re.I)
_ENTITY = re.compile(r"&(?:#\d{1,7}|#x[\da-fA-F]{1,6}|[a-zA-Z]{2,8});")
_TOOLS_TAG = re.compile(r"\{@(\w+) ?([^{}]*)\}")
_DEEPEST_TAG = 5
_FOUNDRY_LINK = re.compile(r"(?:@(\w+)|&(Reference))\[((?:[^\[\]]|\[[^\[\]]*\])*+)\](?:\{([^{}]*)\})?")
_FOUNDRY_ROLL = re.compile(r"\[\[(?:/\w+|lookup) ?((?:[^\[\]]|\[[^\[\]]*\])*+)\]\](?:\{([^{}]*)\})?")
_FOUNDRY_ID = re.compile(r"(?=.*(?:\d|[a-z][A-Z]))[A-Za-z\d]{16}")
_OBSIDIAN_COMMENT = re.compile(r"%%((?:[^%]|%(?!%))++)%%")
# Emphasis counts only at the edges of words, as CommonMark would eat the stars of "2d6*10 or 1d4*100".
_MARKDOWN = [
    (re.compile(pattern, re.MULTILINE), replacement)
    for pattern, replacement in (
        (r"!?\[\[(?:[^\[\]|]*\|)?([^\[\]|]+)\]\]", r"\1"),
        (r"!?\[([^\[\]]*)\]\((?:[^()\s]|\([^()\s]*\))++(?: \"[^\"]*\")?\)", r"\1"),
        (r"^#{2,6} +|^# +(?=.*\n)|^> (?!\d)", ""),
        (r"^( {0,8})\* +", r"\1- "),
        *[(r"(?<![\w\\])(\*{1,3}|_{1,3}|`)(?![\s*_])([^*_`\n]++)(?<![\s\\])\1(?![^\W_])", r"\2")] * 2,
        (r"(?<![\w*])\*\*([^*\n]++)\*\*", r"\1"),
        (r"\\([*_`#|\[\]])", r"\1"),
    )
]


def plain_text(text: str) -> tuple[str, str]:
    """Gives what anyone may read, and what is marked as the GM's. Text without markup is left as it is."""
    if not _ANY_MARKUP.search(text):
        return text, ""
    if _HTML.search(text):
        parser = _TextOfHtml()
        parser.feed(
            text.replace("<![", "&lt;![")
        )  # The parser raises on marked sections that it does not know.
        parser.close()
        public, secret = _tidy(parser.public), _tidy(parser.secret)
    else:
        public, secret = _ENTITY.sub(lambda found: html.unescape(found[0]), text), ""
    secret = "\n\n".join([secret, *_OBSIDIAN_COMMENT.findall(public)])
    return _without_tags(_OBSIDIAN_COMMENT.sub("", public)), _without_tags(secret)


class _TextOfHtml(HTMLParser):
    """Sorts text into public and secret. A secret that is never closed lasts to the end."""

    def __init__(self) -> None:
        super().__init__()
        self.public: list[str] = []
        self.secret: list[str] = []
        self._into = self.public
        self._hiding_tag, self._depth = "", 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        marks = dict(attrs)
        if self._depth:
            self._depth += tag == self._hiding_tag
        elif tag in ("script", "style"):
            self._into, self._hiding_tag, self._depth = [], tag, 1
        elif tag not in _VOID and (
            "secret" in (marks.get("class") or "").lower().split()
            or marks.get("data-visibility") in ("gm", "none")
        ):
            self._into, self._hiding_tag, self._depth = self.secret, tag, 1
            self._into.append("\n\n")
        if tag in _BLOCKS or tag in _LINES:
            self._into.append("\n\n" if tag in _BLOCKS else "\n- " if tag == "li" else "\n")
        elif tag in ("td", "th"):
            self._into.append(" | ")

    def handle_endtag(self, tag: str) -> None:
        if self._depth and tag == self._hiding_tag:
            self._depth -= 1
            if not self._depth:
                self._into = self.public
        if tag in _BLOCKS:
            self._into.append("\n\n")

    def handle_data(self, data: str) -> None:
        self._into.append(re.sub(r"\s+", " ", data))


def _tidy(pieces: list[str]) -> str:
    text = "\n".join(" ".join(line.split()).removeprefix("| ") for line in "".join(pieces).split("\n"))
    return re.sub(r"(?m)^-\n+", "- ", re.sub(r"\n{3,}", "\n\n", text)).strip()


def _without_tags(text: str) -> str:
    for _ in range(_DEEPEST_TAG if "{@" in text else 0):
        text = _TOOLS_TAG.sub(_tools_label, text)
    text = _FOUNDRY_ROLL.sub(lambda found: found[2] or _arguments(found[1]), text)
    text = _FOUNDRY_LINK.sub(_foundry_label, text)
    for pattern, replacement in _MARKDOWN:
        text = pattern.sub(replacement, text)
    return text.strip()


def _tools_label(found: re.Match[str]) -> str:
    """A link is `name|source|label`, and a roll `formula|label`."""
    tag, parts = found[1], found[2].split("|")
    if tag == "dc":
        return f"DC {parts[0]}"
    if tag == "hit" and parts[0][:1].isdigit():
        return f"+{parts[0]}"
    if tag == "chance" and not any(parts[1:2]):
        return f"{parts[0]} percent"
    if tag in ("filter", "book", "adventure", "link", "5etools", "footnote", "color"):
        return parts[0]
    at = {"dice": 1, "damage": 1, "chance": 1, "deity": 3, "card": 3, "quickref": 4, "classFeature": 5}.get(
        tag, 2
    )
    return parts[at] if at < len(parts) and parts[at] else parts[0]


def _foundry_label(found: re.Match[str]) -> str:
    kind, target, label = (found[1] or found[2]).lower(), found[3], found[4]
    if label:
        return label
    if kind in ("damage", "check", "template", "reference"):
        return _arguments(target)
    name = target.rsplit(".", 1)[-1]
    return "(see Foundry)" if kind in ("embed", "localize") or _FOUNDRY_ID.fullmatch(name) else name


def _arguments(text: str) -> str:
    """Reads `type:reflex|dc:20` as "reflex DC 20", and `2d6[fire]` as "2d6 fire"."""
    text = re.sub(r"\bdc[:=]", "DC ", text.split("#")[0])
    text = re.sub(
        r"\b(?:average|format|apply|traits|options|name|showDC|activity)[:=][^ |]*|\b\w+[:=]", "", text
    )
    return " ".join(re.sub(r"[\[\]{}|]", " ", text).split())
