/** What can be done with a draft as a whole. */
import { FilePlus, FolderOpen, Link, Redo2, Save, Undo2 } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { problemOf } from "../api/client";
import type { Kind, Spec } from "../api/types";
import { labelOf } from "../common/format";
import { copyText, saveFile } from "../common/handover";
import { pretty } from "../common/json";
import { complain } from "../common/notices";
import { absolute } from "../common/router";
import { IconButton } from "../common/widgets";
import type { Draft } from "./draft";
import { editorLink, toolFor } from "./links";
import { readSpec, readText } from "./read-spec";

/** In a text box, these keys stay the box's own. */
function useUndoKeys(draft: Draft): void {
  useEffect(() => {
    function press(event: KeyboardEvent): void {
      const key = event.key.toLowerCase();
      const typing = (event.target as Element).matches("textarea, input:not([type])");
      if (typing || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
      event.preventDefault();
      if (key === "y" || event.shiftKey) draft.redo();
      else draft.undo();
    }
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, [draft]);
}

export function Toolbar({ draft, kind, load }: { draft: Draft; kind: Kind; load: (spec: Spec) => void }): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const examples = Object.entries(kind.examples).filter(
    ([, spec]) => draft.tool === "create" || toolFor(spec) === draft.tool,
  );

  function save(): void {
    saveFile(`${kind.name}.json`, new Blob([`${pretty(draft.spec)}\n`], { type: "application/json" }));
  }

  function open(input: HTMLInputElement): void {
    const file = input.files?.[0];
    if (!file) return;
    readText(file)
      .then((text) => load(readSpec(text)))
      .catch((error: unknown) => complain(`cannot load ${file.name}: ${problemOf(error).detail}`))
      .finally(() => (input.value = "")); // or the same file could not be picked twice
  }

  useUndoKeys(draft);
  return (
    <div class="row toolbar" role="group" aria-label="Draft">
      <IconButton icon={Undo2} label="Undo" shortcut="Ctrl+Z" disabled={!draft.canUndo} onClick={() => draft.undo()} />
      <IconButton
        icon={Redo2}
        label="Redo"
        shortcut="Ctrl+Shift+Z"
        disabled={!draft.canRedo}
        onClick={() => draft.redo()}
      />
      <IconButton icon={FilePlus} label="Start over" onClick={() => draft.startOver()} />
      <IconButton icon={FolderOpen} label="Load a spec" onClick={() => picker.current?.click()} />
      <IconButton icon={Save} label="Save the spec" onClick={save} />
      <IconButton
        icon={Link}
        label="Copy a link to this draft"
        onClick={() => copyText(absolute(editorLink(draft.spec, draft.tool)), "the link")}
      />
      <input
        ref={picker}
        type="file"
        accept=".json,application/json"
        hidden
        onChange={(event) => open(event.currentTarget)}
      />
      <select
        aria-label="Load an example"
        value={examples.find(([, spec]) => JSON.stringify(spec) === JSON.stringify(draft.spec))?.[0] ?? ""}
        onChange={({ currentTarget }) => load(kind.examples[currentTarget.value] ?? draft.spec)}
      >
        <option value="" disabled>
          Examples
        </option>
        {examples.map(([name]) => (
          <option key={name} value={name}>
            {labelOf(name)}
          </option>
        ))}
      </select>
    </div>
  );
}
