/**
 * What clicks, drags and keys do to a sketch, after the tool in Cano, Tardioli and Mosteo, "Procedural generation of
 * tunnel networks for unsupervised training and testing in underground applications".
 *
 * While the pen is down, a click leads from the selected node: to a new node, to an old one, or into a chain's side.
 * While it is up, a click on the drawing selects, and a click on free ground puts the pen down again.
 */
import { computed, signal } from "@preact/signals";

import type { Point } from "../api/types";
import type { Editor } from "../drawing/plane";
import { type Place, roundStep, Viewport } from "../drawing/viewport";
import type { Draft } from "../editor/draft";
import {
  addNode,
  connect,
  isClosed,
  moveNode,
  nounOf,
  readSketch,
  removeChain,
  removeNode,
  scaleSketch,
  type Sketch,
  splitSpan,
  tidy,
  writeSketch,
} from "./model";
import { spline } from "./spline";

const REACH = 14; // pixels from a node or an axis at which a click still hits it
const HEIGHT_STEP = 0.5; // metres
const EMPTY: Sketch = { nodes: [], chains: [] };
const BLANK_SHEET: Place[] = [
  [-90, -60],
  [90, 60],
];

interface Selection {
  node?: number;
  chain?: number;
  pen?: "extend" | "branch";
}

interface SpanHit {
  chain: number;
  span: number;
  point: Point;
}

export class Sketcher implements Editor {
  readonly viewport = new Viewport({ least: 0.002, most: 80, mostFitted: 10 });
  readonly noun: string;
  readonly drawn = computed(() => readSketch(this.draft.spec));
  /** For each chain, its spans. */
  readonly curves = computed(() => {
    const { nodes, chains } = this.sketch;
    return chains.map((chain) =>
      spline(
        chain.nodes.map((node) => nodes[node] as Point),
        isClosed(chain),
      ),
    );
  });
  private readonly selection = signal<Selection>({});

  constructor(private readonly draft: Draft) {
    this.noun = nounOf(draft.kind);
  }

  get sketch(): Sketch {
    return this.drawn.value ?? EMPTY;
  }

  /** Undo can take away what was selected. */
  get selected(): Selection {
    const { node = -1, chain = -1 } = this.selection.value;
    return node in this.sketch.nodes || chain in this.sketch.chains ? this.selection.value : {};
  }

  select(selection: Selection): void {
    this.selection.value = selection;
  }

  apply(sketch: Sketch, gesture?: string): void {
    this.draft.replace(writeSketch(this.draft.spec, sketch), gesture);
  }

  outline(): Place[] {
    const axes = this.curves.value.flat().flatMap(({ points }) => points);
    return axes.length
      ? [...axes, ...this.sketch.nodes].map(([x, y]) => [x, y])
      : [...BLANK_SHEET, ...this.sketch.nodes.map(([x, y]): Place => [x, y])];
  }

  step(): number {
    return roundStep(REACH / this.viewport.scale.value);
  }

  /** To the roundest length that is still finer than a hand can aim. */
  snap([x, y]: Place): Place {
    const step = roundStep(2 / this.viewport.scale.value);
    return [tidy(Math.round(x / step) * step), tidy(Math.round(y / step) * step)];
  }

  private nearest<Hit extends { point: Point }>([x, y]: Place, candidates: Hit[]): Hit | undefined {
    const pixelsTo = ({ point }: Hit): number => Math.hypot(point[0] - x, point[1] - y) * this.viewport.scale.value;
    return candidates.filter((hit) => pixelsTo(hit) < REACH).sort((one, other) => pixelsTo(one) - pixelsTo(other))[0];
  }

  /** Of nodes that lie over one another, as a shaft's do, the selected one. */
  nodeAt(place: Place): number | undefined {
    const candidates = this.sketch.nodes.map((point, node) => ({ point, node }));
    const selected = candidates.filter(({ node }) => node === this.selected.node);
    return this.nearest(place, [...selected, ...candidates])?.node;
  }

  private spanAt([x, y]: Place): SpanHit | undefined {
    const footOn = (from: Point, to: Point): Point => {
      const [east, north] = [to[0] - from[0], to[1] - from[1]];
      const share = Math.min(
        Math.max(((x - from[0]) * east + (y - from[1]) * north) / (east ** 2 + north ** 2 || 1), 0),
        1,
      );
      return [tidy(from[0] + share * east), tidy(from[1] + share * north), tidy(from[2] + share * (to[2] - from[2]))];
    };
    const feet = this.curves.value.flatMap((spans, chain) =>
      spans.flatMap(({ points }, span) =>
        points.slice(1).map((to, step) => ({ chain, span, point: footOn(points[step] ?? to, to) })),
      ),
    );
    return this.nearest([x, y], feet);
  }

  click(place: Place, shift: boolean): void {
    const { sketch } = this;
    const { node: from, pen } = this.selected;
    const node = this.nodeAt(place);
    const hit = node === undefined ? this.spanAt(place) : undefined;
    const added = sketch.nodes.length;
    const leadTo = (grown: Sketch, to: number): void =>
      this.apply(from === undefined ? grown : connect(grown, from, to, pen === "branch"));

    if (node !== undefined) {
      if (pen && !shift) leadTo(sketch, node);
      this.select({ node, pen: shift ? "branch" : undefined });
    } else if (hit && !pen && !shift) {
      this.select({ chain: hit.chain });
    } else if (hit) {
      const split = splitSpan(sketch, hit.chain, hit.span, hit.point);
      if (shift) this.apply(split);
      else leadTo(split, added);
      this.select({ node: added, pen: shift ? "branch" : undefined });
    } else {
      leadTo(addNode(sketch, [...this.snap(place), sketch.nodes[from ?? -1]?.[2] ?? 0]), added);
      this.select({ node: added, pen: "extend" });
    }
  }

  insertNode(place: Place): void {
    const hit = this.nodeAt(place) === undefined ? this.spanAt(place) : undefined;
    if (!hit) return;
    this.apply(splitSpan(this.sketch, hit.chain, hit.span, hit.point));
    this.select({ node: this.sketch.nodes.length - 1 });
  }

  grab(place: Place): ((to: Place) => void) | undefined {
    const node = this.nodeAt(place);
    if (node === undefined) return undefined;
    this.select({ node });
    return (to) =>
      this.apply(moveNode(this.sketch, node, [...this.snap(to), this.sketch.nodes[node]?.[2] ?? 0]), "drag");
  }

  letGo(): void {
    this.draft.endGesture();
  }

  nudge([east, north]: Place, up = 0): void {
    const { node = -1 } = this.selected;
    const point = this.sketch.nodes[node];
    if (!point) return;
    const moved: Point = [tidy(point[0] + east), tidy(point[1] + north), tidy(point[2] + up)];
    this.apply(moveNode(this.sketch, node, moved), `nudge ${node}`);
    this.viewport.point([moved[0], moved[1]]);
  }

  scale(factor: number): void {
    this.apply(scaleSketch(this.sketch, factor));
  }

  remove(): void {
    const { node, chain } = this.selected;
    if (node !== undefined) this.apply(removeNode(this.sketch, node));
    else if (chain !== undefined) this.apply(removeChain(this.sketch, chain));
    this.select({});
  }

  /** With the pen down only the cursor goes there, so that Enter can join it. */
  private visit(direction: number): void {
    const { nodes } = this.sketch;
    const { cursor } = this.viewport;
    const current = (this.selected.pen && cursor.value ? this.nodeAt(cursor.value) : undefined) ?? this.selected.node;
    const node = current === undefined ? 0 : (current + direction + nodes.length) % nodes.length;
    const point = nodes[node];

    if (point) this.viewport.point([point[0], point[1]]);
    if (!this.selected.pen) this.select({ node });
  }

  press(key: string): boolean {
    const { node, pen } = this.selected;

    if (key === "Escape") this.select(pen ? { node } : {});
    else if (key === "Delete" || key === "Backspace") this.remove();
    else if (key === "b") this.select({ node, pen: "branch" });
    else if (key === "n" || key === "p") this.visit(key === "n" ? 1 : -1);
    else if (key === "PageUp" || key === "PageDown") this.nudge([0, 0], key === "PageUp" ? HEIGHT_STEP : -HEIGHT_STEP);
    else return false;
    return true;
  }
}
