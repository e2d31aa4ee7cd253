"""Names, descriptions and pictures, in the reader's language and for the item's variant."""

from itertools import chain
from typing import Annotated

from msgspec import Meta, Struct

from worlds.core.hooks import HOOKS
from worlds.core.inputs import InWorld
from worlds.core.operations import Who, query
from worlds.core.pacing import FEW, counted, spend
from worlds.core.reader import Reader
from worlds.economy.catalogue.checks import as_listed, need_definition
from worlds.economy.catalogue.inputs import Language, Variant
from worlds.economy.catalogue.settings import LANGUAGE
from worlds.table.entities.definitions import ItemDefinition
from worlds.table.entities.items import ITEM, notices
from worlds.table.items.worth import defined_weight


def picture_of(definition: ItemDefinition, collection: str | None, quality_level: str | None) -> str | None:
    """The variant's own picture, else its collection's, else its quality level's, else the standard one."""
    spend(len(definition.images) // FEW)
    pictures = {(image.collection, image.quality_level): image.image_url for image in definition.images}
    nearest = ((collection, quality_level), (collection, None), (None, quality_level), (None, None))
    return next((pictures[variant] for variant in nearest if variant in pictures), None)


class DetailsRequest(InWorld, kw_only=True):
    items: Annotated[list[Variant], Meta(max_length=500)]
    lang: Language | None = None


class ItemDetails(Struct, omit_defaults=True):
    """`weight` is that of one, also of a bundle."""

    item_key: str
    collection: str | None
    quality_level: str | None
    name: str
    description: str | None
    image_url: str | None
    item_class: str | None
    item_type: str | None
    weight: float | None = None


class ItemDetailsList(Struct):
    items: list[ItemDetails]


@query("/worlds/{world_id}/items/details", "POST", who=Who.MEMBER, scopes=("read",), query=("lang",))
def get_item_details(reader: Reader, request: DetailsRequest) -> ItemDetailsList:
    """Names, descriptions and pictures in `lang`, else in the world's language, else as defined.

    For a player, what they do not see is left out, exactly as what does not exist.
    """
    asked = as_listed(reader.world, request.items)
    wanted = dict.fromkeys((each.item_key, each.collection, each.quality_level) for each in asked)
    if not reader.sight.sees_all:
        seen = _variants_seen(reader)
        wanted = {variant: None for variant in wanted if variant in seen}
    languages = [*_broadening(request.lang), *_broadening(LANGUAGE.of(reader.world))]
    return ItemDetailsList(
        [_details(need_definition(reader.world, key), languages, *variant) for key, *variant in wanted]
    )


def _variants_seen(reader: Reader) -> set[tuple[str, str | None, str | None]]:
    world, sight = reader.world, reader.sight
    in_sight = (item for item in reader.candidates(ITEM) if item.item_key and notices(world, sight, item))
    seen: set[tuple[str, str | None, str | None]] = set()
    for item in counted(chain(in_sight, *(rule(world, sight) for rule in HOOKS.shown_items))):
        if item.item_key:
            seen |= {(item.item_key, item.collection, item.quality_level), (item.item_key, None, None)}
    return seen


def _broadening(language: str | None) -> list[str]:
    """`pt_BR` gives `pt-br`, then `pt`."""
    parts = language.lower().replace("_", "-").split("-") if language else []
    return ["-".join(parts[:length]) for length in range(len(parts), 0, -1)]


def _details(
    definition: ItemDefinition,
    languages: list[str],
    collection: str | None = None,
    quality_level: str | None = None,
) -> ItemDetails:
    spend(1 + len(definition.translations))
    written = {_broadening(language)[0]: text for language, text in definition.translations.items()}
    texts = [written[language] for language in languages if language in written]
    return ItemDetails(
        definition.item_key,
        collection,
        quality_level,
        next((text.name for text in texts if text.name), definition.display_name),
        next((text.description for text in texts if text.description), definition.description),
        picture_of(definition, collection, quality_level),
        definition.item_class,
        definition.item_type,
        weight=defined_weight(definition),
    )
