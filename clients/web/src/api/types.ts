/** The server's types, generated from its documents, under the short names that pages use. */
import type { HolderInput, StreamMessages, WorldEvent } from "../../../typescript/src";

export type * from "../../../typescript/src";
export type {
  CharacterView as Character,
  ChatView as Chat,
  ClassifierView as Classifier,
  ContainerView as Container,
  GroupView as Group,
  ItemDefinitionView as Definition,
  ItemView as Item,
  ListingView as Listing,
  MemberView as Member,
  MessageView as Message,
  PlaceView as Place,
  ReservationView as Reservation,
  SheetView as Sheet,
  TradeView as Trade,
  WorldView as WorldInfo,
} from "../../../typescript/src";
export { isShown } from "../../../typescript/src";

/** Pages name holders as requests do, where the vault needs no id. */
export type Holder = HolderInput;
export type Hand = NonNullable<Holder["hand"]>;
export type Attributes = Record<string, unknown>;

/** What changes a `World`: an event, or a whole new snapshot. */
export type Update = WorldEvent | StreamMessages["snapshot"];
