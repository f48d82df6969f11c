/** The spec that is being edited. The form, the JSON and the drawing are all views of it, and share one undo history. */
import { signal } from "@preact/signals";

import type { Json, Spec } from "../api/types";
import { withMembers } from "../common/json";
import { recall, remember } from "../common/storage";
import type { Tool } from "./links";
import { readSpec } from "./read-spec";

const HISTORY_LENGTH = 200;
const SEEDS = 1_000_000; // short enough to say aloud

export function randomSeed(): number {
  return Math.floor(Math.random() * SEEDS);
}

export class Draft {
  /** Counts the times that the spec came from elsewhere, after which a drawing should be brought into view. */
  readonly loads = signal(0);
  private readonly state;
  private gesture?: string;

  constructor(
    readonly tool: Tool,
    readonly kind: string,
  ) {
    this.state = signal({ past: [] as Spec[], spec: this.restore(), future: [] as Spec[] });
  }

  get key(): string {
    return `${this.tool}.${this.kind}`;
  }

  get spec(): Spec {
    return this.state.value.spec;
  }

  get canUndo(): boolean {
    return this.state.value.past.length > 0;
  }

  get canRedo(): boolean {
    return this.state.value.future.length > 0;
  }

  private blank(): Spec {
    return { kind: this.kind, seed: randomSeed() };
  }

  private restore(): Spec {
    try {
      return readSpec(recall(this.key) ?? "");
    } catch {
      return this.blank();
    }
  }

  private commit(past: Spec[], spec: Spec, future: Spec[], gesture?: string): void {
    this.gesture = gesture;
    this.state.value = { past: past.slice(-HISTORY_LENGTH), spec, future };
    remember(this.key, JSON.stringify(spec));
  }

  /** Changes in a row with the same `gesture`, such as the moves of one drag, are undone together. */
  replace(spec: Spec, gesture?: string): void {
    const { past, spec: before } = this.state.value;
    if (JSON.stringify(spec) === JSON.stringify(before)) return;
    this.commit(gesture && gesture === this.gesture ? past : [...past, before], spec, [], gesture);
  }

  change(members: Record<string, Json | undefined>, gesture?: string): void {
    this.replace(withMembers(this.spec, members), gesture);
  }

  load(spec: Spec, gesture?: string): void {
    this.replace(spec, gesture);
    this.loads.value++;
  }

  endGesture(): void {
    this.gesture = undefined;
  }

  startOver(): void {
    this.load(this.blank());
  }

  undo(): void {
    const { past, spec, future } = this.state.value;
    const earlier = past.at(-1);
    if (earlier) this.commit(past.slice(0, -1), earlier, [spec, ...future]);
  }

  redo(): void {
    const { past, spec, future } = this.state.value;
    if (future[0]) this.commit([...past, spec], future[0], future.slice(1));
  }
}

const drafts = new Map<string, Draft>();

/** Each tool keeps one draft of each kind, across visits. */
export function draftOf(tool: Tool, kind: string): Draft {
  const draft = drafts.get(`${tool}.${kind}`) ?? new Draft(tool, kind);
  drafts.set(draft.key, draft);
  return draft;
}
