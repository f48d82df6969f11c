import type { VNode } from "preact";
import { useMemo } from "preact/hooks";

import type { Kind } from "../api/types";
import { useTitle } from "../common/hooks";
import { draftOf } from "../editor/draft";
import { usePreview } from "../editor/preview";
import { Workbench } from "../editor/workbench";
import { PlanCanvas } from "./canvas";
import { Planner } from "./planner";
import { PlanTools } from "./tools";

export function PlanPage({ kind }: { kind: Kind }): VNode {
  const draft = draftOf("plan", kind.name);
  const planner = useMemo(() => new Planner(draft, kind), [draft]);
  const roomless = planner.drawn.value?.every(({ room }) => !room);
  const preview = usePreview(roomless ? undefined : draft.spec);

  function reveal(pointer: string): boolean {
    const [, list, index] = pointer.split("/");
    if (!planner.drawn.value || list !== "pieces" || !index) return false;
    planner.selection.value = Number(index);
    return true;
  }

  useTitle("Floor plan");
  return (
    <Workbench
      title="Floor plan"
      kind={kind}
      draft={draft}
      preview={preview}
      hint={roomless ? "Place a room, and the building is made as you go." : undefined}
      drawing={{
        name: "Layout",
        canvas: <PlanCanvas planner={planner} preview={preview} loads={draft.loads.value} />,
        tools: <PlanTools planner={planner} />,
        reveal,
      }}
    />
  );
}
