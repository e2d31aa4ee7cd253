import { Search, SearchX } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../language";
import { found, type Texts } from "../search";
import { Empty } from "./states";

const SPARE_ROWS = 8;
export const SEARCH_FROM_ROWS = 8;

interface ListProps<T> {
  label: string;
  rows: T[];
  rowKey: (row: T) => string;
  /** Every row has this height, in pixels. */
  rowHeight?: number;
  children: (row: T) => ComponentChildren;
}

/** Draws only the rows near the eye, so its cost does not grow with the list. CSS sets its `max-height`. */
export function VirtualList<T>({ label, rows, rowKey, rowHeight = 52, children }: ListProps<T>) {
  const scroller = useRef<HTMLDivElement>(null);
  const [topRow, setTopRow] = useState(0);
  const measure = () => setTopRow(Math.floor((scroller.current?.scrollTop ?? 0) / rowHeight));
  useLayoutEffect(measure);
  const first = Math.max(0, Math.min(topRow, rows.length) - SPARE_ROWS);
  const shown = rows.slice(first, first + Math.ceil(innerHeight / rowHeight) + 2 * SPARE_ROWS);
  const size = {
    height: `${rows.length * rowHeight}px`,
    paddingTop: `${first * rowHeight}px`,
    "--row": `${rowHeight}px`,
  };
  return (
    <div ref={scroller} class="virtual-list" onScroll={measure}>
      <ul aria-label={label} style={size}>
        {shown.map((row, at) => (
          <li key={rowKey(row)} aria-posinset={first + at + 1} aria-setsize={rows.length}>
            {children(row)}
          </li>
        ))}
      </ul>
    </div>
  );
}

export function SearchBox(props: {
  label: string;
  value: string;
  onChange: (search: string) => void;
  /** Inside a form, Enter does this and submits nothing. */
  onEnter?: () => void;
}) {
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Enter" || event.isComposing || !props.onEnter) return;
    event.preventDefault();
    props.onEnter();
  };
  return (
    <div class="search-box">
      <Search />
      <input
        type="search"
        aria-label={props.label}
        placeholder={props.label}
        value={props.value}
        onKeyDown={onKeyDown}
        onInput={(event) => props.onChange(event.currentTarget.value)}
      />
    </div>
  );
}

/** A virtual list that gains a search box once it is long. `text` is what a row is found by. */
export function SearchList<T>({
  text,
  empty,
  onSearch,
  ...list
}: ListProps<T> & {
  text: (row: T) => Texts;
  empty: ComponentChildren;
  onSearch?: (search: string) => void;
}) {
  const [search, setSearch] = useState("");
  const rows = found(list.rows, search, text);
  const change = (typed: string) => {
    setSearch(typed);
    onSearch?.(typed);
  };
  const nothing = search ? <Empty icon={SearchX} title={t("Nothing matches")} /> : empty;
  return (
    <div class="search-list">
      {(list.rows.length >= SEARCH_FROM_ROWS || search) && (
        <SearchBox
          label={t("Search {list}", { list: list.label.toLowerCase() })}
          value={search}
          onChange={change}
        />
      )}
      {rows.length ? <VirtualList {...list} rows={rows} /> : nothing}
    </div>
  );
}
