/**
 * Every preview is a stored world, so a minute of editing would bury the gallery. A preview that this page caused is
 * removed once another has replaced it, unless it was opened or pinned. On a server with tokens, which others share,
 * nothing is removed.
 */
import { request, requestJson, token, worldPath } from "../api/client";
import type { Job, WorldSummary } from "../api/types";
import { recall, remember } from "../common/storage";

const DELAY = 5000; // milliseconds that a replaced preview gets to finish its downloads
const OPENED_KEPT = 100;

/** The previews that this page caused, each with the timer that will remove it, if any. */
const caused = new Map<string, number | undefined>();

/** In storage, since a world may be opened in another tab. */
function opened(): string[] {
  return recall("opened")?.split(" ") ?? [];
}

export function keepWorld(id: string): void {
  clearTimeout(caused.get(id));
  caused.delete(id);
  remember("opened", [...new Set([id, ...opened()])].slice(0, OPENED_KEPT).join(" "));
}

/** For each job that made or found a preview. */
export function adopt(job: Job): void {
  clearTimeout(caused.get(job.world));
  if (!job.cached || caused.has(job.world)) caused.set(job.world, undefined);
}

async function discard(id: string): Promise<void> {
  if (token.peek() || opened().includes(id) || (await requestJson<WorldSummary>(worldPath(id))).pinned) return;
  if (!caused.get(id)) return; // Undo has brought it back meanwhile
  caused.delete(id);
  await request(worldPath(id), { method: "DELETE" });
}

export function discardLater(id: string): void {
  // If that fails, the world stays until it is evicted, which does no harm.
  const attempt = (): void => void discard(id).catch(() => undefined);
  if (caused.has(id) && !caused.get(id)) caused.set(id, setTimeout(attempt, DELAY));
}
