/** Each layer as an object of the scene, in the world's own axes. */
import {
  BackSide,
  BufferAttribute,
  BufferGeometry,
  Color,
  ConeGeometry,
  Group,
  type Material,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  type MeshStandardMaterial,
  type Object3D,
  Points,
  PointsMaterial,
  SRGBColorSpace,
  Texture,
  Vector3,
} from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { PLYLoader } from "three/addons/loaders/PLYLoader.js";

import { filePath, request } from "../api/client";
import type { GroundTruth, Point } from "../api/types";
import { isUnderground, type Layer } from "./settings";

export interface Source {
  truth: GroundTruth;
  rock: Material;
  signal: AbortSignal;
  /** The surface, which is loaded only once. */
  surface: () => Promise<Object3D>;
}

/** The name of objects that help an overview, but would be in the way from inside. */
export const FROM_OUTSIDE = "from outside";

/** The name of the group that has one child for each mission. */
export const WAYS = "ways";

/** The name of the faces that show where walls are cut open. */
export const CAP = "cap";

const LIFT = 0.08; // metres that a line floats above the floor

function fetchFile({ truth, signal }: Source, name: string): Promise<Response> {
  return request(filePath(truth.id, name), { signal });
}

/** The legend's swatches and the scene take their colours from one place: the style sheet. */
function colourOf(name: string): Color {
  return new Color(getComputedStyle(document.documentElement).getPropertyValue(`--layer-${name}`).trim());
}

function meshesOf(object: Object3D): Mesh[] {
  return object.getObjectsByProperty("isMesh", true) as Mesh[];
}

function lifted([x, y, z]: Point): Point {
  return [x, y, z + LIFT];
}

function segmentsOf(path: Point[]): Point[] {
  return path.flatMap((point, index) => (index ? [path[index - 1] ?? point, point] : []));
}

/** Each two points are one segment; the width is in pixels. */
function lines(ends: Point[], colour: string, linewidth: number): Object3D {
  if (!ends.length) return new Group();
  const material = new LineMaterial({ color: colourOf(colour), linewidth, toneMapped: false });
  return new LineSegments2(new LineSegmentsGeometry().setPositions(ends.flat()), material);
}

function dots(points: Point[], colour: string, size: number): Object3D {
  const geometry = new BufferGeometry().setFromPoints(points.map((point) => new Vector3(...point)));
  return new Points(
    geometry,
    new PointsMaterial({ color: colourOf(colour), size, sizeAttenuation: false, toneMapped: false }),
  );
}

/** Cones that point down at their places, show through walls, and grow with the world, but more slowly. */
function pins(points: Point[], colour: string, { bounds }: GroundTruth): Object3D {
  const height = 0.2 * new Vector3(...bounds.min).distanceTo(new Vector3(...bounds.max)) ** 0.6;
  const geometry = new ConeGeometry(height / 4, height, 16).rotateX(-Math.PI / 2).translate(0, 0, height / 2 + LIFT);
  const color = colourOf(colour);
  const material = new MeshLambertMaterial({ color, emissive: color, emissiveIntensity: 0.35, depthTest: false });
  const group = Object.assign(new Group(), { name: FROM_OUTSIDE, renderOrder: 1 });

  for (const point of points) group.add(new Mesh(geometry, material).translateOnAxis(new Vector3(...point), 1));
  return group;
}

/** A pin for the overview, and a ring on the floor that shows from inside too. */
function markers(things: { position: Point }[] | undefined, colour: string, truth: GroundTruth): Object3D {
  const places = things?.map(({ position }) => position) ?? [];
  const angles = Array.from({ length: 33 }, (_, step) => (step * Math.PI) / 16);
  const rings = places.flatMap(([x, y, z]) =>
    segmentsOf(angles.map((angle) => lifted([x + Math.cos(angle), y + Math.sin(angle), z]))),
  );
  return new Group().add(pins(places, colour, truth), lines(rings, colour, 2));
}

async function surface(source: Source): Promise<Object3D> {
  const { scene } = await new GLTFLoader().parseAsync(await (await fetchFile(source, "mesh.glb")).arrayBuffer(), "");
  const underground = isUnderground(source.truth);
  const cap = new MeshBasicMaterial({ color: "#2b3139", side: BackSide });

  scene.rotation.x = Math.PI / 2; // glTF has Y up
  for (const mesh of meshesOf(scene)) {
    if (underground && !mesh.geometry.userData.objects) {
      source.rock.vertexColors = mesh.geometry.hasAttribute("color");
      source.rock.needsUpdate = true;
      mesh.material = source.rock;
    } else {
      mesh.material = new MeshLambertMaterial({ color: (mesh.material as MeshStandardMaterial).color });
      mesh.castShadow = mesh.receiveShadow = true;
      if (source.truth.graph && !underground) mesh.add(Object.assign(new Mesh(mesh.geometry, cap), { name: CAP }));
    }
  }
  return scene;
}

function routes({ truth }: Source): Object3D {
  const { missions } = truth;
  const ways = missions.map(({ route }) => lines(segmentsOf((route ?? []).map(lifted)), "routes", 2.5));
  return new Group().add(
    Object.assign(new Group().add(...ways), { name: WAYS }),
    pins(
      missions.map(({ start }) => start),
      "start",
      truth,
    ),
    pins(
      missions.map(({ goal }) => goal),
      "routes",
      truth,
    ),
  );
}

function graph({ truth }: Source): Object3D {
  const nodes = truth.graph?.nodes.map(lifted) ?? [];
  const ends = truth.graph?.edges.flatMap(({ from, to }) => [nodes[from], nodes[to]] as Point[]) ?? [];
  return new Group().add(lines(ends, "graph", 1.5), dots(nodes, "graph", 6));
}

async function axis(source: Source): Promise<Object3D> {
  const [header = [], ...rows] = (await (await fetchFile(source, "axis.csv")).text())
    .trim()
    .split("\n")
    .map((row) => row.split(","));
  const read = (row: string[], column: string): number => Number(row[header.indexOf(column)]);
  const paths: Point[][] = [];

  for (const row of rows) (paths[read(row, "tunnel")] ??= []).push([read(row, "x"), read(row, "y"), read(row, "z")]);
  return lines(paths.flatMap(segmentsOf), "axis", 2);
}

/** Coloured by height, and shaded by the normals. */
async function cloud(source: Source): Promise<Object3D> {
  const geometry = new PLYLoader().parse(await (await fetchFile(source, "cloud.ply")).arrayBuffer());
  const [position, normal] = [geometry.getAttribute("position"), geometry.getAttribute("normal")];
  const { min, max } = source.truth.bounds;
  const [low, high, colour] = [colourOf("cloud-low"), colourOf("cloud"), new Color()];
  const colours = new Float32Array(3 * position.count);

  for (let index = 0; index < position.count; index++) {
    colour.lerpColors(low, high, (position.getZ(index) - min[2]) / (max[2] - min[2]));
    colour.multiplyScalar(0.75 + 0.25 * normal.getZ(index)).toArray(colours, 3 * index);
  }
  geometry.setAttribute("color", new BufferAttribute(colours, 3));
  return new Points(
    geometry,
    new PointsMaterial({ vertexColors: true, size: 1.6, sizeAttenuation: false, toneMapped: false }),
  );
}

/** roughness.png, draped over the surface. */
async function roughness(source: Source): Promise<Object3D> {
  const picture = await createImageBitmap(await (await fetchFile(source, "roughness.png")).blob());
  const map = Object.assign(new Texture(picture), { colorSpace: SRGBColorSpace, flipY: false, needsUpdate: true });
  const material = new MeshLambertMaterial({
    map,
    polygonOffset: true,
    polygonOffsetUnits: -2,
    polygonOffsetFactor: -1,
  });
  const { min, max } = source.truth.bounds;
  const group = new Group();

  for (const { geometry } of meshesOf(await source.surface())) {
    const position = geometry.getAttribute("position");
    const places = new Float32Array(2 * position.count);
    // The picture's first row is at the highest y, and glTF's z is -y.
    for (let index = 0; index < position.count; index++) {
      places[2 * index] = (position.getX(index) - min[0]) / (max[0] - min[0]);
      places[2 * index + 1] = (position.getZ(index) + max[1]) / (max[1] - min[1]);
    }
    group.add(
      Object.assign(new Mesh(geometry.setAttribute("uv", new BufferAttribute(places, 2)), material), {
        receiveShadow: true,
      }),
    );
  }
  group.applyMatrix4(new Matrix4().makeRotationX(Math.PI / 2));
  return group;
}

export const BUILDERS: Record<Layer, (source: Source) => Object3D | Promise<Object3D>> = {
  surface,
  routes,
  graph,
  axis,
  cloud,
  roughness,
  victims: ({ truth }) => markers(truth.victims, "victims", truth),
  hazards: ({ truth }) => markers(truth.hazards, "hazards", truth),
};

/** Frees what an object holds on the graphics card, but for a material that others go on using. */
export function release(object: Object3D, shared: Material): void {
  object.traverse((part) => {
    const { geometry, material } = part as Partial<Mesh<BufferGeometry, MeshLambertMaterial>>;
    geometry?.dispose();
    material?.map?.dispose();
    if (material !== shared) material?.dispose();
  });
}
