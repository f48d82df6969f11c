/** Passing messages at the foot of the page, which screen readers speak too. */
import { signal } from "@preact/signals";
import { X } from "lucide-preact";
import type { VNode } from "preact";

import { problemOf } from "../api/client";
import { sentence } from "./format";

const GOOD_NEWS_TIME = 3000; // milliseconds; bad news stays until it is dismissed

const current = signal<{ text: string; bad: boolean } | undefined>(undefined);

export function announce(text: string): void {
  const notice = (current.value = { text, bad: false });
  setTimeout(() => {
    if (current.value === notice) current.value = undefined;
  }, GOOD_NEWS_TIME);
}

export function complain(error: unknown): void {
  current.value = { text: sentence(problemOf(error).detail), bad: true };
}

export function Notices(): VNode {
  const notice = current.value;
  return (
    <div class="notices" role="status">
      {notice && (
        <p class={notice.bad ? "notice bad" : "notice"}>
          {notice.text}
          {notice.bad && (
            <button type="button" aria-label="Dismiss" onClick={() => (current.value = undefined)}>
              <X />
            </button>
          )}
        </p>
      )}
    </div>
  );
}
