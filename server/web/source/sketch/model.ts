/** A drawn network, and the edits to it. Each edit returns a new sketch. A chain is a tunnel, or a cave's passage. */
import type { GroundTruth, Json, JsonObject, Point, Spec } from "../api/types";
import { isNumbers, isObject, withMembers } from "../common/json";
import type { Place } from "../drawing/viewport";

export const SKETCHED_KINDS = ["tunnel", "cave"];

export type Chain = JsonObject & { nodes: number[] };

export interface Sketch {
  nodes: Point[];
  chains: Chain[];
  start?: Json;
  goal?: Json;
}

export function nounOf(kind: Json | undefined): string {
  return kind === "cave" ? "passage" : "tunnel";
}

/** Nothing, if the spec's drawing is malformed. */
export function readSketch(spec: Spec): Sketch | undefined {
  const [nodes, given] = [spec.nodes ?? [], spec[`${nounOf(spec.kind)}s`] ?? []];
  if (!Array.isArray(nodes) || !Array.isArray(given) || !nodes.every((node) => isNumbers(node, 3))) return undefined;

  const chains = given.map((chain) => (isObject(chain) ? chain : { nodes: chain }));
  const isChain = (chain: JsonObject): chain is Chain =>
    isNumbers(chain.nodes) && chain.nodes.length > 1 && chain.nodes.every((index) => index in nodes);
  return chains.every(isChain) ? { nodes: nodes as Point[], chains, start: spec.start, goal: spec.goal } : undefined;
}

export function writeSketch(spec: Spec, { nodes, chains, start, goal }: Sketch): Spec {
  const lists = {
    nodes: nodes.length ? nodes : undefined,
    [`${nounOf(spec.kind)}s`]: chains.length ? chains : undefined,
  };
  return withMembers(spec, { ...lists, start, goal });
}

/** A grown network as a drawing of itself. */
export function tracedSpec({ spec, graph, tunnels, resolved }: GroundTruth): Spec | undefined {
  if (!graph || !tunnels) return undefined;
  const { kind, seed, difficulty, robot } = spec;
  const chains = tunnels.map(({ nodes, radius, roughness }) => ({ nodes, radius, roughness }));
  return withMembers({}, { kind, seed, difficulty, robot, floor: resolved.floor, nodes: graph.nodes, tunnels: chains });
}

export function isClosed({ nodes }: Chain): boolean {
  return nodes[0] === nodes.at(-1);
}

function neighboursOf({ chains }: Sketch, node: number): number[] {
  return chains.flatMap(({ nodes }) =>
    nodes.filter((_, index) => nodes[index - 1] === node || nodes[index + 1] === node),
  );
}

/** Centimetres are fine enough, and keep the spec readable. */
export function tidy(metres: number): number {
  return Math.round(metres * 100) / 100;
}

export function addNode(sketch: Sketch, point: Point): Sketch {
  return { ...sketch, nodes: [...sketch.nodes, point] };
}

export function moveNode(sketch: Sketch, node: number, point: Point): Sketch {
  return { ...sketch, nodes: sketch.nodes.with(node, point) };
}

export function withChain(sketch: Sketch, index: number, chain: Chain): Sketch {
  return { ...sketch, chains: sketch.chains.with(index, chain) };
}

/** From a free end, the chain there grows longer, unless a branch is wanted. From any other node a new one starts. */
export function connect(sketch: Sketch, from: number, to: number, branch: boolean): Sketch {
  const neighbours = neighboursOf(sketch, from);
  const index = sketch.chains.findIndex(({ nodes }) => nodes.includes(from));
  const chain = sketch.chains[index];

  if (from === to || neighbours.includes(to)) return sketch;
  if (!chain || branch || neighbours.length > 1)
    return { ...sketch, chains: [...sketch.chains, { nodes: [from, to] }] };
  return withChain(sketch, index, {
    ...chain,
    nodes: chain.nodes[0] === from ? [to, ...chain.nodes] : [...chain.nodes, to],
  });
}

/** The new node is the last. */
export function splitSpan(sketch: Sketch, index: number, span: number, point: Point): Sketch {
  const chain = sketch.chains[index];
  if (!chain) return sketch;
  return withChain(addNode(sketch, point), index, {
    ...chain,
    nodes: chain.nodes.toSpliced(span + 1, 0, sketch.nodes.length),
  });
}

/** Drops those of the candidates that no chain passes, and closes up the numbers. */
function prune(sketch: Sketch, candidates: number[]): Sketch {
  const used = new Set(sketch.chains.flatMap(({ nodes }) => nodes));
  const kept = [...sketch.nodes.keys()].filter((node) => used.has(node) || !candidates.includes(node));
  const numbers = new Map<Json | undefined, number>(kept.map((node, number) => [node, number]));

  return {
    nodes: sketch.nodes.filter((_, node) => numbers.has(node)),
    chains: sketch.chains.map((chain) => ({ ...chain, nodes: chain.nodes.flatMap((node) => numbers.get(node) ?? []) })),
    start: numbers.get(sketch.start),
    goal: numbers.get(sketch.goal),
  };
}

function bypass(chain: Chain, node: number): Chain {
  const rest = chain.nodes.filter((other) => other !== node);
  const ring = isClosed(chain) && chain.nodes[0] === node ? [...rest, ...rest.slice(0, 1)] : rest;
  // What is left of a loop through three nodes would double back on itself.
  return { ...chain, nodes: ring.filter((other, index) => other !== ring[index - 1] && other !== ring[index - 2]) };
}

/** Chains that passed it go on past it. */
export function removeNode(sketch: Sketch, node: number): Sketch {
  const chains = sketch.chains.map((chain) => (chain.nodes.includes(node) ? bypass(chain, node) : chain));
  return prune({ ...sketch, chains: chains.filter(({ nodes }) => nodes.length > 1) }, [node]);
}

export function removeChain(sketch: Sketch, index: number): Sketch {
  return prune({ ...sketch, chains: sketch.chains.toSpliced(index, 1) }, sketch.chains[index]?.nodes ?? []);
}

/** About the first node. Heights scale too, so slopes stay as they are; radii do not. */
export function scaleSketch(sketch: Sketch, factor: number): Sketch {
  const [origin = [0, 0, 0]] = sketch.nodes;
  const scaled = (node: Point, axis: 0 | 1 | 2): number => tidy(origin[axis] + factor * (node[axis] - origin[axis]));
  return { ...sketch, nodes: sketch.nodes.map((node) => [scaled(node, 0), scaled(node, 1), scaled(node, 2)]) };
}

/** What is plainly still to draw, so that the server is not asked about a half-made sketch. */
export function whatIsMissing(sketch: Sketch, noun: string): string | undefined {
  const used = new Set(sketch.chains.flatMap(({ nodes }) => nodes));
  const loose = sketch.nodes.findIndex((_, node) => !used.has(node));

  if (!sketch.chains.length) return `Draw a ${noun} of two nodes or more, and it is made as you go.`;
  return loose < 0 ? undefined : `Node ${loose} is on no ${noun} yet. Join it to one, or delete it.`;
}

/** Where a fault's words say that it is: the server writes places as "(x, y, z)". */
export function placesIn(detail: string): Place[] {
  return [...detail.matchAll(/\((-?[\d.]+), (-?[\d.]+), -?[\d.]+\)/g)].map(([, x, y]) => [Number(x), Number(y)]);
}
