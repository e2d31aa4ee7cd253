"""Lists of the codes that a field may take."""

from collections import Counter
from datetime import datetime
from typing import Annotated

from msgspec import Meta, Struct

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Kind
from worlds.core.errors import Invalid
from worlds.core.events import mention
from worlds.core.hooks import hook
from worlds.core.ids import derived_id
from worlds.core.inputs import Description, Input, InWorld
from worlds.core.operations import command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.economy.catalogue.inputs import Code
from worlds.table.entities.world import WorldInfo

# The server writes these codes itself, so every world has them and keeps them.
BUILT_IN = {
    "inventory_section": ("main", "factory", "trade"),
    "operation_type": (
        *("chest_reward", "craft_result", "trade_sale", "trade_purchase", "trade_listing", "trade_delisting"),
        *("admin_adjustment", "system_reward", "system_penalty", "daily_quest_reward"),
        *("factory_reservation", "factory_return", "factory_consumption"),
        *("transfer", "consumption", "rollback"),
    ),
}

classifier_updated = mention("classifier.updated")


class ClassifierEntry(Struct, frozen=True):
    code: str
    description: str | None = None


class Classifier(Entity, frozen=True, kw_only=True):
    code: str
    description: str | None = None
    entries: tuple[ClassifierEntry, ...] = ()


class ClassifierView(Struct):
    id: str
    world_id: str
    code: str
    description: str | None
    entries: tuple[ClassifierEntry, ...]
    created_at: datetime


def view_classifier(state: State, sight: Sight, classifier: Classifier) -> ClassifierView | None:
    return present(ClassifierView, classifier, sight) if sight.sees_all else None


CLASSIFIER = Kind("classifier", Classifier, view_classifier, "classifiers", nearby=lambda state, sight: ())


def classifier_id(world_id: str, code: str) -> str:
    return derived_id(world_id, "classifier", code)


def find_classifier(state: State, code: str | None) -> Classifier | None:
    return None if code is None else state.find(Classifier, classifier_id(state.id, code))


@hook
def a_new_world_has_the_built_in_classifiers(draft: Draft, change: Change[WorldInfo]) -> None:
    if change.before is None:
        for code in BUILT_IN:
            if find_classifier(draft.world, code) is None:
                _store(draft, code, None, [])


def _store(draft: Draft, code: str, description: str | None, given: list[ClassifierEntry]) -> Classifier:
    listed = {entry.code for entry in given}
    entries = (*(ClassifierEntry(kept) for kept in BUILT_IN.get(code, ()) if kept not in listed), *given)
    if known := find_classifier(draft.world, code):
        return draft.update(known, description=description, entries=entries)
    new_id = classifier_id(draft.world.id, code)
    return draft.create(Classifier, id=new_id, code=code, description=description, entries=entries)


class EntryInput(Input, kw_only=True):
    code: Code
    description: Description | None = None


class NewClassifier(InWorld, kw_only=True):
    code: Code
    description: Description | None = None
    entries: Annotated[list[EntryInput], Meta(max_length=1000)]


@query("/worlds/{world_id}/classifiers", scopes=("write",))
def list_classifiers(reader: Reader, request: WorldPaging) -> Page[ClassifierView]:
    """The world's classifiers with their entries."""
    return reader.page(reader.world.all(CLASSIFIER), request)


@command("PUT", "/worlds/{world_id}/classifiers/{code}", scopes=("write",))
def put_classifier(draft: Draft, request: NewClassifier) -> ClassifierView:
    """Makes or replaces a classifier. Built-in codes stay, and so does a dropped code where it is in use."""
    for code, times in Counter(entry.code for entry in request.entries).items():
        if times > 1:
            raise Invalid("entries", f'The code "{code}" is listed more than once.')
    entries = [ClassifierEntry(entry.code, entry.description) for entry in request.entries]
    classifier = _store(draft, request.code, request.description, entries)
    draft.emit(classifier_updated(classifier, classifier.code))
    return draft.view(ClassifierView, classifier)
