import type { VNode } from "preact";

import { useTitle } from "../common/hooks";
import { Failure } from "../common/widgets";
import { Jobs } from "./jobs";
import { useQueue } from "./watch";

export function QueuePage(): VNode {
  const { value: queue, problem, reload } = useQueue();

  useTitle("Queue");
  return (
    <div class="page slim">
      <h1>Queue</h1>
      {problem && <Failure problem={problem} retry={reload} />}
      {queue && (
        <section aria-label="Under way">
          <h2>Under way</h2>
          {queue.underWay.length ? (
            <Jobs jobs={queue.underWay} onChange={reload} />
          ) : (
            <p class="empty">Nothing is running or waiting.</p>
          )}
          {queue.moreWaiting && <p class="muted">More jobs are waiting; these are the newest.</p>}
        </section>
      )}
      {Boolean(queue?.ended.length) && (
        <section aria-label="Ended">
          <h2>Ended</h2>
          <Jobs jobs={queue?.ended ?? []} onChange={reload} />
        </section>
      )}
    </div>
  );
}
