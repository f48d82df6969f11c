/** The place is in the URL's fragment, so any link can be shared and the server needs to know only `/`. */
import { signal } from "@preact/signals";

export type Query = Record<string, string | undefined>;

export interface Route {
  path: string[];
  query: Query;
}

function read(): Route {
  const [, path = "", query = ""] = /^#\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  return { path: path.split("/").filter(Boolean), query: Object.fromEntries(new URLSearchParams(query)) };
}

export const route = signal(read());

addEventListener("hashchange", () => (route.value = read()));

export function link(path: string, query: Query = {}): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return `#/${path}${given.length ? `?${new URLSearchParams(given).toString()}` : ""}`;
}

export function absolute(target: string): string {
  return new URL(target, location.href).href;
}

export function go(target: string): void {
  location.hash = target;
}

/** Changes some of the query, without a new entry in the browser's history. */
export function amend(changes: Query): void {
  const { path, query } = route.peek();
  history.replaceState(null, "", link(path.join("/"), { ...query, ...changes }));
  route.value = read();
}
