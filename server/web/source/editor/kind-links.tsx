import type { VNode } from "preact";

import { capitalised } from "../common/format";
import { link } from "../common/router";
import type { Tool } from "./links";

export function KindLinks({ tool, names, current }: { tool: Tool; names: string[]; current: string }): VNode {
  return (
    <nav class="segments wide" aria-label="Kind">
      {names.map((name) => (
        <a key={name} href={link(`${tool}/${name}`)} aria-current={name === current ? "page" : undefined}>
          {capitalised(name)}
        </a>
      ))}
    </nav>
  );
}
