import { MailX } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError, api, explain } from "../api/http";
import { user } from "../api/session";
import { Link, navigate, pageUrl } from "../router";
import { Empty, Loading } from "../ui";
import { Doorway, SignInScreen, usePublic } from "./sign-in";

/** An invitation link: sign in or register if need be, then straight to the table. */
export function JoinScreen({ token }: { token: string }) {
  return user.value ? <Accepting token={token} /> : <Invited token={token} />;
}

function Invited({ token }: { token: string }) {
  const { data, error } = usePublic(`/invitations/${token}`);
  if (!data) return <Waiting error={error} />;
  const heading = `You are invited to ${data.role === "gm" ? "run" : "play in"} ${data.world_name}`;
  return <SignInScreen register invitation={{ token, heading }} />;
}

function Accepting({ token }: { token: string }) {
  const [error, setError] = useState<unknown>(null);
  useEffect(() => {
    api
      .post(`/invitations/${token}/accept`)
      .then(({ world_id }) => navigate(pageUrl(world_id), { replace: true }), setError);
  }, [token]);
  return <Waiting error={error} />;
}

function Waiting({ error }: { error: unknown }) {
  const home = (
    <Link href="/" class="button">
      Go to the front page
    </Link>
  );
  const isUnknown = error instanceof ApiError && error.status === 404;
  return (
    <Doorway>
      {error ? (
        <Empty icon={MailX} title="This invitation does not work" action={home}>
          {isUnknown ? "It may be mistyped, used up or too old." : explain(error)} Ask your GM for a new link.
        </Empty>
      ) : (
        <Loading>Opening your invitation…</Loading>
      )}
    </Doorway>
  );
}
