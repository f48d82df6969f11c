import type { VNode } from "preact";
import { useMemo } from "preact/hooks";

import type { Kind } from "../api/types";
import { useTitle } from "../common/hooks";
import { draftOf } from "../editor/draft";
import { KindLinks } from "../editor/kind-links";
import { usePreview } from "../editor/preview";
import { Workbench } from "../editor/workbench";
import { SketchCanvas } from "./canvas";
import { SKETCHED_KINDS, whatIsMissing } from "./model";
import { Sketcher } from "./sketcher";
import { SketchTools } from "./tools";

export function SketchPage({ kind }: { kind: Kind }): VNode {
  const draft = draftOf("sketch", kind.name);
  const sketcher = useMemo(() => new Sketcher(draft), [draft]);
  const hint = sketcher.drawn.value && whatIsMissing(sketcher.sketch, sketcher.noun);
  const preview = usePreview(hint ? undefined : draft.spec);
  const radius = draft.spec.radius ?? preview.world?.truth.resolved.radius;

  function reveal(pointer: string): boolean {
    const [, list, index] = pointer.split("/");
    if (!sketcher.drawn.value || !index || (list !== "nodes" && list !== `${sketcher.noun}s`)) return false;
    sketcher.select(list === "nodes" ? { node: Number(index) } : { chain: Number(index) });
    return true;
  }

  useTitle(`Sketch: ${kind.name}`);
  return (
    <Workbench
      title="Sketch"
      kind={kind}
      draft={draft}
      preview={preview}
      hint={hint}
      drawing={{
        name: "Sketch",
        canvas: <SketchCanvas sketcher={sketcher} faults={preview.faults} radius={radius} loads={draft.loads.value} />,
        tools: <SketchTools sketcher={sketcher} kind={kind} preview={preview} />,
        reveal,
      }}
    >
      <KindLinks tool="sketch" names={SKETCHED_KINDS} current={kind.name} />
    </Workbench>
  );
}
