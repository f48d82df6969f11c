/** One page of worlds at a time, by cursor, so that the last page of a hundred thousand costs what the first does. */
import { ArrowLeft, ArrowRight, Plus, RefreshCw } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { requestJson } from "../api/client";
import type { WorldSummary } from "../api/types";
import { useLoad, useTitle } from "../common/hooks";
import { link, type Query, route } from "../common/router";
import { Failure } from "../common/widgets";
import { Jobs } from "../queue/jobs";
import { type Queue, useQueue } from "../queue/watch";
import { Card } from "./card";
import { FILTERS, Filters } from "./filters";
import { Welcome } from "./welcome";

const PAGE_SIZE = 24;
const JOBS_SHOWN = 3;

interface Page {
  worlds: WorldSummary[];
  next: string | null;
  filtered: boolean;
}

/** Cursors lead only one way. This has, for the link of each page that was offered, the link of the one before. */
const newerPages = new Map<string, string>();

async function fetchPage(query: Query, signal: AbortSignal): Promise<Page> {
  const given = [...FILTERS, "cursor"].filter((name) => query[name]).map((name) => [name, query[name] ?? ""]);
  const parameters = new URLSearchParams([...given, ["limit", String(PAGE_SIZE)]]);
  const page = await requestJson<Page>(`v1/worlds?${parameters.toString()}`, { signal });

  if (page.next) newerPages.set(link("", { ...query, cursor: page.next }), link("", query));
  return { ...page, filtered: given.length > 0 };
}

function Paging({ query, next }: { query: Query; next: string | null }): VNode {
  const newer = newerPages.get(link("", query));
  return (
    <nav class="paging" aria-label="Pages">
      {query.cursor && (
        <a class="button" href={newer ?? link("", { ...query, cursor: undefined })}>
          <ArrowLeft /> {newer ? "Newer" : "Newest"}
        </a>
      )}
      {next && (
        <a class="button" href={link("", { ...query, cursor: next })}>
          Older <ArrowRight />
        </a>
      )}
    </nav>
  );
}

/** Calls back when the queue shows that a world may have been added. That includes the first look at the queue, since a
 * world may have come between the page's own request and that look. */
function useArrivals(queue: Queue | undefined, onArrival: (first: boolean) => void): void {
  const made = queue?.ended.filter((job) => job.state === "succeeded" && !job.cached);
  const sign = queue && `${made?.[0]?.id} ${made?.length} ${queue.underWay.find((work) => "world" in work)?.id}`;
  const seen = useRef(sign);

  useEffect(() => {
    if (sign !== undefined && sign !== seen.current) onArrival(seen.current === undefined);
    seen.current = sign ?? seen.current;
  }, [sign]);
}

export function GalleryPage(): VNode {
  const { query } = route.value;
  const { value: page, problem, busy, reload } = useLoad((signal) => fetchPage(query, signal), [link("", query)]);
  const queue = useQueue();
  // The cards' own pictures are jobs too, and must not push the cards about.
  const underWay = (queue.value?.underWay ?? []).filter((work) => "total" in work || !work.file);
  const [stale, setStale] = useState(false);

  useTitle("Gallery");
  useEffect(() => scrollTo(0, 0), [query.cursor]);
  useEffect(() => setStale(false), [page]);

  // A full page stays as it is until it is asked for again, so that no card slips from under the pointer.
  useArrivals(queue.value, (first) => (page?.next && !first ? setStale(!query.cursor) : reload()));

  const jobs = underWay.length > 0 && (
    <section aria-label="Under way">
      <Jobs jobs={underWay.slice(0, JOBS_SHOWN)} onChange={queue.reload} />
      {underWay.length > JOBS_SHOWN && <a href={link("queue")}>See the whole queue</a>}
    </section>
  );

  if (page && !page.worlds.length && !page.filtered) return <Welcome onDone={reload}>{jobs}</Welcome>;
  return (
    <div class="page">
      <div class="heading">
        <h1>Gallery</h1>
        {stale && (
          <button type="button" onClick={reload}>
            <RefreshCw /> Show new worlds
          </button>
        )}
        <a class="button primary" href={link(query.kind ? `create/${query.kind}` : "create")}>
          <Plus /> New world
        </a>
      </div>
      <Filters />
      {jobs}
      {problem && <Failure problem={problem} retry={reload} />}
      {page?.worlds.length === 0 && (
        <p class="empty">
          No stored world matches. <a href={link("")}>Clear the filters</a>
        </p>
      )}
      <ul class="cards" aria-label="Worlds" aria-busy={busy}>
        {page?.worlds.map((world) => (
          <Card key={world.id} world={world} />
        ))}
      </ul>
      {page && <Paging query={query} next={page.next} />}
    </div>
  );
}
