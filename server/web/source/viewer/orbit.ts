import { Box3, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

import type { GroundTruth } from "../api/types";
import { isShortcut, type Mount, type Rig } from "./rig";

const FROM = new Vector3(0.25, -0.68, 0.9).normalize();
const FILL = 0.8; // of the view that the world takes
const KEY_TURN = 0.1; // radians
const KEY_PAN = 30; // pixels
const KEY_ZOOM = 0.85;

const ARROWS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** A network fills little of its box, so it is framed by its nodes, each with some room round it. */
function outlineOf({ graph, bounds }: GroundTruth): Vector3[] {
  const box = new Box3(new Vector3(...bounds.min), new Vector3(...bounds.max));
  const room = graph ? 6 : Infinity; // metres
  const signs = [-room, room];

  return (graph?.nodes ?? [bounds.min]).flatMap(([x, y, z]) =>
    signs.flatMap((east) =>
      signs.flatMap((north) => signs.map((up) => new Vector3(x + east, y + north, z + up).clamp(box.min, box.max))),
    ),
  );
}

/** Where the apex of a wedge that opens toward -z must be for its two faces just to hold the points. */
function fitWedge(points: Vector3[], axis: "x" | "y", slope: number): { middle: number; apex: number } {
  const reach = (sign: number): number =>
    points.reduce((most, point) => Math.max(most, sign * point[axis] + slope * point.z), -Infinity);
  return { middle: (reach(1) - reach(-1)) / 2, apex: (reach(1) + reach(-1)) / (2 * slope) };
}

export class Orbit implements Rig {
  private readonly controls: OrbitControls;

  constructor(
    private readonly mount: Mount,
    public truth: GroundTruth,
  ) {
    const { camera, canvas, redraw, signal } = mount;

    this.controls = new OrbitControls(camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener("change", redraw);
    canvas.addEventListener("keydown", (event) => this.press(event), { signal });
    signal.addEventListener("abort", () => this.controls.dispose());
    this.frame();
  }

  /** Backs away until all of the world is in view. */
  frame(): void {
    const { camera } = this.mount;
    const right = new Vector3().crossVectors(camera.up, FROM).normalize();
    const up = new Vector3().crossVectors(FROM, right);
    const seen = outlineOf(this.truth).map((point) => new Vector3(point.dot(right), point.dot(up), point.dot(FROM)));
    const rise = FILL * Math.tan((camera.fov * Math.PI) / 360);
    const across = fitWedge(seen, "x", rise * camera.aspect);
    const upright = fitWedge(seen, "y", rise);
    const depth = new Box3().setFromPoints(seen).getCenter(new Vector3()).z;
    const middle = new Vector3(across.middle, upright.middle, depth);
    const distance = Math.max(across.apex, upright.apex) - depth;

    this.controls.target
      .copy(right)
      .multiplyScalar(middle.x)
      .addScaledVector(up, middle.y)
      .addScaledVector(FROM, middle.z);
    this.controls.maxDistance = 5 * distance;
    camera.position.copy(this.controls.target).addScaledVector(FROM, distance);
    this.controls.update();
  }

  private press(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];

    if (isShortcut(event)) return;
    if (arrow && event.shiftKey) this.controls.pan(arrow[0] * KEY_PAN, arrow[1] * KEY_PAN);
    else if (arrow?.[0]) this.controls.rotateLeft(arrow[0] * KEY_TURN);
    else if (arrow) this.controls.rotateUp(arrow[1] * KEY_TURN);
    else if (event.key === "+" || event.key === "=") this.controls.dollyIn(KEY_ZOOM);
    else if (event.key === "-") this.controls.dollyOut(KEY_ZOOM);
    else if (event.key === "f") this.frame();
    else return;
    event.preventDefault();
  }

  /** The near plane follows the distance, or walls would flicker from afar. */
  advance(): boolean {
    this.mount.camera.near = Math.max(0.05, this.controls.getDistance() / 100);
    return false;
  }
}
