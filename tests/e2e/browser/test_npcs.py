"""The demo's innkeeper, played by a stand-in for a model."""

import json
import re

from playwright.sync_api import expect

from tests.support.demo import demo_links
from tests.support.gm_screens import dialog, submit
from tests.support.models import NOTHING, Hang, ModelStandIn, calls, error, says
from tests.support.screens import PHONE, SERVER_AWAY

ODO, MIRA = "Odo Bramblewick", "Mira Quickwater"


def check(screen):
    screen.assert_accessible()
    screen.assert_fits()


def reads_out_his_memory(asked):
    """A model that knows only what this one request tells it. The deal was never spoken of in chat."""
    deal = re.search(r'A deal with [^"]+', json.dumps(asked["messages"]).replace('\\"', '"'))
    return says(deal[0] if deal else "Have we met?")


def test_the_innkeeper_is_switched_on_haggles_sells_and_recalls_the_deal(start_server, open_screen):
    with ModelStandIn() as model:
        server = start_server("--demo", *model.flags)
        gm_link, miras_link, _ = demo_links(server)
        gm = open_screen(path=gm_link, url=server.url)
        mira = open_screen(path=miras_link, url=server.url, device=PHONE)
        mira.wait_until_live()

        # Four actions, from the page that the GM's link opens.
        gm.choose(gm.button(ODO), "Let a model play them…")
        expect(dialog(gm).get_by_label("Items they may lose in an hour")).to_have_value("5")
        check(gm)
        submit(gm, "Switch on", {"Brief": "Your tankard is worth five silver. Take no less than four."})

        model.script(ODO, thought := Hang(says("Welcome in!")))
        mira.go_to("Chat")
        mira.page.get_by_role("group", name="Channels").get_by_role("button").nth(1).tap()
        mira.say("Good evening, Odo.")
        thinking = mira.page.get_by_role("status", name="Thinking")
        expect(thinking).to_have_text(f"{ODO} is thinking…")
        check(mira)
        thought.released.set()
        expect(mira.messages).to_contain_text("Welcome in!")
        expect(thinking).to_have_text("")
        assert "no less than four" in model.asked[ODO][0]["messages"][0]["content"]

        model.script(ODO, says("Five silver."))
        mira.say("How much for that?")
        expect(mira.messages).to_contain_text("Five silver.")
        terms = {"to": MIRA, "items": ["Pewter tankard"], "ask_money": 40}
        giving_it_all_away = "pay", {"to": MIRA, "amount": 1000}
        model.script(ODO, calls(giving_it_all_away, ("offer", terms)), says("Four, then."), says("Enjoy it."))
        mira.say("Three, and throw in your purse.")
        expect(mira.messages).to_contain_text("Four, then.")
        mira.button("Look").tap()
        mira.button("Accept", dialog(mira)).tap()
        expect(mira.messages).to_contain_text("Enjoy it.")
        mira.page.keyboard.press("Escape")
        expect(thinking).to_have_text("")

        for screen in (gm, mira):
            screen.expect_errors(SERVER_AWAY)
        server.restart()
        model.script(ODO, reads_out_his_memory, error(404, 'model "stand-in" not found'), NOTHING)
        mira.wait_until_live()
        mira.say("Odo, do you remember me?")
        expect(mira.messages).to_contain_text("I gave 1 Pewter tankard, and got 40 in the smallest coin.")
        mira.say("Odo, are you well?")

        gm.wait_until_live()
        gm.choose(gm.button(ODO), "Sheet and gear")
        report = gm.region("Model")
        expect(report).to_contain_text('answered 404: model "stand-in" not found')
        report.get_by_text("Earlier turns").click()
        expect(report).to_contain_text(re.compile(r"Refused: .*allowance"))
        expect(report).to_contain_text("Tokens used today: 720")
        expect(gm.region("Purse")).to_contain_text("13 gp")
        check(gm)
        gm.button("Change or switch off").click()
        submit(gm, "Switch off")
        expect(report).to_contain_text("The server's model is off.")
