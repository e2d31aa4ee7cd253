"""Fan-out for one world: each event is projected once for each standpoint, and for those who take part."""

from collections.abc import Hashable, Iterable

from realtime.messages import REVOKED, Message, message_of
from realtime.subscriptions import CROWD, Listener
from worlds.core.projection import Scene
from worlds.core.seats import seat_of
from worlds.core.sight import Onlooker, PlaceProbe, Sight
from worlds.core.state import World

# Up to this many, telling every crowd is as quick as finding those that are concerned.
FEW_CROWDS = 3
# So much for each of a crowd takes too long to write in one turn of the loop.
LONG_DELIVERY_BYTES = 64 * 1024


def sight_for_stream(world: World, caller_id: str) -> Sight | None:
    seat = seat_of(world, caller_id)
    return seat.sight if seat is not None and seat.may_read else None


class _Crowd:
    """The viewers at one standpoint, and what an onlooker there was told since the last delivery."""

    __slots__ = ("messages", "onlooker", "viewers")

    def __init__(self, sight: Sight) -> None:
        self.onlooker = Onlooker(sight)
        self.viewers: dict[Listener, _Viewer] = {}
        self.messages: list[Message | None] = []


class _Viewer:
    __slots__ = ("crowd", "first", "listener", "own", "sight")

    def __init__(self, listener: Listener, sight: Sight, crowd: _Crowd) -> None:
        self.listener = listener
        self.sight = sight
        self.crowd = crowd
        self.first = len(crowd.messages)
        """The crowd's earlier messages came before this viewer did."""
        self.own: dict[int, Message | None] = {}
        """What this viewer was told in place of the crowd's message at each position."""

    def identities(self) -> tuple[str, ...]:
        return self.listener.caller_id, *self.sight.character_ids

    def catch_up(self, frames: list[bytes]) -> int:
        """Returns how many bytes it sent."""
        if self.own:
            frames = frames.copy()
            for position, message in self.own.items():
                frames[position] = self.listener.frame(message)
            self.own.clear()
        frames, self.first = frames[self.first :], 0
        self.listener.send_all(frames)
        return sum(map(len, frames))


class Audience:
    """One world's listeners, grouped by standpoint. Each gets exactly what its own projection would give."""

    def __init__(self) -> None:
        self._viewers: dict[Listener, _Viewer] = {}
        self._crowds: dict[Hashable, _Crowd] = {}
        self._by_identity: dict[str, list[_Viewer]] = {}

    def __bool__(self) -> bool:
        return bool(self._viewers)

    def add(self, listener: Listener, sight: Sight) -> None:
        crowd = self._crowds.get(sight.standpoint) or self._crowds.setdefault(sight.standpoint, _Crowd(sight))
        viewer = self._viewers[listener] = crowd.viewers[listener] = _Viewer(listener, sight, crowd)
        for identity in viewer.identities():
            self._by_identity.setdefault(identity, []).append(viewer)

    def remove(self, listener: Listener) -> None:
        """Hands over what the listener was told so far, and tells them no more."""
        viewer = self._viewers.pop(listener, None)
        if viewer is None:
            return
        crowd = viewer.crowd
        viewer.catch_up([listener.frame(message) for message in crowd.messages])
        del crowd.viewers[listener]
        if not crowd.viewers:
            del self._crowds[viewer.sight.standpoint]
        for identity in viewer.identities():
            self._by_identity[identity].remove(viewer)
            if not self._by_identity[identity]:
                del self._by_identity[identity]

    def witness(self, scene: Scene) -> None:
        """Works out what everyone is told of an event. Nothing is sent before `deliver`."""
        moved = self._remove_the_reseated(scene) if scene.reseated else ()
        for crowd in self._crowds_near(scene) if len(self._crowds) > FEW_CROWDS else self._crowds.values():
            if len(crowd.viewers) == 1:
                (listener,) = crowd.viewers
                if (message := message_of(scene.project_for(listener.caller_id))) is not None:
                    crowd.messages.append(message)
            else:
                self._tell_crowd(scene, crowd)
        for listener, sight in moved:
            listener.send(listener.frame(message_of(scene.project_for(listener.caller_id))))
            self.add(listener, sight)

    def _crowds_near(self, scene: Scene) -> Iterable[_Crowd]:
        """Rules out, with one projection, all the crowds in places that the event does not touch."""
        probe = PlaceProbe()
        if scene.project(probe, probe) is not None:
            return self._crowds.values()
        asked = probe.asked_about
        involved = {viewer.crowd for identity in asked for viewer in self._by_identity.get(identity, ())}
        return [
            crowd
            for crowd in self._crowds.values()
            if crowd in involved or crowd.onlooker.sees_all or not asked.isdisjoint(crowd.onlooker.thresholds)
        ]

    def _tell_crowd(self, scene: Scene, crowd: _Crowd) -> None:
        onlooker = crowd.onlooker
        onlooker.asked_about.clear()
        shared = message_of(scene.project(onlooker, onlooker))
        own: dict[_Viewer, Message | None] = {}
        for identity in onlooker.asked_about:
            for viewer in self._by_identity.get(identity, ()):
                if viewer.crowd is crowd and viewer not in own and viewer.listener.wants(scene.entry.name):
                    own[viewer] = message_of(scene.project_for(viewer.listener.caller_id))
        # Projecting may pause, and the world's streams be closed meanwhile, so all is handed over at once.
        for viewer, message in own.items():
            viewer.own[len(crowd.messages)] = message
        crowd.messages.append(shared)

    def _remove_the_reseated(self, scene: Scene) -> list[tuple[Listener, Sight]]:
        """Closes the streams of those who lost their seat, and returns those who now see differently."""
        moved = []
        for caller_id in scene.reseated:
            for viewer in list(self._by_identity.get(caller_id, ())):
                sight = sight_for_stream(scene.world, caller_id)
                if sight is None:
                    self.remove(viewer.listener)
                    viewer.listener.close(REVOKED)
                elif not sight.same_as(viewer.sight):
                    self.remove(viewer.listener)
                    moved.append((viewer.listener, sight))
        return moved

    def deliver(self) -> None:
        """Sends each listener all that they were told since the last delivery, in one piece."""
        for crowd in self._crowds.values():
            if not crowd.messages:
                continue
            prepared: dict[Hashable, tuple[list[bytes], bytes]] = {}
            framing = patterns = None
            for listener, viewer in crowd.viewers.items():
                # Neighbours are nearly always alike.
                if listener.framing is not framing or listener.patterns != patterns:
                    form = framing, patterns = listener.framing, listener.patterns
                    if form not in prepared:
                        frames = list(map(listener.frame, crowd.messages))
                        prepared[form] = frames, b"".join(frames)
                    frames, together = prepared[form]
                if viewer.own or viewer.first:
                    size = viewer.catch_up(frames)
                elif size := len(together):
                    listener.send(together)
                if size > LONG_DELIVERY_BYTES and len(self._viewers) > CROWD:
                    listener.flush_in_slices()
            crowd.messages.clear()
