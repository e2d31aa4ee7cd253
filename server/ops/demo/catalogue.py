"""What can be had in Gullmere, in English and French."""

from typing import Any

from server.ops.demo.stage import Stage

QUALITY_LEVELS = {
    "worn": "Notched, patched or salt-stained",
    "fine": "Better than most",
    "masterwork": "Signed by its maker",
}
# By key: the name and description, the same in French, and the other fields.
WARES: dict[str, tuple[tuple[str, str], tuple[str, str], dict[str, Any]]] = {
    "healing-draught": (
        ("Healing draught", "Tastes of seaweed and regret, but the bleeding stops."),
        ("Potion de soins", "Un goût d'algue et de regret, mais le sang s'arrête."),
        {"category": "potion", "price": 2500, "weight": 0.5, "max_stack_size": 10},
    ),
    "arrow": (
        ("Arrow", "Fletched with gull feathers."),
        ("Flèche", "Empennée de plumes de mouette."),
        {"category": "ammunition", "price": 5, "weight": 0.05, "max_stack_size": 40},
    ),
    "moonleaf": (
        ("Moonleaf", "Grows on the chapel steps at low tide. Three sprigs make a healing draught."),
        ("Feuille de lune", "Pousse sur les marches de la chapelle. Trois brins font une potion."),
        {"category": "herb", "price": 300, "weight": 0.1, "max_stack_size": 20},
    ),
    "torch": (
        ("Torch", "Driftwood and pitch. It burns green for an hour."),
        ("Torche", "Bois flotté et poix. Sa flamme verte dure une heure."),
        {"category": "tool", "price": 2, "weight": 1, "max_stack_size": 10},
    ),
    "trail-bread": (
        ("Trail bread", "Keeps for a year. Has been used as a doorstop."),
        ("Pain de route", "Se garde un an. A déjà servi de cale-porte."),
        {"category": "food", "price": 20, "weight": 0.5, "max_stack_size": 20},
    ),
    "longsword": (
        ("Longsword", "Oiled daily, as the sea air demands."),
        ("Épée longue", "Huilée chaque jour, comme l'exige l'air marin."),
        {"category": "weapon", "price": 1500, "weight": 3, "quality_levels_classifier": "quality_level"},
    ),
    "dagger": (
        ("Dagger", "Good for rope, fish and arguments."),
        ("Dague", "Bonne pour la corde, le poisson et les disputes."),
        {"category": "weapon", "price": 200, "weight": 1},
    ),
    "rope": (
        ("Rope", "Fifty feet of hemp, laid in the village."),
        ("Corde", "Quinze mètres de chanvre, commis au village."),
        {"category": "tool", "price": 100, "weight": 10},
    ),
    "lodging": (
        ("A bed for the night", "Under the slates, where the rain is loudest."),
        ("Un lit pour la nuit", "Sous les ardoises, là où la pluie est la plus forte."),
        {"category": "service", "price": 50, "icon": "bed"},
    ),
    "travel-cloak": (
        ("Travel cloak", "Waxed wool, with more pockets than it admits to."),
        ("Cape de voyage", "En laine cirée, avec plus de poches qu'elle n'en avoue."),
        {"category": "clothing", "price": 200, "weight": 4, "equip_slot": "back"},
    ),
    "brass-compass": (
        ("Brass compass", "Since the bell rang, it points at the chapel."),
        ("Boussole en laiton", "Depuis que la cloche a sonné, elle indique la chapelle."),
        {"category": "tool", "price": 1200, "weight": 0.5},
    ),
}


async def write_the_catalogue(stage: Stage) -> None:
    entries = [{"code": code, "description": words} for code, words in QUALITY_LEVELS.items()]
    await stage.do("put_classifier", code="quality_level", description="How well it is made", entries=entries)
    for key, ((name, description), (french_name, french_description), fields) in WARES.items():
        await stage.do(
            "create_item_definition",
            item_key=key,
            display_name=name,
            description=description,
            translations={"fr": {"name": french_name, "description": french_description}},
            **fields,
        )
