"""Items agree with the catalogue."""

from collections.abc import Iterator, Mapping

from worlds.core.entities import Entity
from worlds.core.hooks import invariant
from worlds.core.state import World
from worlds.economy.catalogue.classifiers import CLASSIFIER, find_classifier
from worlds.table.entities.definitions import ITEM_DEFINITION, find_definition
from worlds.table.entities.items import ITEM, true_key


@invariant
def items_fit_the_catalogue(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for each in state.all(ITEM_DEFINITION):
        if find_definition(state, each.item_key) is not each:
            yield f"definition {each.id} cannot be found by its key"
        if each.max_stack_size < 1:
            yield f"definition {each.id} has a stack size of {each.max_stack_size}"
    for classifier in state.all(CLASSIFIER):
        if find_classifier(state, classifier.code) is not classifier:
            yield f"classifier {classifier.id} cannot be found by its code"
    for item in state.all(ITEM):
        definition = find_definition(state, true_key(item))
        if true_key(item) is not None and definition is None:
            yield f"item {item.id} has a key that the catalogue lacks"
        elif item.identity and definition:
            continue  # A disguised stack is split when it is identified.
        elif item.quantity > (definition.max_stack_size if definition else 1):
            yield f"item {item.id} is a larger stack than its kind allows"
