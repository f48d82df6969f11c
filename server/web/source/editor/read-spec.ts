import { kindNamed, kinds } from "../api/kinds";
import type { Spec } from "../api/types";
import { isObject } from "../common/json";

/** Windows PowerShell writes UTF-16. */
export async function readText(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}

/** Takes a spec or a whole world.json. It checks only what the editor needs; the server judges the fields. */
export function readSpec(text: string): Spec & { kind: string } {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    throw new Error(`this is not JSON: ${(error as Error).message}`, { cause: error });
  }
  const spec = isObject(parsed) && "format" in parsed ? parsed.spec : parsed;
  if (!isObject(spec)) throw new Error('a spec is an object, such as {"kind": "tunnel"}');

  const kind = kindNamed(spec.kind ?? (spec.nodes && spec.tunnels ? "tunnel" : undefined));
  if (!kind) throw new Error(`kind must be one of ${kinds.value.map(({ name }) => name).join(", ")}`);
  return { ...spec, kind: kind.name };
}
