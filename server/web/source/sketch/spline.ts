/** The curve that the engine lays through a tunnel's nodes (engine/geometry/shapes/spline.c), so that it can follow a drag. */
import type { Point } from "../api/types";

const SWEEPS = 40; // each at least halves the error
const STEPS = 24; // straight pieces that stand for a span

export interface Span {
  points: Point[];
  /** Metres, in three dimensions. */
  length: number;
}

function blend(...terms: [weight: number, vector: Point][]): Point {
  const along = (axis: 0 | 1 | 2): number => terms.reduce((sum, [weight, vector]) => sum + weight * vector[axis], 0);
  return [along(0), along(1), along(2)];
}

function distance(one: Point, other: Point): number {
  return Math.hypot(one[0] - other[0], one[1] - other[1], one[2] - other[2]);
}

/** Counts from the end below 0, and from the start past the end, as a closed curve needs. */
function round<Item>(items: Item[], index: number): Item {
  return items[(index + items.length) % items.length] as Item;
}

/** A cubic spline over chord length. An open one has natural ends, but three points make a parabola. */
export function spline(points: Point[], closed: boolean): Span[] {
  const chords = points.slice(1).map((end, index) => {
    const start = round(points, index);
    const length = Math.max(distance(start, end), 1e-6);
    return { start, end, length, direction: blend([1 / length, end], [-1 / length, start]) };
  });
  const derivatives = (closed ? chords : points).map(
    (_, index) => round(chords, Math.min(index, chords.length - 1)).direction,
  );
  const stiffness = points.length === 3 ? 1 : 2;

  function solve(index: number): Point {
    const [before, after] = [round(chords, index - 1), round(chords, index)];
    const [previous, next] = [round(derivatives, index - 1), round(derivatives, index + 1)];
    if (!closed && index === 0) return blend([1 + 1 / stiffness, after.direction], [-1 / stiffness, next]);
    if (!closed && index === chords.length)
      return blend([1 + 1 / stiffness, before.direction], [-1 / stiffness, previous]);
    const share = after.length / (2 * (before.length + after.length));
    return blend(
      [3 * share, before.direction],
      [-share, previous],
      [3 * (0.5 - share), after.direction],
      [share - 0.5, next],
    );
  }

  for (let sweep = 0; sweep < SWEEPS; sweep++) derivatives.forEach((_, index) => (derivatives[index] = solve(index)));

  return chords.map(({ start, end, length }, index) => {
    const along = Array.from({ length: STEPS + 1 }, (_, step) => {
      const [done, left] = [step / STEPS, 1 - step / STEPS];
      return blend(
        [left * left * (1 + 2 * done), start],
        [done * done * (1 + 2 * left), end],
        [length * done * left * left, round(derivatives, index)],
        [-length * done * done * left, round(derivatives, index + 1)],
      );
    });
    return {
      points: along,
      length: along.slice(1).reduce((sum, point, step) => sum + distance(round(along, step), point), 0),
    };
  });
}
