import type { VNode } from "preact";

import { kinds } from "../api/kinds";
import { capitalised } from "../common/format";
import { amend, route } from "../common/router";
import { Choice } from "../common/widgets";

/** The page's query uses the API's own names. */
export const FILTERS = ["kind", "min_difficulty", "max_difficulty", "seed"];

function filterBy(name: string, value: string): void {
  amend({ [name]: value, cursor: undefined });
}

function Filter({ name, label, placeholder }: { name: string; label: string; placeholder: string }): VNode {
  return (
    <input
      class={`filter-${name}`}
      inputMode="decimal"
      aria-label={label}
      placeholder={placeholder}
      value={route.value.query[name] ?? ""}
      onInput={(event) => filterBy(name, event.currentTarget.value.trim())}
    />
  );
}

export function Filters(): VNode {
  const options = kinds.value.map(({ name }) => [name, capitalised(name)] as const);
  return (
    <search class="filters">
      <Choice
        label="Kind"
        options={[["", "All"], ...options]}
        value={route.value.query.kind ?? ""}
        onChange={(kind) => filterBy("kind", kind)}
      />
      <span class="row">
        Difficulty
        <Filter name="min_difficulty" label="Least difficulty" placeholder="0" />
        to
        <Filter name="max_difficulty" label="Greatest difficulty" placeholder="10" />
      </span>
      <span class="row">
        Seed
        <Filter name="seed" label="Seed" placeholder="any" />
      </span>
    </search>
  );
}
