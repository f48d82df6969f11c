import { Download } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";

import { filePath, request } from "../api/client";
import { kindNamed } from "../api/kinds";
import type { WorldSummary } from "../api/types";
import { saveFile } from "../common/handover";
import { complain } from "../common/notices";
import { Spinner } from "../common/widgets";

/**
 * A real link, so that its address can be copied. A click fetches it here, which can send the token, show that the
 * server is still deriving the file, and say why if it cannot.
 */
function FileLink({ world, name, summary }: { world: string; name: string; summary?: string }): VNode {
  const [busy, setBusy] = useState(false);
  const path = filePath(world, name);

  function download(event: Event): void {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    request(path)
      .then(async (response) => saveFile(name, await response.blob()))
      .catch(complain)
      .finally(() => setBusy(false));
  }

  return (
    <a class="file" href={path} aria-busy={busy} onClick={download}>
      <code>{name}</code>
      <span class="muted">{summary}</span>
      {busy ? <Spinner /> : <Download />}
    </a>
  );
}

export function Files({ world }: { world: WorldSummary }): VNode {
  const known = kindNamed(world.kind)?.files;
  return (
    <ul class="files" aria-label="Files">
      {Object.keys(world.files).map((name) => (
        <li key={name}>
          <FileLink world={world.id} name={name} summary={known?.find((file) => file.name === name)?.summary} />
        </li>
      ))}
    </ul>
  );
}
