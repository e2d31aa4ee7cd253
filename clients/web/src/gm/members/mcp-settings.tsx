/** What to paste into each MCP client. No two of them read the same settings. */

import { useState } from "preact/hooks";
import { t } from "../../language";
import { CopyField, Field } from "../../ui";

const json = (settings: object) => JSON.stringify(settings, null, 2);

function settingsFor(url: string, token: string) {
  const Authorization = `Bearer ${token}`;
  const direct = { worldkeep: { type: "http", url, headers: { Authorization } } };
  // The token goes through the environment, since some clients split an argument at its spaces.
  const bridge = {
    command: "npx",
    args: [
      ...["-y", "mcp-remote", url, "--header", `Authorization:\${WORLDKEEP_AUTH}`],
      ...(url.startsWith("http:") ? ["--allow-http"] : []),
    ],
    env: { WORLDKEEP_AUTH: Authorization },
  };
  return {
    [t("Claude Code, Cursor and most others")]: {
      where: t("Paste this into .mcp.json, or .cursor/mcp.json for Cursor."),
      text: json({ mcpServers: direct }),
    },
    "Claude Desktop": {
      where: t("Paste this into claude_desktop_config.json and restart the app. It needs Node.js."),
      text: json({ mcpServers: { worldkeep: bridge } }),
    },
    "VS Code": { where: t("Paste this into .vscode/mcp.json."), text: json({ servers: direct }) },
    Codex: {
      where: t("Add this to ~/.codex/config.toml."),
      text: `[mcp_servers.worldkeep]\nurl = "${url}"\nhttp_headers = { Authorization = "${Authorization}" }`,
    },
  };
}

export function McpSettings({ token }: { token: string }) {
  const clients = settingsFor(`${location.origin}/mcp`, token);

  const [client, setClient] = useState(t("Claude Code, Cursor and most others"));
  const { where, text } = clients[client] ?? clients.Codex;
  return (
    <>
      <Field name="mcp_client" label={t("Your AI app")}>
        {(control) => (
          <select {...control} value={client} onChange={(event) => setClient(event.currentTarget.value)}>
            {Object.keys(clients).map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        )}
      </Field>
      <CopyField
        label={t("MCP settings")}
        text={text}
        hint={t("{where} Then tell the model who it plays.", { where })}
      />
    </>
  );
}
