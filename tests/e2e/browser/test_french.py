# ruff: noqa: RUF001 - French is written with the curly apostrophe.
import json
import re
from pathlib import Path

from playwright.sync_api import expect

from tests.support.gm_screens import dialog, submit
from tests.support.screens import PHONE

TEXTS = json.loads(Path("clients/web/src/languages/fr.json").read_text("utf-8"))["texts"]
# A text that the client has in both languages, or a small word that French lacks.
ENGLISH_TEXTS = {english for english in TEXTS if english not in TEXTS.values()}
ENGLISH_WORDS = re.compile(
    r"\b(the|and|of|to|you|your|is|are|with|from|for|in|it|has|no|GM|NPC|gp)\b|\{\w+\}"
)
EVERY_TEXT = """() => [...document.querySelectorAll("body, body *:not(noscript)")].flatMap((element) => [
    ...[...element.childNodes].filter((node) => node.nodeType === Node.TEXT_NODE).map((node) => node.data),
    ...["aria-label", "title", "placeholder", "label"].map((name) => element.getAttribute(name) ?? ""),
])"""


def check(screen):
    expect(screen.page.locator(".loading")).to_have_count(0)
    shown = {text.strip() for text in screen.page.evaluate(EVERY_TEXT)}
    assert [text for text in shown if text in ENGLISH_TEXTS or ENGLISH_WORDS.search(text)] == []
    screen.assert_accessible()
    screen.assert_fits()


def follow(screen, navigation, name):
    screen.page.get_by_role("navigation", name=navigation).get_by_role("link", name=name).click()


def test_an_evening_in_french(sqlite_server, open_screen):
    owner = sqlite_server.user("mj")
    gm = open_screen(owner, locale="fr-FR")
    gm.button("Nouveau monde").click()
    expect(gm.page.locator("html")).to_have_attribute("lang", "fr")
    check(gm)
    submit(gm, "Créer le monde", {"Nom": "Valombre"})
    gm.button("Créer le premier lieu").click()
    submit(gm, "Créer le lieu", {"Nom": "Le moulin"})
    gm.button("Nouvelle boutique").click()
    check(gm)
    stock = {"Qui tient la boutique": "Odile", "Ajouter les articles d’une liste de stock": "Stock : bazar"}
    submit(gm, "Ouvrir la boutique", stock)

    [world] = owner.list("/worlds")
    path = f"/worlds/{world['id']}"
    settings = owner.get(path)
    assert (settings["language"], settings["coins"]["po"], settings["weight_unit"]) == ("fr", 100, "kg")
    invitation = owner.post(f"{path}/invitations", {"allow_guests": True})
    player = open_screen(None, f"/join/{invitation['token']}", device=PHONE, locale="fr-CA")
    player.fill({"Votre nom": "Anne"})
    check(player)
    player.button("Rejoindre").click()

    follow(gm, "Écran du MJ", "Joueurs")
    gm.button("Attribuer un PJ à Anne").click()
    check(gm)
    submit(gm, "Créer le personnage", {"Nom": "Aldric", "Équipement de départ": "Équipement : guerrier"})
    expect(player.button("Voir la boutique d’Odile")).to_be_visible()
    check(player)
    player.button("Voir la boutique d’Odile").click()
    player.page.get_by_role("button", name=re.compile("^Acheter .")).nth(1).click()
    dialog(player).get_by_role("spinbutton").fill("4")
    expect(dialog(player)).to_contain_text("Vous payez")
    check(player)
    player.button("Fermer").click()

    player.expect_errors("status of 422")
    player.choose(player.button("Odile"), "Payer…")
    dialog(player).get_by_label("po", exact=True).fill("9000")
    player.button("Payer", dialog(player)).click()
    expect(player.alert).to_have_text("Aldric n’a pas assez d’argent.")
    player.button("Annuler").click()
    follow(player, "Pages", "Marché")
    check(player)
    follow(player, "Pages", "Discussion")
    player.fill({"Message": "/roll 1d1!"})
    player.button("Envoyer").click()
    expect(player.alert).to_have_text("Un dé à une face exploserait sans fin.")
    check(player)

    for name in ("Lieux", "Persos", "Catalogue", "Butin", "Joueurs", "Historique", "Réglages"):
        follow(gm, "Écran du MJ", name)
        for width in (390, 1280):
            gm.page.set_viewport_size({"width": width, "height": 800})
            check(gm)
    expect(gm.page.get_by_role("log", name="Événements")).to_contain_text("Anne a rejoint la table.")

    # The switch outlasts a reload, whatever the browser asks for.
    gm.choose(gm.page.get_by_role("button", name="Compte"), "English")
    gm.wait_until_live()
    expect(gm.page.locator("html")).to_have_attribute("lang", "en")
