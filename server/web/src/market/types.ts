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

/** The snapshot holds pending trades and active reservations. */
declare module "../api/types" {
  interface Entities {
    trades: Trade;
    reservations: Reservation;
  }
}
