import { ApiError, request, requestJson } from "./client";
import type { Batch, Job, Spec } from "./types";

export function isUnderWay({ state }: Job | Batch): boolean {
  return state === "queued" || state === "running";
}

/** One that has ended meanwhile needs no cancelling. */
export async function cancel(work: Job | Batch): Promise<void> {
  try {
    await request(`v1/${"total" in work ? "batches" : "jobs"}/${work.id}`, { method: "DELETE" });
  } catch (error) {
    if (!(error instanceof ApiError && error.problem.status === 409)) throw error;
  }
}

/** Read with fetch, since an EventSource cannot send a token except in its URL. */
async function* events(job: Job, signal?: AbortSignal): AsyncGenerator<Job> {
  const response = await request(`v1/jobs/${job.id}/events`, { signal });
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";

  for (let piece = await reader?.read(); piece?.value !== undefined; piece = await reader?.read()) {
    const lines = (unfinished + piece.value).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines) if (line.startsWith("data:")) yield JSON.parse(line.slice("data:".length)) as Job;
  }
}

/**
 * Makes a world, and returns the job that succeeded. The signal cancels a job that is still under way. It does not
 * interrupt the submission, or there would be no id to cancel.
 */
export async function generate(spec: Spec, report: (job: Job) => void, signal?: AbortSignal): Promise<Job> {
  const submission = { method: "POST", body: JSON.stringify(spec), headers: { Prefer: "wait=1" } };
  let job = await requestJson<Job>("v1/jobs", submission);

  try {
    if (isUnderWay(job)) for await (job of events(job, signal)) report(job);
  } catch (error) {
    if (signal?.aborted && isUnderWay(job)) await cancel(job);
    throw error;
  }
  if (job.state === "succeeded") return job;
  const detail = isUnderWay(job) ? "the server stopped before the job ended; try again" : "the job was cancelled";
  throw new ApiError(job.error ?? { status: 0, detail });
}
