import type { VNode } from "preact";

import { cancelJob, isUnderWay } from "../api/jobs";
import type { Job } from "../api/types";
import { capitalised, formatAge, formatNumber, sentence } from "../common/format";
import { complain } from "../common/notices";
import { link } from "../common/router";
import { Prose } from "../common/widgets";

function outcomeOf(job: Job): string {
  if (job.error) return sentence(job.error.detail);
  if (job.cached) return "From the cache";
  if (job.state !== "succeeded" || !job.started_at || !job.finished_at) return "";
  return `Made in ${formatNumber((Date.parse(job.finished_at) - Date.parse(job.started_at)) / 1000)} s`;
}

function JobRow({ job, onChange }: { job: Job; onChange: () => void }): VNode {
  const name = `${job.kind}, seed ${job.seed}`;
  return (
    <li class="job">
      <span class={`badge ${job.state}`}>{capitalised(job.state)}</span>
      <span class="job-name">
        <b>{capitalised(job.kind)}</b> <span class="muted">seed {job.seed}</span>
      </span>
      <span class="job-detail muted">
        {job.state === "running" ? (
          <>
            <progress value={job.progress} aria-label={`Progress of ${name}`} /> {job.stage}
          </>
        ) : (
          <span>
            <Prose text={outcomeOf(job)} />
          </span>
        )}
      </span>
      <time class="muted" dateTime={job.created_at}>
        {formatAge(job.created_at)}
      </time>
      {isUnderWay(job) && (
        <button
          type="button"
          aria-label={`Cancel ${name}`}
          onClick={() => void cancelJob(job).then(onChange, complain)}
        >
          Cancel
        </button>
      )}
      {job.state === "succeeded" && (
        <a class="button" aria-label={`Open ${name}`} href={link(`worlds/${job.world}`)}>
          Open
        </a>
      )}
    </li>
  );
}

export function Jobs({ jobs, onChange }: { jobs: Job[]; onChange: () => void }): VNode {
  return (
    <ul class="jobs">
      {jobs.map((job) => (
        <JobRow key={job.id} job={job} onChange={onChange} />
      ))}
    </ul>
  );
}
