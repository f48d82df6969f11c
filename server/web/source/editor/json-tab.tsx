import type { VNode } from "preact";
import { useState } from "preact/hooks";

import { problemOf } from "../api/client";
import type { Spec } from "../api/types";
import { sentence } from "../common/format";
import { pretty } from "../common/json";
import type { Draft } from "./draft";
import { readSpec } from "./read-spec";

interface Typed {
  text: string;
  /** The draft as it was after this was typed. Once the draft is another, the text is out of date. */
  spec: Spec;
  error?: string;
}

export function JsonTab({ draft, load }: { draft: Draft; load: (spec: Spec, gesture: string) => void }): VNode {
  const [latest, setLatest] = useState<Typed>();
  const typed = latest?.spec === draft.spec ? latest : undefined;

  function read(text: string): void {
    try {
      load(readSpec(text), "json");
      setLatest({ text, spec: draft.spec });
    } catch (error) {
      setLatest({ text, spec: draft.spec, error: sentence(problemOf(error).detail) });
    }
  }

  return (
    <>
      <textarea
        aria-label="Spec as JSON"
        aria-invalid={Boolean(typed?.error)}
        aria-describedby="json-notes"
        spellcheck={false}
        autocapitalize="off"
        value={typed?.text ?? pretty(draft.spec)}
        onInput={(event) => read(event.currentTarget.value)}
      />
      <p id="json-notes" class={typed?.error ? "fault" : "help"} aria-live="polite">
        {typed?.error ? `${typed.error} The draft is as it was.` : "Paste a spec, or a whole world.json."}
      </p>
    </>
  );
}
