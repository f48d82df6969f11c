/** The panel beside the floor plan: the pieces to choose from, and the numbers of the one that is selected. */
import { RotateCcw, Trash2 } from "lucide-preact";
import type { TargetedKeyboardEvent, VNode } from "preact";
import { useState } from "preact/hooks";

import { capitalised } from "../common/format";
import { IconButton, Keys, Toggle } from "../common/widgets";
import type { Place } from "../drawing/viewport";
import { NumberEntry } from "../form/entry";
import { floorOf, nameOf } from "./canvas";
import { GRID, type Piece, SIDES } from "./model";
import { HALLWAY, type Planner } from "./planner";

const THUMB_CELL = 5; // pixels

function Doors({ planner, piece }: { planner: Planner; piece: Piece }): VNode {
  const { library } = planner;
  return (
    <>
      {SIDES.map((side) => (
        <div key={side} class="row wrap doors" role="group" aria-label={`Doors in the ${side} wall`}>
          <span>{capitalised(side)} doors</span>
          {library
            .slotsOf(piece)
            .filter((slot) => slot.side === side)
            .map((slot) => (
              <Toggle
                key={slot.offset}
                checked={library.hasDoor(piece, slot)}
                disabled={!planner.offersDoor(piece, slot)}
                onChange={() => planner.replaceSelected(library.withDoorToggled(piece, slot))}
              >
                {slot.offset}
              </Toggle>
            ))}
        </div>
      ))}
      <p class="help">A door needs a room or hallway behind it. A room that would be shut gets one, drawn dashed.</p>
    </>
  );
}

function PiecePanel({ planner, piece }: { planner: Planner; piece: Piece }): VNode {
  const { library } = planner;
  const size = library.sizeOf(piece);
  const changed = (pair: Place, axis: number, cells: number, least: number): Place =>
    pair.with(axis, Math.min(Math.max(Math.round(cells), least), GRID)) as Place;

  return (
    <section aria-label="Selected piece">
      <div class="heading">
        <h2>
          {nameOf(piece)}{" "}
          <span class="muted">
            piece {planner.selection.value}
            {piece.rotation ? `, turned ${piece.rotation}°` : ""}
          </span>
        </h2>
        <IconButton icon={RotateCcw} label="Rotate" shortcut="R" onClick={() => planner.turn()} />
        <IconButton icon={Trash2} label="Delete the piece" shortcut="Delete" onClick={() => planner.remove()} />
      </div>
      <div class="row">
        {["Column", "Row"].map((label, axis) => (
          <NumberEntry
            key={label}
            label={label}
            value={piece.at[axis] ?? 0}
            onChange={(cells) =>
              planner.replaceSelected(library.movedTo(piece, changed(piece.at, axis, cells, 0)), label)
            }
          />
        ))}
        {!piece.room &&
          ["Columns", "Rows"].map((label, axis) => (
            <NumberEntry
              key={label}
              label={label}
              value={size[axis] ?? 1}
              onChange={(cells) => planner.replaceSelected({ ...piece, size: changed(size, axis, cells, 1) }, label)}
            />
          ))}
      </div>
      {piece.room && <Doors planner={planner} piece={piece} />}
    </section>
  );
}

/** It can be dragged, or picked and then placed with a click, which is also how keys and touch screens do it. */
function Stamp({ planner, piece, first }: { planner: Planner; piece: Piece; first: boolean }): VNode {
  const { library, brush, viewport } = planner;
  const [columns, rows] = library.sizeOf(piece);
  const picked = Boolean(brush.value) && brush.value?.room === piece.room;
  const background = piece.room ? floorOf(library.designOf(piece)?.floor) : "var(--floor-hallway)";

  function pick(): void {
    brush.value = picked ? undefined : piece;
    if (picked) return;
    viewport.cursor.value ??= viewport.centre.value;
    document.querySelector<HTMLElement>(".plane-surface")?.focus();
  }

  return (
    <button
      type="button"
      class="stamp"
      draggable
      tabIndex={first ? 0 : -1}
      aria-pressed={picked}
      onClick={pick}
      onDragStart={(event) => {
        event.dataTransfer?.setData("application/x-worldwell-piece", nameOf(piece)); // Firefox drags nothing without data
        brush.value = piece;
      }}
      onDragEnd={() => (brush.value = undefined)}
    >
      <span class="thumb">
        <span style={{ width: `${columns * THUMB_CELL}px`, height: `${rows * THUMB_CELL}px`, background }} />
      </span>
      <span>
        {nameOf(piece)} <small class="muted">{piece.room ? `${columns} × ${rows}` : "any size"}</small>
      </span>
    </button>
  );
}

/** The pieces are one stop for Tab, or it would take dozens of presses to pass them. They lie in two columns. */
function rove(event: TargetedKeyboardEvent<HTMLElement>): void {
  const stamps = [...event.currentTarget.querySelectorAll("button")];
  const offset = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -2, ArrowDown: 2 }[event.key];

  if (!offset) return;
  event.preventDefault();
  stamps[stamps.indexOf(event.target as HTMLButtonElement) + offset]?.focus();
}

export function PlanTools({ planner }: { planner: Planner }): VNode {
  const [search, setSearch] = useState("");
  const all = [HALLWAY, ...planner.library.designs.map(({ name }): Piece => ({ room: name, at: [0, 0] }))];
  const found = all.filter((piece) => nameOf(piece).toLowerCase().includes(search.trim().toLowerCase()));

  return (
    <>
      <section aria-label="Pieces">
        <div class="heading">
          <h2>Pieces</h2>
          <input
            type="search"
            class="search"
            aria-label="Find a piece"
            placeholder="Find"
            value={search}
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
        </div>
        <div class="stamps" role="toolbar" aria-label="Pieces; the arrows choose" onKeyDown={rove}>
          {found.map((piece, index) => (
            <Stamp key={piece.room ?? ""} planner={planner} piece={piece} first={index === 0} />
          ))}
          {!found.length && <p class="help">None has that name.</p>}
        </div>
      </section>
      {planner.selected && <PiecePanel key={planner.selection.value} planner={planner} piece={planner.selected} />}
      <section aria-label="Keys">
        <h2>Keys</h2>
        <Keys
          keys={[
            ["Arrows, Enter", "Move the cursor; click there"],
            ["N, P", "Next, previous piece"],
            ["Shift+arrows", "Move the piece"],
            ["R, H", "Rotate; pick up a hallway"],
            ["Shift+click", "Place, and keep another in hand"],
            ["Delete", "Remove the piece"],
          ]}
        />
      </section>
    </>
  );
}
