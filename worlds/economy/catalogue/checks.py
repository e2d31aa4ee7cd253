"""Whether the catalogue knows a key, a variant or a code."""

from collections.abc import Iterable
from typing import TypeVar

from msgspec import structs

from worlds.core.errors import Conflict, Invalid
from worlds.core.pacing import FEW, counted, spend
from worlds.core.state import State
from worlds.economy.catalogue.classifiers import Classifier, find_classifier
from worlds.economy.catalogue.inputs import Variant
from worlds.table.entities.definitions import KEYED_IN_ANY_CASE, ItemDefinition, find_definition

V = TypeVar("V", bound=Variant)
_CODES_SHOWN = 20


def as_listed(state: State, lines: Iterable[V]) -> list[V]:
    """The lines with their keys and codes as the catalogue spells them, whatever case they came in."""
    return [_as_listed(state, line) for line in counted(lines)]


def _as_listed(state: State, line: V) -> V:
    alike = list(state.lookup(KEYED_IN_ANY_CASE, line.item_key.casefold()))
    definition = alike[0] if len(alike) == 1 else find_definition(state, line.item_key)
    if definition is None:
        return line
    collection, quality_level = listed_variant(state, definition, line.collection, line.quality_level)
    return structs.replace(
        line, item_key=definition.item_key, collection=collection, quality_level=quality_level
    )


def listed_variant(
    state: State, definition: ItemDefinition, collection: str | None, quality_level: str | None
) -> tuple[str | None, str | None]:
    return (
        collection
        and _spelling(_bounding(state, "collection", definition.collections_classifier), collection),
        quality_level
        and _spelling(_bounding(state, "quality_level", definition.quality_levels_classifier), quality_level),
    )


def listed_code(state: State, classifier: str, code: str | None) -> str | None:
    """A code as a classifier spells it."""
    return code and _spelling(find_classifier(state, classifier), code)


def _spelling(classifier: Classifier | None, code: str) -> str:
    """Codes that differ only in case must each be given exactly."""
    if classifier is None:
        return code
    spend(len(classifier.entries) // FEW)
    folded = code.casefold()
    alike = [entry.code for entry in classifier.entries if entry.code.casefold() == folded]
    return alike[0] if len(alike) == 1 else code


def _bounding(state: State, aspect: str, named: str | None) -> Classifier | None:
    """A classifier that a definition names, once it has entries, stands in for the general one."""
    own = find_classifier(state, named)
    return own if own and own.entries else find_classifier(state, aspect)


def need_definition(state: State, item_key: str) -> ItemDefinition:
    definition = find_definition(state, item_key)
    if definition is None:
        raise Conflict("unknown_item_key", f'The catalogue has no item "{item_key}".', item_key=item_key)
    return definition


def need_variant(state: State, variant: Variant, field: str) -> ItemDefinition:
    """The definition of something about to be made. `field` is where the variant stands in the input."""
    definition = need_definition(state, variant.item_key)
    require_variant(state, definition, variant.collection, variant.quality_level, field)
    return definition


def require_variant(
    state: State, definition: ItemDefinition, collection: str | None, quality_level: str | None, field: str
) -> None:
    for aspect, code, named in (
        ("collection", collection, definition.collections_classifier),
        ("quality_level", quality_level, definition.quality_levels_classifier),
    ):
        if code is not None:
            _require(_bounding(state, aspect, named), code, f"{field}.{aspect}")


def require_code(state: State, classifier: str, code: str | None, field: str) -> None:
    """Refuses a code that a classifier lacks. One with no entries takes any."""
    if code is not None:
        _require(find_classifier(state, classifier), code, field)


def _require(classifier: Classifier | None, code: str, field: str) -> None:
    if not (classifier and classifier.entries):
        return
    spend(len(classifier.entries) // FEW)
    if all(entry.code != code for entry in classifier.entries):
        codes = ", ".join(entry.code for entry in classifier.entries[:_CODES_SHOWN])
        more = ", …" if len(classifier.entries) > _CODES_SHOWN else ""
        message = f'"{code}" is not in the classifier {classifier.code}, which has {codes}{more}.'
        raise Invalid(field, message, classifier=classifier.code)
