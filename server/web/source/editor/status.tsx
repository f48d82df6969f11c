/** The foot of the editor: how the preview is doing, all that is wrong, and the way on. */
import { ArrowRight, Check } from "lucide-preact";
import type { VNode } from "preact";

import { capitalised, sentence } from "../common/format";
import { link } from "../common/router";
import { Failure, Prose, Spinner } from "../common/widgets";
import { headline } from "../gallery/card";
import { Warnings } from "../world/facts";
import { keepWorld } from "./leftovers";
import type { Preview } from "./preview";

interface StatusProps {
  preview: Preview;
  /** What is missing before there can be a preview. */
  hint?: string;
  reveal: (pointer: string) => void;
}

function Trouble({ preview: { problem, faults, retry }, reveal }: StatusProps): VNode | null {
  if (!faults.length) return problem ? <Failure problem={problem} retry={retry} /> : null;
  return (
    <ul class="faults" aria-label="Faults">
      {faults.map(({ pointer, detail }) => (
        <li key={pointer + detail} class="fault">
          {pointer && (
            <button type="button" class="pointer" onClick={() => reveal(pointer)}>
              {pointer.slice(1).replaceAll("/", ".")}
            </button>
          )}{" "}
          <Prose text={sentence(detail)} />
        </li>
      ))}
    </ul>
  );
}

export function Status(props: StatusProps): VNode {
  const { state, world, job, stop } = props.preview;
  const ready = state === "ready" ? world : undefined;
  return (
    <section class="side-foot" aria-label="Preview" aria-busy={state === "busy"}>
      {ready && ready.summary.warnings.length > 0 && (
        <div class="status warnings" tabIndex={0}>
          <Warnings warnings={ready.summary.warnings} />
        </div>
      )}
      <div class="status" aria-live="polite">
        {state === "idle" && <p class="muted">{props.hint}</p>}
        {state === "failed" && <Trouble {...props} />}
        {state === "busy" && (
          <p class="row muted">
            <Spinner /> {capitalised(job?.stage ?? "making")}…
          </p>
        )}
        {ready && (
          <p class="row passed">
            <Check /> {headline(ready.summary)}
          </p>
        )}
      </div>
      {state === "busy" && job && (
        <>
          <progress value={job.progress} aria-label="Progress" />
          <button type="button" onClick={stop}>
            Stop
          </button>
        </>
      )}
      {ready && (
        <a
          class="button primary"
          href={link(`worlds/${ready.summary.id}`)}
          onContextMenu={() => keepWorld(ready.summary.id)}
        >
          Open world <ArrowRight />
        </a>
      )}
    </section>
  );
}
