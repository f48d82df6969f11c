import { useEffect, useRef } from "preact/hooks";

import { requestJson } from "../api/client";
import { isUnderWay } from "../api/jobs";
import type { Job } from "../api/types";
import { type Loading, useLoad } from "../common/hooks";

const LIMIT = 25;
const BUSY_INTERVAL = 700; // milliseconds
const IDLE_INTERVAL = 4000;

export interface Queue {
  /** Those that run, then the newest of those that wait. */
  underWay: Job[];
  moreWaiting: boolean;
  ended: Job[];
}

interface Page {
  jobs: Job[];
  next: string | null;
}

async function readQueue(signal: AbortSignal): Promise<Queue> {
  const list = (filter: string): Promise<Page> => requestJson(`v1/jobs?limit=${LIMIT}${filter}`, { signal });

  // In the order that a job passes through them, so that one which moves on meanwhile is seen twice and not never.
  const queued = await list("&state=queued");
  const running = await list("&state=running");
  const ended = (await list("")).jobs.filter((job) => !isUnderWay(job));
  const latest = new Map([...queued.jobs, ...running.jobs, ...ended].map((job) => [job.id, job]));
  const inState = (state: Job["state"]): Job[] => [...latest.values()].filter((job) => job.state === state).reverse();

  return { underWay: [...inState("running"), ...inState("queued")], moreWaiting: queued.next !== null, ended };
}

/**
 * Polls, and only while the tab is in view. A stream for each job would use up the six connections that a browser
 * allows a host.
 */
export function useQueue(): Loading<Queue> {
  const queue = useLoad(readQueue, []);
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
