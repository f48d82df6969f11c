import { signal } from "@preact/signals";

/** The state of a ride, which the camera and the controls on the page share. */
export class Journey {
  /** Metres. */
  readonly length = signal(0);
  readonly distance = signal(0);
  /** Metres a second. */
  readonly speed = signal(3);
  readonly playing = signal(false);

  toggle(): void {
    if (!this.playing.value && this.distance.value >= this.length.value) this.distance.value = 0;
    this.playing.value = !this.playing.value;
  }
}
