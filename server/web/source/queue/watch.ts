import { useEffect, useRef } from "preact/hooks";

import { requestJson } from "../api/client";
import { isUnderWay } from "../api/jobs";
import type { Batch, Job } from "../api/types";
import { type Loading, useLoad } from "../common/hooks";

const LIMIT = 25;
const BUSY_INTERVAL = 700; // milliseconds
const IDLE_INTERVAL = 4000;

export interface Queue {
  /** Batches, then the jobs that run, then the newest of those that wait. */
  underWay: (Job | Batch)[];
  moreWaiting: boolean;
  ended: Job[];
}

interface Page {
  jobs: Job[];
  next: string | null;
}

async function readQueue(before: Queue | undefined, signal: AbortSignal): Promise<Queue> {
  const list = (filter: string): Promise<Page> => requestJson(`v1/jobs?limit=${LIMIT}${filter}`, { signal });

  const newest = await requestJson<{ batches: Batch[] }>(`v1/batches?limit=${LIMIT}`, { signal });
  const batches = newest.batches.filter(isUnderWay);

  // An idle server is asked less, since each request is a line in its log.
  if (before?.underWay.length === 0 && !batches.length && (await list("")).jobs[0]?.id === before.ended[0]?.id)
    return before;

  // In the order that a job passes through them, so that one which moves on meanwhile is seen twice and not never.
  const queued = await list("&state=queued");
  const running = await list("&state=running");
  const ended = (await list("")).jobs.filter((job) => !isUnderWay(job));
  const latest = new Map([...queued.jobs, ...running.jobs, ...ended].map((job) => [job.id, job]));
  const inState = (state: Job["state"]): Job[] => [...latest.values()].filter((job) => job.state === state).reverse();

  return {
    underWay: [...batches, ...inState("running"), ...inState("queued")],
    moreWaiting: queued.next !== null,
    ended,
  };
}

/**
 * Polls, and only while the tab is in view. A stream for each job would use up the six connections that a browser
 * allows a host.
 */
export function useQueue(): Loading<Queue> {
  const queue: Loading<Queue> = useLoad((signal) => readQueue(queue.value, signal), []);
  const lasting = useRef(queue.problem);

  useEffect(() => {
    if (queue.busy) return undefined;
    const look = (): unknown => document.hidden || queue.reload();
    const timer = setTimeout(look, queue.value?.underWay.length ? BUSY_INTERVAL : IDLE_INTERVAL);
    document.addEventListener("visibilitychange", look);
    return () => {
      clearTimeout(timer);
      document.removeEventListener("visibilitychange", look);
    };
  }, [queue.busy, queue.value, queue.problem]);

  // A problem stays on show during the next attempt, or it would blink.
  if (!queue.busy) lasting.current = queue.problem;
  return { ...queue, problem: lasting.current };
}
