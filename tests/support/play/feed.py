"""The feed must hold what each viewer's stream really carried."""

from realtime.audience import sight_for_stream
from realtime.recall import recall
from tests.support.play.game import plain


def check_feeds(referee, unordered):
    game = referee.game
    for actor in referee.screens:
        present = sight_for_stream(game.world, actor.id)
        entries = reversed(game.journal[referee.first_seq :])
        recalled = list(recall(game.world.copy(), entries, actor.id, present))[::-1]
        carried = [
            (message, names)
            for message, names, rights in referee.carried[actor]
            if rights[0] <= present.sees_all and rights[1] <= present.is_gm
        ]
        assert [each.seq for each, _ in recalled] == [each["seq"] for each, _ in carried], actor.name
        for (event, names), (live, on_screen) in zip(recalled, carried, strict=True):
            assert unordered(plain(event)) == unordered(live), (event, live)
            assert {(name, key): names[name][key] for name, key in on_screen} == on_screen, live
            assert referee.mentions(names) <= referee.ever_seen[actor], f"{actor.name} got an unseen name"
