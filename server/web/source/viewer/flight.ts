/** Free flight. Walls do not stop it, since looking in from outside is half its use. */
import { MathUtils, Vector3 } from "three";

import type { GroundTruth } from "../api/types";
import { eyeHeight } from "./ride";
import { isShortcut, type Mount, type Rig } from "./rig";

const SPEED = 5; // metres a second
const HURRY = 5; // times as fast with Shift
const KEY_TURN = 1.6; // radians a second
const DRAG_TURN = 0.004; // radians a pixel
const WHEEL_STEP = 0.01; // metres a pixel
const STEEPEST = 1.5; // radians

/** By their place on the keyboard, whatever its layout. */
const KEYS = ["KeyW", "KeyA", "KeyS", "KeyD", "KeyQ", "KeyE", "ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"];

export class Flight implements Rig {
  private readonly held = new Set<string>();
  private hurried = false;
  private yaw: number;
  private pitch = 0;
  private pointer = { x: 0, y: 0 };

  constructor(
    private readonly mount: Mount,
    truth: GroundTruth,
    index: number,
  ) {
    const { camera, canvas, redraw, signal } = mount;
    const mission = truth.missions[index];

    camera.position.set(...(mission?.start ?? truth.bounds.max));
    camera.position.z += mission ? eyeHeight(mission, truth) : 0;
    this.yaw = MathUtils.degToRad(mission?.yaw ?? 0);

    canvas.addEventListener("keydown", (event) => this.press(event, true), { signal });
    canvas.addEventListener("keyup", (event) => this.press(event, false), { signal });
    canvas.addEventListener("blur", () => this.held.clear(), { signal });
    canvas.addEventListener("pointerdown", (event) => this.grab(event), { signal });
    canvas.addEventListener("pointermove", (event) => this.drag(event), { signal });
    canvas.addEventListener(
      "wheel",
      (event) => {
        event.preventDefault();
        camera.translateZ(event.deltaY * WHEEL_STEP);
        redraw();
      },
      { signal, passive: false },
    );
  }

  /** For the buttons that stand in for keys on a touch screen too. */
  hold(code: string, down: boolean): void {
    if (down) this.held.add(code);
    else this.held.delete(code);
    this.mount.redraw();
  }

  private press(event: KeyboardEvent, down: boolean): void {
    this.hurried = event.shiftKey;
    if (!KEYS.includes(event.code) || (down && isShortcut(event))) return;
    event.preventDefault();
    this.hold(event.code, down);
  }

  private grab(event: PointerEvent): void {
    this.mount.canvas.setPointerCapture(event.pointerId);
    this.pointer = event;
  }

  private drag(event: PointerEvent): void {
    if (!this.mount.canvas.hasPointerCapture(event.pointerId) || !event.isPrimary) return;
    this.turn((this.pointer.x - event.x) * DRAG_TURN, (this.pointer.y - event.y) * DRAG_TURN);
    this.pointer = event;
    this.mount.redraw();
  }

  private turn(left: number, up: number): void {
    this.yaw += left;
    this.pitch = MathUtils.clamp(this.pitch + up, -STEEPEST, STEEPEST);
  }

  advance(seconds: number): boolean {
    const { camera } = this.mount;
    const push = (plus: string, minus: string): number =>
      seconds * (Number(this.held.has(plus)) - Number(this.held.has(minus)));
    const speed = SPEED * (this.hurried ? HURRY : 1);

    this.turn(KEY_TURN * push("ArrowLeft", "ArrowRight"), KEY_TURN * push("ArrowUp", "ArrowDown"));
    camera.lookAt(new Vector3(Math.cos(this.yaw), Math.sin(this.yaw), Math.tan(this.pitch)).add(camera.position));
    camera.translateZ(speed * push("KeyS", "KeyW")).translateX(speed * push("KeyD", "KeyA"));
    camera.position.z += speed * push("KeyE", "KeyQ");
    return this.held.size > 0;
  }
}
