import { Pin } from "lucide-preact";
import type { VNode } from "preact";

import type { WorldSummary } from "../api/types";
import { capitalised, formatAge, formatCount, formatLength, formatNumber } from "../common/format";
import { Picture } from "../common/picture";
import { link } from "../common/router";

/** Its size, and what else tells most about it in a few words. */
export function headline({ metrics, bounds }: WorldSummary): string {
  const { length, loops, rooms, relief } = metrics;
  const plan = `${Math.round(bounds.max[0] - bounds.min[0])} × ${Math.round(bounds.max[1] - bounds.min[1])} m`;
  return [
    typeof length === "number" ? formatLength(length) : plan,
    typeof loops === "number" && formatCount(loops, "loop"),
    typeof rooms === "number" && formatCount(rooms, "room"),
    typeof relief === "number" && `${relief.toFixed(1)} m of relief`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export function Card({ world }: { world: WorldSummary }): VNode {
  return (
    <li>
      <a class="card" href={link(`worlds/${world.id}`)}>
        <div class="card-picture">
          <Picture world={world.id} alt="" />
        </div>
        <div class="card-text">
          <span>
            <b>{capitalised(world.kind)}</b> <span class="muted">seed {world.seed}</span>
          </span>
          <span class="row">
            {world.pinned && <Pin role="img" aria-label="Pinned" />}
            <span class="badge" title="Difficulty">
              <span class="unseen">Difficulty </span>
              <span class="gauge" style={{ "--share": `${10 * world.difficulty}%` }} />
              {formatNumber(world.difficulty)}
            </span>
          </span>
          <span class="muted">{headline(world)}</span>
          <time class="muted" dateTime={world.created_at}>
            {formatAge(world.created_at)}
          </time>
        </div>
      </a>
    </li>
  );
}
