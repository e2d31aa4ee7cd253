"""What callers send to the catalogue, and how other subjects name its items."""

from typing import Annotated

from msgspec import Meta

from worlds.core.inputs import (
    Count,
    Description,
    FreeForm,
    Icon,
    Input,
    Money,
    Name,
    Quantity,
    Url,
    Weight,
    limited,
)

# Keys and codes are one segment of a URL's path, so they hold no slash and are not "." or "..".
CODE_PATTERN = r"^(?!\.\.?$)(?! )[^/\x00-\x1f\x7f]*[^/\x00-\x20\x7f]$(?!\n)"
Code = Annotated[str, Meta(min_length=1, pattern=CODE_PATTERN), limited("name_length", "maxLength")]
ItemKey = Code
LANGUAGE_PATTERN = r"^[A-Za-z]{2,8}([-_][A-Za-z0-9]{1,8})*$(?!\n)"
Language = Annotated[str, Meta(max_length=35, pattern=LANGUAGE_PATTERN)]
MOST_PACK_LINES = 200


class Variant(Input, kw_only=True):
    """A kind of item. Without a collection or a quality level it is the standard one."""

    item_key: ItemKey
    collection: Code | None = None
    quality_level: Code | None = None


class TranslationInput(Input, kw_only=True):
    name: Name | None = None
    description: Description | None = None


class ImageInput(Input, kw_only=True):
    collection: Code | None = None
    quality_level: Code | None = None
    image_url: Url


class ContainerShapeInput(Input, kw_only=True):
    capacity: Count | None = None
    weightless: bool = False


class PackLineInput(Input, kw_only=True):
    item_key: ItemKey
    quantity: Quantity = 1


class DefinitionFields(Input, kw_only=True):
    display_name: Name
    description: Description | None = None
    stackable: bool | None = None
    max_stack_size: Quantity | None = None
    category: Name | None = None
    item_class: Code | None = None
    item_type: Code | None = None
    equip_slot: Name | None = None
    price: Money | None = None
    weight: Weight | None = None
    metadata: FreeForm | None = None
    translations: Annotated[dict[Language, TranslationInput], Meta(max_length=200)] | None = None
    images: Annotated[list[ImageInput], Meta(max_length=1000)] | None = None
    icon: Icon | None = None
    quality_levels_classifier: Code | None = None
    collections_classifier: Code | None = None
    bundle: Quantity | None = None
    container: ContainerShapeInput | None = None
    contents: Annotated[list[PackLineInput], Meta(max_length=MOST_PACK_LINES)] | None = None
    gm_notes: Description | None = None
