/** The feed's lines for shops and offers. */
import { Handshake, Store } from "lucide-preact";
import type { Sentences } from "../feed/sentences";
import { t } from "../language";
import { dealInWords, OFFER_SENTENCES } from "./words";

export const TRADE_LINES: Sentences = {
  ...Object.fromEntries(Object.entries(OFFER_SENTENCES).map(([name, say]) => [name, [Handshake, say]])),
  "shop.deal": [Store, dealInWords],
  "shop.created": [Store, ({ name }) => t("{name} opened a shop.", { name })],
  "shop.restocked": [Store, ({ name }) => t("{name} has new stock.", { name })],
  "shop.deleted": [Store, ({ name }) => t("{name} no longer keeps a shop.", { name })],
};
