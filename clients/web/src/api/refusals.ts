import { ApiError } from "../../../typescript/src";
import { fill, lookUp, t, term, translation } from "../language";

/** A refusal that the client has worded itself, and that is in the reader's language already. */
export class WordedError extends ApiError {}

/** What varies may be a further sentence, such as advice, or a reason that begins "it is". */
const sentence = (part: string) => (/\.$|^it is /.test(part) && translated(part)) || part;

let patterns: [pattern: RegExp, text: string][] | undefined;

function patternOf(english: string): RegExp {
  const literal = english.replace(/[.*+?^$()|[\]\\]/g, "\\$&");
  return new RegExp(`^${literal.replace(/\{(\d)\}/g, "(?<_$1>.+?)")}$`, "s");
}

/** One of the server's sentences in the reader's language, with the names and numbers that it held. */
function translated(message: string): string | undefined {
  // The longest goes first, since a shorter one may match it too.
  patterns ??= Object.entries(translation.messages)
    .sort(([a], [b]) => b.length - a.length)
    .map(([english, text]) => [patternOf(english), text]);
  for (const [pattern, text] of patterns) {
    const match = pattern.exec(message);
    if (!match) continue;
    const parts = Object.entries(match.groups ?? {}).map(([name, part]) => [name.slice(1), sentence(part)]);
    return fill(text, Object.fromEntries(parts));
  }
}

/** The server's prose outside a refusal, such as a warning. What is not translated says that it is English. */
export const fromServer = (message: string) =>
  translated(message) ?? (translation.refusals.unknown ? t("In English: {message}", { message }) : message);

/** The server's library words a broken bound itself, as in "Expected `str` of length >= 8." */
function boundInWords(reason: string): string | undefined {
  const [, length, side, bound] = reason.match(/^Expected `\w+` (of length )?([<>])= (\S+)\.$/) ?? [];
  if (!bound) return;
  if (length)
    return side === ">"
      ? t("Its length must be at least {bound}.", { bound })
      : t("Its length must be at most {bound}.", { bound });
  return side === ">"
    ? t("It must be at least {bound}.", { bound })
    : t("It must be at most {bound}.", { bound });
}

/** `fieldLabel` is what the form calls the field that the refusal names. */
export function refusalInWords(error: ApiError, fieldLabel?: string): string {
  const { code, message, details } = error;
  if (error instanceof WordedError) return message;
  const prefix = `${details.field}: `;
  const hasField = message.startsWith(prefix);
  const reason = hasField ? message.slice(prefix.length) : message;
  const lead = lookUp(translation.refusals, code) ?? translation.refusals.unknown;
  // An unforeseen sentence follows the code's own, so that no part of the cause is lost.
  const text = lead
    ? (translated(reason) ?? boundInWords(reason) ?? t("{lead} (In English: {reason})", { lead, reason }))
    : reason;
  if (!hasField) return text;
  const field = fieldLabel ?? (lead ? term(String(details.field)) : String(details.field));
  return t("{label}: {text}", { label: field, text });
}
