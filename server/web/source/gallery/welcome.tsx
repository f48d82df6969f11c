/** What the gallery shows while the server has no world at all. */
import { Box, Building2, type LucideIcon, Mountain, Pickaxe, Sparkles, Waves } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";

import { generate } from "../api/jobs";
import { kinds } from "../api/kinds";
import { capitalised } from "../common/format";
import { complain } from "../common/notices";
import { link } from "../common/router";
import { Spinner } from "../common/widgets";

const ICONS: Record<string, LucideIcon> = { tunnel: Pickaxe, cave: Waves, indoor: Building2, terrain: Mountain };

export function Welcome({ onDone, children }: { onDone: () => void; children: ComponentChildren }): VNode {
  const [progress, setProgress] = useState<Record<string, number>>();

  async function make(kind: string): Promise<void> {
    const report = (share: number): void => setProgress((others) => ({ ...others, [kind]: share }));
    await generate({ kind, seed: 1 }, (job) => report(job.progress)).then(() => report(1), complain);
  }

  async function makeOneOfEach(): Promise<void> {
    setProgress({});
    await Promise.all(kinds.value.map(({ name }) => make(name)));
    setProgress(undefined);
    onDone();
  }

  return (
    <div class="welcome">
      <h1>Worlds for robots to get lost in</h1>
      <p class="muted">Each one is checked, comes with its ground truth, and is the same every time that you ask.</p>
      <button type="button" class="primary large" disabled={Boolean(progress)} onClick={() => void makeOneOfEach()}>
        {progress ? <Spinner /> : <Sparkles />} Make one of each kind
      </button>
      <ul class="kinds">
        {kinds.value.map(({ name, summary }) => {
          const Icon = ICONS[name] ?? Box;
          return (
            <li key={name}>
              <a class="card" href={link(`create/${name}`)}>
                <Icon />
                <b>{capitalised(name)}</b>
                <span class="muted">{summary}</span>
                {progress && <progress value={progress[name] ?? 0} aria-label={`Progress of the ${name}`} />}
              </a>
            </li>
          );
        })}
      </ul>
      {children}
    </div>
  );
}
