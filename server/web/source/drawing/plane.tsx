/** The canvas under both drawing editors. It pans and zooms, and turns the pointer and the keys into the same few acts. */
import { Scan, ZoomIn, ZoomOut } from "lucide-preact";
import type { ComponentChildren, TargetedEvent, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

import { IconButton } from "../common/widgets";
import type { Place, Viewport } from "./viewport";

const SLOP = 4; // pixels that a click may wander before it is a drag
const ZOOM_STEP = 1.3;
const WHEEL_ZOOM = 0.0015; // of the scale's logarithm, a pixel

const ARROWS: Record<string, Place> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export interface Editor {
  readonly viewport: Viewport;
  /** What must be in view to see all of the drawing. */
  outline(): Place[];
  /** How far an arrow key moves. */
  step(): number;
  /** What a drag from here does with each later place. Without an answer, the drag pans. */
  grab(place: Place): ((to: Place) => void) | undefined;
  letGo(): void;
  click(place: Place, shift: boolean): void;
  /** Moves what is selected. */
  nudge(offset: Place): void;
  /** Returns whether the key meant something. A letter comes in lower case. */
  press(key: string): boolean;
}

interface Press {
  pixels: Place;
  place: Place;
  dragging: boolean;
  move?: (to: Place) => void;
}

export function pixelsOf(event: MouseEvent & TargetedEvent<Element>): Place {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

function pressKey(editor: Editor, event: KeyboardEvent): boolean {
  const { viewport } = editor;
  const [x, y] = viewport.cursor.value ?? viewport.centre.value;
  const arrow = ARROWS[event.key];
  const offset: Place | undefined = arrow && [arrow[0] * editor.step(), arrow[1] * editor.step()];
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;

  if (event.ctrlKey || event.metaKey || event.altKey) return false;
  if (offset && event.shiftKey) editor.nudge(offset);
  else if (offset) viewport.point([x + offset[0], y + offset[1]]);
  else if (key === "Enter" || key === " ") editor.click((viewport.cursor.value = [x, y]), event.shiftKey);
  else if (key === "+" || key === "=") viewport.zoom(ZOOM_STEP, [x, y]);
  else if (key === "-") viewport.zoom(1 / ZOOM_STEP, [x, y]);
  else if (key === "f") viewport.fit(editor.outline());
  else return editor.press(key);
  return true;
}

export function Grid({ viewport, step, class: name }: { viewport: Viewport; step: number; class: string }): VNode {
  const [width, height] = viewport.size.value;
  const [[west, north], [east, south]] = [viewport.fromPixels([0, 0]), viewport.fromPixels([width, height])];
  const linesOf = (low: number, high: number): number[] =>
    Array.from({ length: Math.ceil((high - low) / step) }, (_, index) => (Math.ceil(low / step) + index) * step);
  const upright = linesOf(west, east).map((x) => `M${Math.round(viewport.toPixels([x, 0])[0]) + 0.5} 0V${height}`);
  const level = linesOf(south, north).map((y) => `M0 ${Math.round(viewport.toPixels([0, y])[1]) + 0.5}H${width}`);

  return <path class={name} d={upright.join("") + level.join("")} />;
}

interface PlaneProps {
  editor: Editor;
  label: string;
  /** What is selected, or what the next click will do. */
  advice: string;
  /** The scale, and where the cursor is. */
  reading: string;
  /** Whenever this changes, the drawing is fitted. */
  loads: number;
  onDoubleClick?: (place: Place) => void;
  onDrop?: (place: Place) => void;
  children: ComponentChildren;
}

export function Plane({ editor, label, advice, reading, loads, onDoubleClick, onDrop, children }: PlaneProps): VNode {
  const { viewport } = editor;
  const surface = useRef<HTMLDivElement>(null);
  const press = useRef<Press>(null);
  const adviceId = useId();
  const placeOf = (event: MouseEvent & TargetedEvent<Element>): Place => viewport.fromPixels(pixelsOf(event));
  const fit = (): void => viewport.fit(editor.outline());

  useLayoutEffect(() => {
    const element = surface.current as HTMLDivElement;
    const measure = (): void => {
      if (element.clientWidth) viewport.size.value = [element.clientWidth, element.clientHeight];
    };
    const watcher = new ResizeObserver(measure);
    measure();
    watcher.observe(element);
    return () => watcher.disconnect();
  }, []);
  useLayoutEffect(fit, [loads]);

  function move(pixels: Place): void {
    const held = press.current;
    viewport.cursor.value = viewport.fromPixels(pixels);
    if (!held || (!held.dragging && Math.hypot(pixels[0] - held.pixels[0], pixels[1] - held.pixels[1]) < SLOP)) return;
    if (!held.dragging) Object.assign(held, { dragging: true, move: editor.grab(held.place) });
    if (held.move) held.move(viewport.cursor.value);
    else viewport.pin(held.place, pixels);
  }

  function release(event: PointerEvent): void {
    const held = press.current;
    press.current = null;
    if (held?.dragging) editor.letGo();
    else if (held && event.type === "pointerup") editor.click(held.place, event.shiftKey);
  }

  return (
    <div class="plane">
      <div
        ref={surface}
        class="plane-surface"
        role="application"
        tabIndex={0}
        aria-label={label}
        aria-describedby={adviceId}
        onPointerDown={(event) => {
          if (event.button !== 0 || !event.isPrimary) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          press.current = { pixels: pixelsOf(event), place: placeOf(event), dragging: false };
        }}
        onPointerMove={(event) => event.isPrimary && move(pixelsOf(event))}
        onPointerUp={release}
        onPointerCancel={release}
        onPointerLeave={() => (viewport.cursor.value = undefined)}
        onDblClick={(event) => onDoubleClick?.(placeOf(event))}
        onContextMenu={(event) => {
          event.preventDefault();
          editor.press("Escape");
        }}
        onWheel={(event) => {
          event.preventDefault();
          viewport.zoom(Math.exp(-event.deltaY * WHEEL_ZOOM), placeOf(event));
        }}
        onDragOver={(event) => {
          if (onDrop) event.preventDefault();
          viewport.cursor.value = placeOf(event);
        }}
        onDrop={(event) => {
          event.preventDefault();
          event.currentTarget.focus();
          onDrop?.(placeOf(event));
        }}
        onKeyDown={(event) => pressKey(editor, event) && event.preventDefault()}
      >
        <svg aria-hidden="true">{children}</svg>
      </div>
      <p id={adviceId} class="advice" aria-live="polite">
        {advice}
      </p>
      <p class="plane-reading">{reading}</p>
      <div class="floating row plane-zoom">
        <IconButton icon={ZoomOut} label="Zoom out" shortcut="−" onClick={() => viewport.zoom(1 / ZOOM_STEP)} />
        <IconButton icon={ZoomIn} label="Zoom in" shortcut="+" onClick={() => viewport.zoom(ZOOM_STEP)} />
        <IconButton icon={Scan} label="Fit the drawing" shortcut="F" onClick={fit} />
      </div>
    </div>
  );
}

/** Editing such a spec here would overwrite what its author meant. */
export function Undrawable({ fields }: { fields: string }): VNode {
  return <p class="empty undrawable">This spec's {fields} cannot be drawn. Put them right in the JSON tab, or undo.</p>;
}
