/** Carries the camera along a mission's route, as the robot would see it. */
import { effect } from "@preact/signals";
import { CatmullRomCurve3, MathUtils, Vector3 } from "three";

import type { GroundTruth, Mission } from "../api/types";
import type { Journey } from "./journey";
import type { Mount, Rig } from "./rig";

const LOOK_AHEAD = [1, 2, 3, 4]; // metres; the mean of these takes the jolts out of corners

/** Above the route. In flight it is just enough to see the route's line from above. */
export function eyeHeight(mission: Mission, truth: GroundTruth): number {
  return mission.travel === "drive" ? truth.spec.robot.height : 0.3;
}

export class Ride implements Rig {
  private readonly curve: CatmullRomCurve3;

  constructor(
    private readonly mount: Mount,
    truth: GroundTruth,
    mission: Mission,
    private readonly journey: Journey,
  ) {
    const route = mission.route && mission.route.length > 1 ? mission.route : [mission.start, mission.goal];

    this.curve = new CatmullRomCurve3(route.map(([x, y, z]) => new Vector3(x, y, z + eyeHeight(mission, truth))));
    this.curve.arcLengthDivisions = 2 * route.length;
    journey.length.value = this.curve.getLength();
    journey.distance.value = 0;
    journey.playing.value = !matchMedia("(prefers-reduced-motion: reduce)").matches;

    const stopWatching = effect(() => {
      void [journey.distance.value, journey.playing.value];
      mount.redraw();
    });
    mount.signal.addEventListener("abort", stopWatching);
    mount.canvas.addEventListener("keydown", (event) => this.press(event), { signal: mount.signal });
  }

  private press(event: KeyboardEvent): void {
    if (event.key !== " ") return;
    event.preventDefault();
    this.journey.toggle();
  }

  /** Past the goal, the way goes straight on. */
  private pointAt(distance: number): Vector3 {
    const length = this.journey.length.value;
    const point = this.curve.getPointAt(length ? MathUtils.clamp(distance / length, 0, 1) : 0);
    return distance > length ? point.addScaledVector(this.curve.getTangent(1), distance - length) : point;
  }

  advance(seconds: number): boolean {
    const { distance, length, speed, playing } = this.journey;
    const { camera } = this.mount;

    if (playing.value) distance.value = Math.min(distance.value + speed.value * seconds, length.value);
    if (distance.value >= length.value) playing.value = false;
    const ahead = LOOK_AHEAD.reduce((sum, metres) => sum.add(this.pointAt(distance.value + metres)), new Vector3());
    camera.position.copy(this.pointAt(distance.value));
    camera.lookAt(ahead.divideScalar(LOOK_AHEAD.length));
    return playing.value;
  }
}
