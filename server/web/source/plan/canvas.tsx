import type { VNode } from "preact";

import type { GroundTruth } from "../api/types";
import { labelOf } from "../common/format";
import { isWithin } from "../common/json";
import { Grid, Plane, Undrawable } from "../drawing/plane";
import type { Place, Viewport } from "../drawing/viewport";
import type { Preview } from "../editor/preview";
import { CELL, GRID, type Piece } from "./model";
import { cellOf, type Planner } from "./planner";

const LETTER_WIDTH = 6.5; // pixels, about

interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

function boxOf(viewport: Viewport, [west, south]: Place, [columns, rows]: Place): Box {
  const [x, y] = viewport.toPixels([west, south + rows]);
  return { x, y, width: Math.max(columns, 0) * viewport.scale.value, height: Math.max(rows, 0) * viewport.scale.value };
}

function doorBox(viewport: Viewport, [x, y]: Place, side: string): Box {
  const size: Place = side === "east" || side === "west" ? [0.16, 0.44] : [0.44, 0.16];
  return boxOf(viewport, [x - size[0] / 2, y - size[1] / 2], size);
}

export function nameOf(piece: Piece): string {
  return piece.room ? labelOf(piece.room) : "Hallway";
}

export function floorOf(floor: string | undefined): string {
  return /^[a-z]+$/.test(floor ?? "") ? `var(--floor-${floor}, var(--floor-concrete))` : "var(--floor-concrete)";
}

function Floor({ planner, piece }: { planner: Planner; piece: Piece }): VNode {
  const { viewport, library } = planner;
  const fill = piece.room ? floorOf(library.designOf(piece)?.floor) : "var(--floor-hallway)";
  return (
    <rect
      class={piece.room ? "room" : "hallway"}
      style={{ fill }}
      {...boxOf(viewport, piece.at, library.sizeOf(piece))}
    />
  );
}

function Label({ planner: { viewport, library }, piece }: { planner: Planner; piece: Piece }): VNode | null {
  const { x, y, width, height } = boxOf(viewport, piece.at, library.sizeOf(piece));
  const name = nameOf(piece);
  const upright = name.length * LETTER_WIDTH > width;

  if (!piece.room || name.length * LETTER_WIDTH > Math.max(width, height)) return null;
  return (
    <text class="room-name" transform={`translate(${x + width / 2} ${y + height / 2}) rotate(${upright ? -90 : 0})`}>
      {name}
    </text>
  );
}

/** What the server made of the plan: its furniture, and the doors that it had to add. */
function Furnishing({ viewport, truth }: { viewport: Viewport; truth: GroundTruth }): VNode {
  const scale = viewport.scale.value / CELL;
  const added = truth.rooms?.flatMap(({ doors }) => doors.filter((door) => door.added));
  return (
    <>
      {truth.objects?.map(({ position: [x, y], size: [width, depth], yaw }, index) => (
        <rect
          key={index}
          class="furniture"
          x={-width / 2}
          y={-depth / 2}
          width={width}
          height={depth}
          transform={`translate(${viewport.toPixels([x / CELL, y / CELL]).join(" ")}) rotate(${-yaw}) scale(${scale})`}
        />
      ))}
      {added?.map(({ position: [x, y], side }) => (
        <rect key={`${x} ${y}`} class="door added" {...doorBox(viewport, [x / CELL, y / CELL], side)} />
      ))}
    </>
  );
}

function Marks({
  planner,
  piece,
  index,
  preview,
}: {
  planner: Planner;
  piece: Piece;
  index: number;
  preview: Preview;
}): VNode {
  const { viewport, library } = planner;
  const selected = index === planner.selection.value;
  const box = boxOf(viewport, piece.at, library.sizeOf(piece));
  const faulty = (part: string): boolean =>
    preview.faults.some(({ pointer }) => isWithin(pointer, `/pieces/${index}${part}`));
  const slots = selected ? library.slotsOf(piece).filter((slot) => planner.offersDoor(piece, slot)) : [];

  return (
    <>
      {faulty("") && <rect class="outline faulty" {...box} />}
      {selected && <rect class="outline" {...box} />}
      {slots.map((slot) => (
        <rect
          key={slot.side + slot.offset}
          class="door slot"
          {...doorBox(viewport, library.placeOf(piece, slot), slot.side)}
        />
      ))}
      {library.doorsOf(piece).map((door, number) => (
        <rect
          key={number}
          class={faulty(`/doors/${number}`) ? "door faulty" : "door"}
          {...doorBox(viewport, library.placeOf(piece, door), door.side)}
        />
      ))}
    </>
  );
}

function Cursor({ planner }: { planner: Planner }): VNode | null {
  const { viewport, library, pieces } = planner;
  const cursor = viewport.cursor.value;
  const ghost = cursor && planner.brushAt(cursor);

  if (!ghost) return cursor ? <rect class="cursor" {...boxOf(viewport, cellOf(cursor), [1, 1])} /> : null;
  return (
    <g class="ghost">
      <Floor planner={planner} piece={ghost} />
      <rect
        class={pieces.some((piece) => library.clashes(piece, ghost)) ? "outline faulty" : "outline"}
        {...boxOf(viewport, ghost.at, library.sizeOf(ghost))}
      />
      <Label planner={planner} piece={ghost} />
    </g>
  );
}

function adviceOf({ brush: { value: brush }, selected, pieces }: Planner): string {
  if (brush?.room) return `Click to place the ${nameOf(brush).toLowerCase()}. R turns it; Esc puts it back.`;
  if (brush) return "Drag out a hallway, or click to place one. R turns it; Esc puts it back.";
  if (selected?.room)
    return `${nameOf(selected)} at ${selected.at.join(", ")}. Click a marked wall for a door. R turns it.`;
  if (selected) return `Hallway at ${selected.at.join(", ")}. Drag to move it. R turns it.`;
  return pieces.length
    ? "Click a piece to edit it, or drag another onto the grid."
    : "Drag a hallway and some rooms onto the grid.";
}

export function PlanCanvas({ planner, preview, loads }: { planner: Planner; preview: Preview; loads: number }): VNode {
  const { viewport, pieces } = planner;
  const cursor = viewport.cursor.value;
  const hallwaysFirst = pieces.toSorted((one, other) => Number(Boolean(one.room)) - Number(Boolean(other.room)));

  if (!planner.drawn.value) return <Undrawable fields="pieces" />;
  return (
    <Plane
      editor={planner}
      label="Floor plan"
      advice={adviceOf(planner)}
      reading={`Cells of ${CELL} m${cursor ? ` · column ${cellOf(cursor).join(", row ")}` : ""}`}
      loads={loads}
      onDrop={(place) => planner.click(place, false)}
    >
      <Grid viewport={viewport} step={1} class="grid major" />
      <path
        class="off-grid"
        d={`M0 0H${viewport.size.value[0]}V${viewport.size.value[1]}H0Z M${(
          [
            [0, 0],
            [GRID, 0],
            [GRID, GRID],
            [0, GRID],
          ] as Place[]
        )
          .map((corner) => viewport.toPixels(corner).join(" "))
          .join("L")}Z`}
      />
      {hallwaysFirst.map((piece, index) => (
        <Floor key={index} planner={planner} piece={piece} />
      ))}
      {preview.state === "ready" && preview.world && <Furnishing viewport={viewport} truth={preview.world.truth} />}
      {pieces.map((piece, index) => (
        <g key={index}>
          <Label planner={planner} piece={piece} />
          <Marks planner={planner} piece={piece} index={index} preview={preview} />
        </g>
      ))}
      <Cursor planner={planner} />
    </Plane>
  );
}
