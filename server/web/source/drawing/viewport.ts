/** A window onto a plane with +Y up, and the cursor that the pointer and the arrow keys share. */
import { signal } from "@preact/signals";

/** In the plane's own units, unless its name says pixels. */
export type Place = [x: number, y: number];

const MARGIN = 56; // pixels kept free round a drawing that is fitted

export class Viewport {
  readonly centre = signal<Place>([0, 0]);
  /** Pixels a unit. */
  readonly scale = signal(1);
  /** Pixels. */
  readonly size = signal<Place>([0, 0]);
  readonly cursor = signal<Place | undefined>(undefined);

  constructor(private readonly scales: { least: number; most: number; mostFitted: number }) {}

  toPixels([x, y]: readonly [number, number, ...number[]]): Place {
    const [[centreX, centreY], [width, height], scale] = [this.centre.value, this.size.value, this.scale.value];
    return [width / 2 + (x - centreX) * scale, height / 2 - (y - centreY) * scale];
  }

  fromPixels([left, top]: Place): Place {
    const [[centreX, centreY], [width, height], scale] = [this.centre.value, this.size.value, this.scale.value];
    return [centreX + (left - width / 2) / scale, centreY - (top - height / 2) / scale];
  }

  /** Moves the window until `place` lies at `pixels`. */
  pin(place: Place, pixels: Place): void {
    const [[x, y], [centreX, centreY]] = [this.fromPixels(pixels), this.centre.value];
    this.centre.value = [centreX + place[0] - x, centreY + place[1] - y];
  }

  zoom(factor: number, about: Place = this.centre.value): void {
    const pixels = this.toPixels(about);
    this.scale.value = Math.min(Math.max(this.scale.value * factor, this.scales.least), this.scales.most);
    this.pin(about, pixels);
  }

  fit(places: Place[]): void {
    const spanOf = (axis: 0 | 1): Place =>
      places.reduce<Place>(
        ([low, high], place) => [Math.min(low, place[axis]), Math.max(high, place[axis])],
        [Infinity, -Infinity],
      );
    const [[west, east], [south, north], [width, height]] = [spanOf(0), spanOf(1), this.size.value];
    const scale = Math.min((width - MARGIN * 1.5) / (east - west), (height - MARGIN * 2.5) / (north - south));

    this.centre.value = [(west + east) / 2, (south + north) / 2];
    this.scale.value = Math.max(Math.min(scale, this.scales.mostFitted), this.scales.least);
  }

  /** Puts the cursor there, and scrolls if that is out of view. */
  point(place: Place): void {
    const [[left, top], [width, height]] = [this.toPixels(place), this.size.value];
    const within = (pixels: number, limit: number): number =>
      Math.min(Math.max(pixels, MARGIN / 2), limit - MARGIN / 2);

    this.cursor.value = place;
    this.pin(place, [within(left, width), within(top, height)]);
  }
}

/** The least of 1, 2, 5, 10, 20… that is at least this. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
