/** Chooses the screen for an address. serving.py lists the same paths. */
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { restoreSession, user } from "./api/session";
import { JoinScreen } from "./entry/join";
import { LinkScreen, signInLink } from "./entry/link";
import { SignInScreen } from "./entry/sign-in";
import { WorldsScreen } from "./entry/worlds";
import { segments } from "./router";
import { Failure, Loading } from "./ui";
import { Notices } from "./ui/notices";
import { WorldScreen } from "./world/shell";

export const start = () => render(<App />, document.getElementById("app") as HTMLElement);

function App() {
  return (
    <>
      <Screen />
      <Notices />
    </>
  );
}

function Screen() {
  const [first, second, ...rest] = segments();
  const link = signInLink.value;
  const me = user.value;
  if (link) return <LinkScreen key={link} secret={link} />;
  if (me === undefined) return <Starting />;
  if (first === "join" && second) return <JoinScreen token={second} />;
  if (me === null) return <SignInScreen register={first === "register"} />;
  if (first === "play" && second)
    return <WorldScreen key={second + me.id} worldId={second} userId={me.id} route={rest} />;
  return <WorldsScreen key={me.id} />;
}

function Starting() {
  const [error, setError] = useState<unknown>(null);
  useEffect(() => {
    if (!error) restoreSession().catch(setError);
  }, [error]);
  return (
    <main class="whole-screen">
      {error ? <Failure error={error} retry={() => setError(null)} /> : <Loading />}
    </main>
  );
}
