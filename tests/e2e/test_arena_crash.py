from tests.support.arena import Ring, attack, fighter
from tests.support.waiting import wait_until


def test_a_match_survives_sigkill_and_pays_once(start_server, database):
    server = start_server(database=database)
    ring = Ring(server)
    ring.start()
    ring.close_in(ring.mira, ring.tobin)
    blow = {**attack(ring.tobin), "use_stamp": True}
    first = ring.act(ring.mira, blow)
    before = ring.match()

    server.kill()
    server.start()
    assert ring.snapshot()["matches"] == [before]
    assert ring.send(ring.mira, {**blow, "request_id": first["action_id"]}) == first
    while fighter(ring.match(), ring.tobin)["hp"]:
        ring.act(ring.mira, attack(ring.tobin))

    # A second match, whose end is a deadline that the next process must find.
    ring.gm.patch(ring.path, {"arena": {"match_seconds": 1}})
    ring.start()
    server.kill()
    server.start()
    wait_until(lambda: ring.match()["status"] == "FINISHED", "the match to end")
    assert (ring.wallet(ring.mira), ring.wallet(ring.tobin)) == ((2000, 2 - 1 + 3 + 3), (1500, 2 + 3))
    server.assert_audit_passes()
