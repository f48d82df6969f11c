import { useEffect, useState } from "preact/hooks";

import { problemOf } from "../api/client";
import type { Problem } from "../api/types";

export interface Loading<Value> {
  /** The latest that arrived, which stays while the next is on its way. */
  value?: Value;
  problem?: Problem;
  busy: boolean;
  reload: () => void;
}

/** Loads anew whenever an input changes, and abandons the load before. */
export function useLoad<Value>(load: (signal: AbortSignal) => Promise<Value>, inputs: unknown[]): Loading<Value> {
  const [state, setState] = useState<Omit<Loading<Value>, "reload">>({ busy: true });
  const [attempt, setAttempt] = useState(0);

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    setState(({ value }) => ({ value, busy: true }));
    load(signal).then(
      (value) => signal.aborted || setState({ value, busy: false }),
      (error: unknown) => signal.aborted || setState({ problem: problemOf(error), busy: false }),
    );
    return () => controller.abort();
  }, [...inputs, attempt]);

  return { ...state, reload: () => setAttempt((count) => count + 1) };
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Worldwell`;
  }, [title]);
}
