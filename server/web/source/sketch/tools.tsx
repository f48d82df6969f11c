/** The panel beside the sketch: the numbers of what is selected, and what applies to the whole. */
import { GitBranch, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";

import type { Kind, Point } from "../api/types";
import { capitalised, formatLength } from "../common/format";
import { isObject } from "../common/json";
import { IconButton, Keys, Toggle } from "../common/widgets";
import type { Preview } from "../editor/preview";
import { Entry, NumberEntry, readNumber } from "../form/entry";
import { Members } from "../form/field";
import { hueOf } from "./canvas";
import { type Chain, moveNode, removeChain, withChain } from "./model";
import type { Sketcher } from "./sketcher";

interface ToolsProps {
  sketcher: Sketcher;
  kind: Kind;
  preview: Preview;
}

function NodePanel({ sketcher, kind, node }: ToolsProps & { node: number }): VNode {
  const { sketch } = sketcher;
  const point = sketch.nodes[node] as Point;
  const ends = (["start", "goal"] as const).filter((end) => kind.schema.properties?.[end]);

  function branch(): void {
    sketcher.select({ node, pen: "branch" });
    document.querySelector<HTMLElement>(".plane-surface")?.focus();
  }

  return (
    <section aria-label={`Node ${node}`}>
      <div class="heading">
        <h2>Node {node}</h2>
        <button type="button" class="quiet" onClick={branch}>
          <GitBranch /> Branch
        </button>
        <IconButton icon={Trash2} label={`Delete node ${node}`} shortcut="Delete" onClick={() => sketcher.remove()} />
      </div>
      <div class="row">
        {["x (m)", "y (m)", "Height (m)"].map((label, axis) => (
          <NumberEntry
            key={label}
            label={label}
            value={point[axis] ?? 0}
            onChange={(metres) => sketcher.apply(moveNode(sketch, node, point.with(axis, metres) as Point), label)}
          />
        ))}
      </div>
      <div class="row wrap">
        {ends.map((end) => (
          <Toggle
            key={end}
            checked={sketch[end] === node}
            onChange={(chosen) => sketcher.apply({ ...sketch, [end]: chosen ? node : undefined })}
          >
            The mission's {end}
          </Toggle>
        ))}
      </div>
    </section>
  );
}

function ChainPanel({ sketcher, kind, preview, index }: ToolsProps & { index: number }): VNode {
  const { sketch, noun } = sketcher;
  const name = `${capitalised(noun)} ${index}`;
  const length = sketcher.curves.value[index]?.reduce((sum, span) => sum + span.length, 0) ?? 0;

  function remove(): void {
    sketcher.apply(removeChain(sketch, index));
    sketcher.select({});
  }

  return (
    <section aria-label={name}>
      <div class="heading">
        <h2 class="row">
          <span class="swatch" style={{ background: hueOf(index) }} /> {name}{" "}
          <span class="muted">{formatLength(length)}</span>
        </h2>
        <IconButton icon={Trash2} label={`Delete ${noun} ${index}`} onClick={remove} />
      </div>
      <div>
        <Members
          pointer={`/${noun}s/${index}`}
          schema={kind.schema.properties?.[`${noun}s`]?.items ?? {}}
          omit={["nodes"]}
          value={sketch.chains[index]}
          resolved={preview.world?.truth.resolved}
          faults={preview.faults}
          onChange={(chain, source) =>
            isObject(chain) && sketcher.apply(withChain(sketch, index, chain as Chain), source)
          }
        />
      </div>
    </section>
  );
}

function Scaling({ sketcher }: { sketcher: Sketcher }): VNode {
  const [text, setText] = useState("1.25");
  const factor = readNumber(text);
  const valid = typeof factor === "number" && factor >= 0.01 && factor <= 100;

  function scale(event: Event): void {
    event.preventDefault();
    if (!valid) return;
    sketcher.scale(factor);
    sketcher.viewport.fit(sketcher.outline());
  }

  return (
    <section aria-label="Whole sketch">
      <h2>Whole sketch</h2>
      <form class="row" onSubmit={scale}>
        <label for="factor">Scale by</label>
        <Entry
          id="factor"
          class="short"
          text={text}
          onText={setText}
          aria-invalid={!valid}
          aria-describedby="factor-notes"
        />
        <button disabled={!sketcher.sketch.nodes.length}>Scale</button>
      </form>
      <p id="factor-notes" class={valid ? "help" : "fault"}>
        {valid ? "Distances and heights change; radii stay." : "The factor must be a number from 0.01 to 100."}
      </p>
    </section>
  );
}

export function SketchTools(props: ToolsProps): VNode {
  const { sketch, selected, noun } = props.sketcher;
  const chains = [...sketch.chains.entries()].filter(
    ([index, { nodes }]) => index === selected.chain || nodes.includes(selected.node ?? -1),
  );
  return (
    <>
      {selected.node !== undefined && <NodePanel key={selected.node} {...props} node={selected.node} />}
      {chains.map(([index]) => (
        <ChainPanel key={`chain ${index}`} {...props} index={index} />
      ))}
      <Scaling sketcher={props.sketcher} />
      <section aria-label="Keys">
        <h2>Keys</h2>
        <Keys
          keys={[
            ["Arrows, Enter", "Move the cursor; click there"],
            ["N, P", "Next, previous node"],
            ["Shift+arrows", "Move the node"],
            ["Page Up, Down", "Raise, lower the node"],
            ["B, Shift+click", `Branch a new ${noun}`],
            ["Esc, right-click", "Stop drawing; deselect"],
            ["Delete", "Remove what is selected"],
          ]}
        />
      </section>
    </>
  );
}
