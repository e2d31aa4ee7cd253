/** The feed's lines for shops and offers. */
import { Handshake, Store } from "lucide-preact";
import type { Sentences } from "../feed/sentences";
import { dealInWords, OFFER_SENTENCES } from "./words";

export const TRADE_LINES: Sentences = {
  ...Object.fromEntries(Object.entries(OFFER_SENTENCES).map(([name, say]) => [name, [Handshake, say]])),
  "shop.deal": [Store, dealInWords],
  "shop.created": [Store, ({ name }) => `${name} opened a shop.`],
  "shop.restocked": [Store, ({ name }) => `${name} has new stock.`],
  "shop.deleted": [Store, ({ name }) => `${name} no longer keeps a shop.`],
};
