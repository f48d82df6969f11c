import { signal } from "@preact/signals";

import { requestJson } from "./client";
import type { Kind } from "./types";

/** Loaded before any page is shown. */
export const kinds = signal<Kind[]>([]);

export async function loadKinds(options?: RequestInit): Promise<void> {
  kinds.value = (await requestJson<{ kinds: Kind[] }>("v1/kinds", options)).kinds;
}

export function kindNamed(name: unknown): Kind | undefined {
  return kinds.value.find((kind) => typeof name === "string" && kind.name === name.toLowerCase());
}
