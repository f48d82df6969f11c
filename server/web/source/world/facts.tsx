/** Metrics and checks, whatever their names, so that a new one shows without a change here. */
import { Check, TriangleAlert, X } from "lucide-preact";
import type { VNode } from "preact";

import type { Json, JsonObject, World } from "../api/types";
import { formatNumber, labelOf, sentence } from "../common/format";
import { isObject } from "../common/json";
import { Prose } from "../common/widgets";

function unitOf(name: string): string {
  return /(^|_)(length|relief)$/.test(name) ? " m" : name.endsWith("slope") ? "°" : "";
}

function textOf(value: Json): string {
  if (typeof value === "number") return formatNumber(value);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.map(textOf).join(", ");
  return typeof value === "string" ? value : value === null ? "none" : JSON.stringify(value);
}

/** A nested part may be a score that is named after a length, so only the top level gets units. */
function Metrics({ metrics, nested }: { metrics: JsonObject; nested?: boolean }): VNode {
  return (
    <dl class="facts">
      {Object.entries(metrics).map(([name, value]) => (
        <div key={name}>
          <dt>{labelOf(name)}</dt>
          {isObject(value) ? (
            <dd class="nested">
              <Metrics metrics={value} nested />
            </dd>
          ) : (
            <dd>{textOf(value) + (nested ? "" : unitOf(name))}</dd>
          )}
        </div>
      ))}
    </dl>
  );
}

export function Warnings({ warnings }: { warnings: string[] }): VNode {
  return (
    <>
      {warnings.map((warning) => (
        <p key={warning} class="warning">
          <TriangleAlert />
          <span>
            <Prose text={sentence(warning)} />
          </span>
        </p>
      ))}
    </>
  );
}

export function Facts({ world: { summary, truth } }: { world: World }): VNode {
  const { min, max } = summary.bounds;
  const extent = `${max.map((high, axis) => formatNumber(high - (min[axis] ?? 0))).join(" × ")} m`;
  return (
    <>
      <Warnings warnings={summary.warnings} />
      <section aria-label="Metrics">
        <h2>Metrics</h2>
        <Metrics metrics={{ extent, missions: truth.missions.length, ...summary.metrics }} />
      </section>
      <section aria-label="Checks">
        <h2>Checks</h2>
        <ul class="checks">
          {Object.entries(truth.checks).map(([name, passed]) => (
            <li key={name} class={passed ? "passed" : "fault"}>
              {passed ? <Check role="img" aria-label="Passed" /> : <X role="img" aria-label="Failed" />}
              {labelOf(name)}
            </li>
          ))}
        </ul>
      </section>
    </>
  );
}
