import type { VNode } from "preact";

import type { Fault, Json, Point } from "../api/types";
import { capitalised, formatLength, formatNumber } from "../common/format";
import { isWithin } from "../common/json";
import { Grid, Plane, Undrawable } from "../drawing/plane";
import { roundStep, type Viewport } from "../drawing/viewport";
import { placesIn } from "./model";
import type { Sketcher } from "./sketcher";

const HUES = 6; // as many as the style sheet has
const LABEL_ROOM = 72; // pixels that a span needs for its length to be written on it
const GRID_ROOM = 36; // pixels at least between grid lines
const USUAL_RADIUS = 3; // metres, until a preview tells

interface CanvasProps {
  sketcher: Sketcher;
  faults: Fault[];
  /** Of a chain that has none of its own. */
  radius: Json | undefined;
  loads: number;
}

export function hueOf(chain: number): string {
  return `var(--hue-${chain % HUES})`;
}

function pathOf(viewport: Viewport, points: Point[]): string {
  return `M${points
    .map((point) =>
      viewport
        .toPixels(point)
        .map((pixels) => pixels.toFixed(1))
        .join(" "),
    )
    .join("L")}`;
}

function widest(radius: Json | undefined): number {
  return Number(Array.isArray(radius) ? radius.at(-1) : radius) || USUAL_RADIUS;
}

function Chains({ sketcher, faults, radius }: CanvasProps): VNode {
  const { viewport, sketch, selected, noun } = sketcher;
  return (
    <>
      {sketcher.curves.value.map((spans, index) => {
        const path = pathOf(
          viewport,
          spans.flatMap(({ points }) => points),
        );
        const width = 2 * widest(sketch.chains[index]?.radius ?? radius) * viewport.scale.value;
        const faulty = faults.some(({ pointer }) => isWithin(pointer, `/${noun}s/${index}`));
        return (
          <g
            key={index}
            class={`chain${selected.chain === index ? " selected" : ""}${faulty ? " faulty" : ""}`}
            style={{ color: hueOf(index) }}
          >
            <path class="bore" d={path} stroke-width={width} />
            <path class="axis" d={path} />
          </g>
        );
      })}
    </>
  );
}

function Length({ metres, x, y }: { metres: number; x: number; y: number }): VNode {
  return (
    <g class="length" transform={`translate(${x} ${y})`}>
      <rect x={-24} y={-8} width={48} height={16} />
      <text>{metres < 99.95 ? `${metres.toFixed(1)} m` : formatLength(metres)}</text>
    </g>
  );
}

function Lengths({ sketcher: { viewport, curves } }: { sketcher: Sketcher }): VNode {
  return (
    <>
      {curves.value.flat().map(({ points, length }, index) => {
        const [x, y] = viewport.toPixels(points[points.length >> 1] as Point);
        const roomy = length * viewport.scale.value > LABEL_ROOM;
        return roomy && <Length key={index} metres={length} x={x} y={y} />;
      })}
    </>
  );
}

function Nodes({ sketcher, faults }: CanvasProps): VNode {
  const { viewport, sketch, selected } = sketcher;
  return (
    <>
      {sketch.nodes.map((point, node) => {
        const faulty = faults.some(({ pointer }) => isWithin(pointer, `/nodes/${node}`));
        const height = point[2] !== 0 && `${point[2] > 0 ? "↑" : "↓"}${formatNumber(Math.abs(point[2]))} m`;
        const notes = [height, sketch.start === node && "start", sketch.goal === node && "goal"].filter(Boolean);
        return (
          <g
            key={node}
            class={`node${selected.node === node ? " selected" : ""}${faulty ? " faulty" : ""}`}
            transform={`translate(${viewport.toPixels(point).join(" ")})`}
          >
            <circle r={10} />
            <text>{node}</text>
            {notes.length > 0 && (
              <text class="note" y={-23}>
                {notes.join(" · ")}
              </text>
            )}
          </g>
        );
      })}
    </>
  );
}

function Pen({ sketcher }: { sketcher: Sketcher }): VNode | null {
  const { viewport, sketch, selected } = sketcher;
  const cursor = viewport.cursor.value;
  if (!cursor) return null;

  const from = selected.pen && sketch.nodes[selected.node ?? -1];
  const to = sketch.nodes[sketcher.nodeAt(cursor) ?? -1] ?? ([...sketcher.snap(cursor), 0] as Point);
  const [x, y] = viewport.toPixels(to);
  const reach = from ? Math.hypot(to[0] - from[0], to[1] - from[1]) : 0;
  return (
    <>
      {from && <path class="pen" d={pathOf(viewport, [from, to])} />}
      {reach > 0 && <Length metres={reach} x={x} y={y + 28} />}
      <circle class="cursor" cx={x} cy={y} r={14} />
    </>
  );
}

function adviceOf({ sketch, selected: { node, chain, pen }, noun }: Sketcher): string {
  const point = sketch.nodes[node ?? -1];

  if (!sketch.nodes.length) return "Click anywhere, or press Enter, to place the first node.";
  if (pen) return `Drawing from node ${node}. Click to go on, or another node to join it. Esc or this node stops.`;
  if (point)
    return `Node ${node} at ${point.map(formatNumber).join(", ")}. Drag it, or click free ground to draw on from it.`;
  if (chain !== undefined) return `${capitalised(noun)} ${chain}. Double-click it to add a node.`;
  return `Click a node or a ${noun} to edit it. Shift-click one to branch from it.`;
}

export function SketchCanvas(props: CanvasProps): VNode {
  const { sketcher, faults, loads } = props;
  const { viewport, noun } = sketcher;
  const grid = roundStep(GRID_ROOM / viewport.scale.value);
  const cursor = viewport.cursor.value && sketcher.snap(viewport.cursor.value);

  if (!sketcher.drawn.value) return <Undrawable fields={`nodes and ${noun}s`} />;
  return (
    <Plane
      editor={sketcher}
      label="Sketch"
      advice={adviceOf(sketcher)}
      reading={`Grid ${formatNumber(grid)} m${cursor ? ` · x ${cursor[0]}, y ${cursor[1]}` : ""}`}
      loads={loads}
      onDoubleClick={(place) => sketcher.insertNode(place)}
    >
      <Grid viewport={viewport} step={grid} class="grid" />
      <Grid viewport={viewport} step={5 * grid} class="grid major" />
      <Chains {...props} />
      <Lengths sketcher={sketcher} />
      <Pen sketcher={sketcher} />
      <Nodes {...props} />
      {faults
        .flatMap(({ detail }) => placesIn(detail))
        .map((place, index) => (
          <g key={index} class="collision" transform={`translate(${viewport.toPixels(place).join(" ")})`}>
            <circle r={24} />
            <path d="M-7 -7L7 7M7 -7L-7 7" />
          </g>
        ))}
    </Plane>
  );
}
