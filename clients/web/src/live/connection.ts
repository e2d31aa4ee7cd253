import { signal } from "@preact/signals";
import { LiveWorld, type Status } from "../../../typescript/src";
import { transport } from "../api/http";
import { World } from "./world";

export type { Status };

/** Shows the library's live world as signals, so that pages redraw when it changes. */
export class Connection {
  readonly world = signal<World | null>(null);
  readonly status = signal<Status>("connecting");
  private readonly live: LiveWorld;

  constructor(worldId: string, userId: string) {
    const live = new LiveWorld(transport, worldId);
    this.live = live;
    live.onStatus((status) => {
      // Closing the page is no news, and a sign-in that ended has a screen of its own.
      if (status !== "gone" || (live.error && live.error.status !== 401)) this.status.value = status;
    });
    live.on("*", (message) => {
      const world = this.world.peek();
      if (!world) this.world.value = new World(live.snapshot, userId);
      else if (message.event === "synced") world.snapshot.value = live.snapshot;
      else world.receive(message, live.snapshot);
    });
  }

  close(): void {
    this.live.close();
  }
}
