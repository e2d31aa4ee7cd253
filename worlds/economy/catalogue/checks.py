"""Whether the catalogue knows a key, a variant or a code."""

from worlds.core.errors import Conflict, Invalid
from worlds.core.state import State
from worlds.economy.catalogue.classifiers import Classifier, find_classifier
from worlds.economy.catalogue.inputs import Variant
from worlds.table.entities.definitions import ItemDefinition, find_definition

_CODES_SHOWN = 20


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
    """A classifier that the definition names, once it has entries, stands in for the general one."""
    for aspect, code, named in (
        ("collection", collection, definition.collections_classifier),
        ("quality_level", quality_level, definition.quality_levels_classifier),
    ):
        if code is not None:
            own = find_classifier(state, named)
            _require(
                own if own and own.entries else find_classifier(state, aspect), code, f"{field}.{aspect}"
            )


def require_code(state: State, classifier: str, code: str | None, field: str) -> None:
    """Refuses a code that a classifier lacks. One with no entries takes any."""
    if code is not None:
        _require(find_classifier(state, classifier), code, field)


def _require(classifier: Classifier | None, code: str, field: str) -> None:
    if classifier and classifier.entries and all(entry.code != code for entry in classifier.entries):
        codes = ", ".join(entry.code for entry in classifier.entries[:_CODES_SHOWN])
        more = ", …" if len(classifier.entries) > _CODES_SHOWN else ""
        message = f'"{code}" is not in the classifier {classifier.code}, which has {codes}{more}.'
        raise Invalid(field, message, classifier=classifier.code)
