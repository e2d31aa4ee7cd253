export interface Roll {
  expression: string;
  dice: number[];
  /** Positions in `dice` that do not count. */
  dropped?: number[];
  total: number;
  label?: string | null;
}

export interface Message {
  id: string;
  chat_id: string;
  content: string | null;
  author_name: string;
  author_user_id: string | null;
  actor_id: string | null;
  created_at: string;
  edited_at: string | null;
  edited_by_gm: boolean;
  deleted_at: string | null;
  roll: Roll | null;
  gm_only?: boolean;
}
