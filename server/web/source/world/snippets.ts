/** Code that fetches the same world again. It names the token's variable, and never holds the token. */
import type { Json, Spec } from "../api/types";
import { pretty } from "../common/json";

export interface Order {
  /** With its final slash. */
  server: string;
  spec: Spec;
  file: string;
  needsToken: boolean;
}

function shellQuoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

export function asCurl({ server, spec, file, needsToken }: Order): string {
  return [
    `curl --fail --compressed -OJ ${shellQuoted(`${server}v1/generate/${file}`)}`,
    ...(needsToken ? ['-H "Authorization: Bearer $WORLDWELL_TOKEN"'] : []),
    `--data-binary ${shellQuoted(JSON.stringify(spec))}`,
  ].join(" \\\n  ");
}

function pythonLiteral(leaf: Json): string {
  return leaf === null ? "None" : leaf === true ? "True" : leaf === false ? "False" : JSON.stringify(leaf);
}

export function asPython({ server, spec, file, needsToken }: Order): string {
  return [
    "import worldwell",
    "",
    ...(needsToken ? ["# The token comes from WORLDWELL_TOKEN."] : []),
    `client = worldwell.Client(${pythonLiteral(server.replace(/\/$/, ""))})`,
    `spec = ${pretty(spec, pythonLiteral)}`,
    `world = client.generate(spec, files=[${pythonLiteral(file)}])`,
    'world.save("world")',
    "",
  ].join("\n");
}
