/** What the viewer shows. It is kept as a query, so that a shared link opens the same way. */
import type { GroundTruth, World } from "../api/types";
import type { Query } from "../common/router";

export const MODES = [
  ["orbit", "Orbit"],
  ["fly", "Fly"],
  ["ride", "Ride"],
] as const;

export const LOOKS = [
  ["rock", "Rock"],
  ["ice", "Ice"],
] as const;

export const LAYERS = {
  surface: { label: "Surface", exists: () => true },
  routes: { label: "Routes", exists: () => true },
  graph: { label: "Graph", exists: ({ truth }) => Boolean(truth.graph) },
  axis: { label: "Axis", exists: ({ summary }) => "axis.csv" in summary.files },
  cloud: { label: "Point cloud", exists: ({ summary }) => "cloud.ply" in summary.files },
  roughness: { label: "Roughness", exists: ({ summary }) => "roughness.png" in summary.files },
  victims: { label: "Victims", exists: ({ truth }) => Boolean(truth.victims?.length) },
  hazards: { label: "Hazards", exists: ({ truth }) => Boolean(truth.hazards?.length) },
} satisfies Record<string, { label: string; exists: (world: World) => boolean }>;

export type Mode = (typeof MODES)[number][0];
export type Look = (typeof LOOKS)[number][0];
export type Layer = keyof typeof LAYERS;

export interface Settings {
  mode: Mode;
  look: Look;
  layers: Layer[];
  /** An index into the world's missions. */
  mission: number;
}

export function layersOf(world: World): Layer[] {
  return (Object.keys(LAYERS) as Layer[]).filter((layer) => LAYERS[layer].exists(world));
}

/** Its surface is closed round the air, so that there is no daylight inside. */
export function isUnderground(truth: GroundTruth): boolean {
  return Boolean(truth.checks.closed_manifold);
}

export function readSettings(query: Query, world: World): Settings {
  const { missions } = world.truth;
  const layers = (query.layers ?? "surface,routes,victims").split(",");
  const asked = Number(query.mission);
  const mission = missions[asked]?.route
    ? asked
    : Math.max(
        0,
        missions.findIndex(({ route }) => route),
      );
  const mode = MODES.find(([name]) => name === query.mode)?.[0] ?? "orbit";

  return {
    mode: mode === "ride" && !missions[mission]?.route ? "fly" : mode,
    look: query.look === "ice" ? "ice" : "rock",
    layers: layersOf(world).filter((layer) => layers.includes(layer)),
    mission,
  };
}
