import type { Spec } from "../api/types";
import { link } from "../common/router";

export type Tool = "create" | "sketch" | "plan";

export function toolFor(spec: Spec): Tool {
  return spec.pieces ? "plan" : spec.tunnels || spec.passages ? "sketch" : "create";
}

/** It carries the whole spec, so it outlives the cache, and works on any server. */
export function editorLink(spec: Spec, tool: Tool = toolFor(spec)): string {
  return link(`${tool}/${typeof spec.kind === "string" ? spec.kind.toLowerCase() : "tunnel"}`, {
    spec: JSON.stringify(spec),
  });
}
