import type { VNode } from "preact";

import { kinds } from "../api/kinds";
import type { Kind } from "../api/types";
import { useTitle } from "../common/hooks";
import { Keys } from "../common/widgets";
import { draftOf } from "./draft";
import { KindLinks } from "./kind-links";
import { usePreview } from "./preview";
import { Workbench } from "./workbench";

function GrammarReference(): VNode {
  return (
    <details class="fold">
      <summary>Symbols of the grammar</summary>
      <div class="fold-body">
        <Keys
          keys={[
            ["F", "Move one step"],
            ["L R U D", "Turn left, right, up, down"],
            ["O A", "Raise, lower the angle"],
            ["B S", "Lengthen, shorten the step"],
            ["[ ]", "Start, end a branch"],
            ["Z", "A tip, for a rule to grow"],
            ["0", "Never join this end to another"],
            ["C H Q T I", "Macros: curve, climb, room, fork, straight"],
          ]}
        />
      </div>
    </details>
  );
}

export function CreatePage({ kind }: { kind: Kind }): VNode {
  const draft = draftOf("create", kind.name);
  const preview = usePreview(draft.spec);

  useTitle(`Create: ${kind.name}`);
  return (
    <Workbench
      title="Create"
      kind={kind}
      draft={draft}
      preview={preview}
      reference={kind.schema.properties?.axiom && <GrammarReference />}
    >
      <KindLinks tool="create" names={kinds.value.map(({ name }) => name)} current={kind.name} />
      <p class="help">{kind.summary}</p>
    </Workbench>
  );
}
