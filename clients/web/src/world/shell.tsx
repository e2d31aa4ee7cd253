/** The frame around every page of a world: its connection, tabs, banners and chat. */
import { DoorClosed, MessagesSquare } from "lucide-preact";
import { useEffect, useErrorBoundary, useMemo } from "preact/hooks";
import { unreadCount } from "../chat/channels";
import { ChatPanel } from "../chat/panel";
import { Feed } from "../feed/feed";
import { gameDate } from "../format";
import { Connection, type Status } from "../live/connection";
import { useWorld, WorldContext } from "../live/hooks";
import { Link, pageUrl } from "../router";
import { Empty, Failure, Loading } from "../ui";
import { Count } from "../ui/display";
import { Overlays } from "../ui/overlays";
import { Banners } from "./banners";
import { pages, type WorldPage } from "./pages";
import { Sounds } from "./sounds";
import { TopBar } from "./top-bar";
import "./world.css";
import { t } from "../language";

export function WorldScreen({
  worldId,
  userId,
  route,
}: {
  worldId: string;
  userId: string;
  route: string[];
}) {
  const connection = useMemo(() => new Connection(worldId, userId), [worldId, userId]);
  useEffect(() => () => connection.close(), [connection]);
  const [world, status] = [connection.world.value, connection.status.value];
  if (world && status !== "gone") {
    return (
      <WorldContext.Provider value={world}>
        <Shell status={status} route={route} />
        <Overlays />
      </WorldContext.Provider>
    );
  }
  const home = (
    <Link href="/" class="button primary">
      {t("Back to your worlds")}
    </Link>
  );
  return (
    <main class="whole-screen">
      {status === "gone" ? (
        <Empty icon={DoorClosed} title={t("This world is closed to you")} action={home}>
          {t("It was deleted, or you are not one of its members. Its GM can send you an invitation.")}
        </Empty>
      ) : (
        <Loading>
          {status === "connecting" ? t("Setting the table…") : t("No answer from the server. Still trying…")}
        </Loading>
      )}
    </main>
  );
}

function Shell({ status, route: [pageId, ...rest] }: { status: Status; route: string[] }) {
  const world = useWorld();
  const { name, current_date } = world.info;
  const mine = pages.filter((page) => page.shown?.(world) ?? true);
  const page = mine.find(({ id }) => id === pageId) ?? mine[0];
  const inChat = pageId === "chat";
  useEffect(() => {
    document.title = `${name} · Worldkeep`;
    return () => {
      document.title = "Worldkeep";
    };
  }, [name]);
  return (
    <div class={inChat ? "shell in-chat" : "shell"}>
      <TopBar>
        <div class="world-name">
          <h1 class="truncate">{name}</h1>
          {current_date && <span class="truncate">{gameDate(current_date)}</span>}
        </div>
        <nav class="pages" aria-label={t("Pages")}>
          {mine.map((tab) => (
            <Link
              key={tab.id}
              href={pageUrl(world.id, tab.id)}
              aria-current={tab === page && !inChat && "page"}
            >
              <tab.icon />
              {tab.label}
              <Count of={tab.waiting?.(world)} />
            </Link>
          ))}
          <Link href={pageUrl(world.id, "chat")} class="chat-tab" aria-current={inChat && "page"}>
            <MessagesSquare />
            {t("Chat")}
            <Unread />
          </Link>
        </nav>
        <span class={`connection ${status}`} role="status" aria-label={t("Connection")}>
          {status === "live" ? t("Live") : t("Reconnecting…")}
        </span>
        <Sounds />
      </TopBar>
      <Banners status={status} />
      <main class="page">{page && <Guarded key={page.id} page={page} rest={rest} />}</main>
      <aside class="side" aria-label={t("Events and chat")}>
        <Feed />
        <ChatPanel />
      </aside>
    </div>
  );
}

/** A fault in one page leaves the rest of the screen working. */
function Guarded({ page, rest }: { page: WorldPage; rest: string[] }) {
  const [error, reset] = useErrorBoundary((error) => reportError(error));
  return error ? <Failure error={error} retry={reset} /> : <page.view rest={rest} />;
}

function Unread() {
  return <Count of={unreadCount(useWorld())} />;
}
