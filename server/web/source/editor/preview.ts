/** Has the server make the draft whenever the user pauses. That is also how the draft is checked. */
import { useEffect, useRef, useState } from "preact/hooks";

import { fetchWorld, problemOf, request, requestJson, token, worldPath } from "../api/client";
import { generate } from "../api/jobs";
import type { Fault, Job, Problem, Spec, World, WorldSummary } from "../api/types";

const PAUSE = 350; // milliseconds without an edit before the server is asked

export interface Preview {
  /** The latest that could be made, which stays on show while the draft is wrong. */
  world?: World;
  state: "idle" | "busy" | "ready" | "failed";
  job?: Job;
  problem?: Problem;
  faults: Fault[];
  stop: () => void;
  retry: () => void;
}

/**
 * Every preview is a stored world, so a minute of editing would bury the gallery. A preview that this page caused is
 * removed once another has replaced it, unless someone has pinned it. On a server with tokens, which others share,
 * nothing is removed.
 */
async function discard(id: string): Promise<void> {
  if (token.peek() || (await requestJson<WorldSummary>(worldPath(id))).pinned) return;
  await request(worldPath(id), { method: "DELETE" });
}

const DISCARD_DELAY = 5000; // milliseconds that a replaced preview gets to finish its downloads

/** The previews that this page caused and nobody has opened, each with the timer that will remove it, if any. */
const disposable = new Map<string, number | undefined>();

export function keepWorld(id: string): void {
  clearTimeout(disposable.get(id));
  disposable.delete(id);
}

function discardLater(id: string): void {
  const remove = (): void => {
    disposable.delete(id);
    discard(id).catch(() => undefined); // then it stays until it is evicted, which does no harm
  };
  if (disposable.has(id) && !disposable.get(id)) disposable.set(id, setTimeout(remove, DISCARD_DELAY));
}

function adopt(job: Job): void {
  clearTimeout(disposable.get(job.world));
  if (!job.cached || disposable.has(job.world)) disposable.set(job.world, undefined);
}

interface Outcome {
  /** The spec that the rest is about. */
  text?: string;
  world?: World;
  job?: Job;
  problem?: Problem;
}

/** Without a spec, nothing is asked for. */
export function usePreview(spec: Spec | undefined): Preview {
  const text = spec && JSON.stringify(spec);
  const [outcome, setOutcome] = useState<Outcome>({});
  const [attempt, setAttempt] = useState(0);
  const running = useRef<AbortController>(null);
  const shown = useRef<string>(null);

  async function make(wanted: Spec, signal: AbortSignal): Promise<void> {
    const made = await generate(wanted, (job) => setOutcome((old) => ({ ...old, job })), signal);
    adopt(made);
    try {
      const world = await fetchWorld(made.world, signal);
      if (shown.current && shown.current !== made.world) discardLater(shown.current);
      shown.current = made.world;
      setOutcome({ text, world });
    } finally {
      if (made.world !== shown.current) discardLater(made.world);
    }
  }

  function fail(problem: Problem): void {
    setOutcome(({ world }) => ({ text, world, problem }));
  }

  useEffect(() => {
    if (!spec) return undefined;
    const controller = (running.current = new AbortController());
    const { signal } = controller;
    const start = (): void =>
      void make(spec, signal).catch((error: unknown) => signal.aborted || fail(problemOf(error)));
    const timer = setTimeout(start, shown.current ? PAUSE : PAUSE / 2);

    setOutcome(({ world, problem }) => ({ world, problem }));
    signal.addEventListener("abort", () => clearTimeout(timer));
    return () => controller.abort();
  }, [text, attempt]);

  return {
    ...outcome,
    state: !spec ? "idle" : outcome.text !== text ? "busy" : outcome.problem ? "failed" : "ready",
    faults: (spec && outcome.problem?.errors) ?? [],
    stop: () => {
      running.current?.abort();
      fail({ status: 0, detail: "the preview was stopped" });
    },
    retry: () => setAttempt((count) => count + 1),
  };
}
