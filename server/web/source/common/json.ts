/** JSON values as data that is never changed in place, so that an undo history can keep each version. */
import type { Json, JsonObject } from "../api/types";

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isNumbers(value: unknown, count?: number): value is number[] {
  return Array.isArray(value) && value.every(Number.isFinite) && value.length === (count ?? value.length);
}

/** A copy with these members changed; `undefined` removes one. */
export function withMembers(object: JsonObject, changes: Record<string, Json | undefined>): JsonObject {
  const members = Object.entries({ ...object, ...changes });
  return Object.fromEntries(members.filter((member): member is [string, Json] => member[1] !== undefined));
}

/** RFC 6901 */
export function pointerTo(parent: string, name: string | number): string {
  return `${parent}/${String(name).replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

export function isWithin(pointer: string, parent: string): boolean {
  return `${pointer}/`.startsWith(`${parent}/`);
}

const LINE_WIDTH = 60;

/** As people write it: what fits on one line stays on one. `spell` writes a value that has no parts. */
export function pretty(value: Json, spell: (leaf: Json) => string = JSON.stringify, indent = ""): string {
  if (typeof value !== "object" || value === null) return spell(value);
  const inner = `${indent}  `;
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const parts = Array.isArray(value)
    ? value.map((item) => pretty(item, spell, inner))
    : Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}: ${pretty(item, spell, inner)}`);
  const line = `${open}${parts.join(", ")}${close}`;

  if (inner.length + line.length <= LINE_WIDTH) return line;
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}
