import type { Item } from "../api/types";

/** What a listing shows of its item. */
export type Ware = Omit<Item, "holder" | "visibility" | "fixed" | "container" | "created_at">;

export interface Listing {
  id: string;
  status: "ACTIVE" | "PENDING";
  seller_id: string;
  seller_name: string;
  item: Ware;
  price: number;
  created_at: string;
}

export interface LedgerLine {
  at: string;
  asset: "item" | "money" | "stamps";
  name: string | null;
  quantity_change: number;
  operation_type: string;
  /** Only GMs get it. */
  comment: string | null;
}

export interface Trade {
  id: string;
  status: "PENDING" | "COMPLETED" | "FAILED";
  buyer_id: string;
  buyer_name: string;
  seller_id: string;
  seller_name: string;
  item_name: string;
  quantity: number;
  price: number;
  created_at: string;
}

/** So many of one kind of item. */
export interface Lot {
  item_key: string;
  name: string;
  quantity: number;
}

export interface Reservation {
  id: string;
  character_id: string;
  operation_id: string;
  reserved_items: Lot[];
}

/** The snapshot holds open listings, pending trades and active reservations. */
declare module "../api/types" {
  interface Entities {
    listings: Listing;
    trades: Trade;
    reservations: Reservation;
  }
}
