/** Has the server make the draft whenever the user pauses. That is also how the draft is checked. */
import { useEffect, useRef, useState } from "preact/hooks";

import { fetchWorld, problemOf } from "../api/client";
import { generate } from "../api/jobs";
import type { Fault, Job, Problem, Spec, World } from "../api/types";
import { adopt, discardLater } from "./leftovers";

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
