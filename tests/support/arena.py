"""A table with an open arena, and the ways that its players send actions."""

import secrets

from tests.support.economy import Shop, path_of
from tests.support.waiting import wait_until
from worlds.arena.grid import STEPS, Position, steps_from


def fighter(match, user):
    return next(each for each in match["players"] if each["character_id"] == user.character_id)


def attack(target):
    return {"type": "attack", "payload": {"target_id": target.character_id}}


def step_toward(match, user, goal):
    """A move along a shortest way to a cell, around walls and other fighters."""
    here, goal = Position(**fighter(match, user)["position"]), Position(goal["x"], goal["y"])
    blocked = [Position(cell["x"], cell["y"]) for cell in match["grid"]["cells"] if cell["type"] == "wall"]
    blocked += [Position(**each["position"]) for each in match["players"] if each["hp"]]
    distances = steps_from([goal], blocked)
    direction = min(STEPS, key=lambda each: distances.get(here.step(each), 999))
    return {"type": "move", "payload": {"direction": direction}}


class Ring(Shop):
    """Mira and Tobin have 1,000 and two stamps each."""

    def __init__(self, server, **arena):
        super().__init__(server)
        self.gm.patch(self.path, {"arena": {"enabled": True, "lobby_seconds": 0, **arena}})
        self.match_id = None

    def add_player(self, name, place=None, **sheet_fields):
        user = super().add_player(name, place, **sheet_fields)
        self.gm.post(f"{path_of(user)}/adjustments", {"stamps": 2, "reason": "For the arena"})
        return user

    def start(self):
        """Mira against Tobin. The lock holds the lobby open until both are in, however slow the machine."""
        self.gm.post(f"{self.path}/lock", {})
        for user in (self.mira, self.tobin):
            self.match_id = self.gm.post(f"{self.path}/matches", {"actor_id": user.character_id})["id"]
        self.gm.post(f"{self.path}/unlock", {})
        self.pause()
        wait_until(lambda: self.match()["status"] != "PENDING", "the match to start")

    def match(self):
        return self.gm.get(f"/matches/{self.match_id}")

    def pause(self):
        """Lets the time between two actions pass, on a server whose clock the test holds."""
        if stage := getattr(self.server, "stage", None):
            stage.pass_time(milliseconds=100)

    def send(self, user, action, **expected):
        body = {"request_id": secrets.token_hex(8), **action}
        return user.post(f"/matches/{self.match_id}/actions", body, **expected)

    def act(self, user, action):
        """An action that must succeed as soon as the character may act again."""
        self.pause()

        def answer():
            body = {"request_id": secrets.token_hex(8), **action}
            response = user.request("POST", f"/matches/{self.match_id}/actions", body)
            assert response.is_success or response.json()["error"] == "too_fast", response.text
            return response.is_success and response.json()

        return wait_until(answer, "a turn to act")

    def walk(self, user, goal):
        while fighter(match := self.match(), user)["position"] != {"x": goal["x"], "y": goal["y"]}:
            self.act(user, step_toward(match, user, goal))

    def close_in(self, user, foe):
        goal = fighter(self.match(), foe)["position"]
        while not Position(**fighter(match := self.match(), user)["position"]).touches(Position(**goal)):
            self.act(user, step_toward(match, user, goal))

    def forfeit(self, user):
        user.post(f"/matches/{self.match_id}/leave", {})

    def wallet(self, user):
        wallet = self.gm.get(f"{path_of(user)}/wallet")
        return wallet["balance"], wallet["stamp_balance"]

    def leaders(self):
        return scores_in(self.mira.get(f"{self.path}/leaderboard/top100"))

    def own_scores_in(self, board):
        return scores_in(
            {"entries": [each for each in board["entries"] if each["character_id"].startswith(self.id)]}
        )


def scores_in(board):
    return [(entry["name"], entry["score"]) for entry in board["entries"]]
