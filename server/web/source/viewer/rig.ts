import type { PerspectiveCamera } from "three";

/** A way to move the camera. */
export interface Rig {
  /** Called before each frame. Returns whether it wants another. */
  advance(seconds: number): boolean;
}

export interface Mount {
  camera: PerspectiveCamera;
  canvas: HTMLCanvasElement;
  redraw: () => void;
  /** Fires when the rig is replaced, and takes its listeners with it. */
  signal: AbortSignal;
}

/** A key with one of these is the browser's. */
export function isShortcut(event: KeyboardEvent): boolean {
  return event.ctrlKey || event.metaKey || event.altKey;
}
