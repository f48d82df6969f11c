/**
 * What clicks, drags and keys do to a floor plan, after the editor that Zwennes, Weiss and Visser describe in "Adapting
 * the mapping difficulty for the automatic generation of rescue challenges".
 */
import { computed, signal } from "@preact/signals";

import type { Json, Kind } from "../api/types";
import type { Editor } from "../drawing/plane";
import { type Place, Viewport } from "../drawing/viewport";
import type { Draft } from "../editor/draft";
import { type Door, GRID, Library, type Piece, readPieces } from "./model";

const DOOR_REACH = 0.3; // cells from the middle of a doorway at which a click toggles it
const BLANK_SHEET: Place[] = [
  [0, 0],
  [13, 10],
];

export const HALLWAY: Piece = { at: [0, 0], size: [4, 1] };

export function cellOf([x, y]: Place): Place {
  const within = (cells: number): number => Math.min(Math.max(Math.floor(cells), 0), GRID - 1);
  return [within(x), within(y)];
}

export class Planner implements Editor {
  readonly viewport = new Viewport({ least: 4, most: 160, mostFitted: 84 });
  readonly drawn = computed(() => readPieces(this.draft.spec));
  /** The piece that the next click will place. */
  readonly brush = signal<Piece | undefined>(undefined);
  readonly selection = signal(-1);
  private readonly rooms = computed(() => new Library(this.draft.spec, this.kind));

  constructor(
    private readonly draft: Draft,
    private readonly kind: Kind,
  ) {}

  get library(): Library {
    return this.rooms.value;
  }

  get pieces(): Piece[] {
    return this.drawn.value ?? [];
  }

  get selected(): Piece | undefined {
    return this.pieces[this.selection.value];
  }

  /** Through text, which drops the members that an edit has left undefined. */
  private apply(pieces: Piece[], gesture?: string): void {
    this.draft.change({ pieces: pieces.length ? (JSON.parse(JSON.stringify(pieces)) as Json) : undefined }, gesture);
  }

  replaceSelected(piece: Piece, gesture?: string): void {
    if (this.selected) this.apply(this.pieces.with(this.selection.value, piece), gesture);
  }

  outline(): Place[] {
    const corners = this.pieces.flatMap((piece): Place[] => {
      const [[west, south], [columns, rows]] = [piece.at, this.library.sizeOf(piece)];
      return [piece.at, [west + columns, south + rows]];
    });
    return corners.length ? corners : BLANK_SHEET;
  }

  step(): number {
    return 1;
  }

  /** The brush as it would lie, with its middle under the cursor. */
  brushAt(place: Place): Piece | undefined {
    const brush = this.brush.value;
    if (!brush) return undefined;
    const [[x, y], [columns, rows]] = [cellOf(place), this.library.sizeOf(brush)];
    return this.library.movedTo(brush, [x - ((columns - 1) >> 1), y - ((rows - 1) >> 1)]);
  }

  /** A door needs a room or a hallway behind it. One that has lost it stays on offer, so that it can be removed. */
  offersDoor(piece: Piece, slot: Required<Door>): boolean {
    const behind = this.library.placeOf(piece, slot, 0.5);
    return this.library.hasDoor(piece, slot) || this.pieces.some((other) => this.library.covers(other, behind));
  }

  private pieceAt(place: Place): number {
    return this.pieces.findLastIndex((piece) => this.library.covers(piece, place));
  }

  private add(piece: Piece, gesture?: string): void {
    this.apply([...this.pieces, piece], gesture);
    this.selection.value = this.pieces.length - 1;
  }

  click(place: Place, shift: boolean): void {
    const { library, selected } = this;
    const placed = this.brushAt(place);
    const slot =
      selected &&
      library.slotsOf(selected).find((candidate) => {
        const [x, y] = library.placeOf(selected, candidate);
        return Math.hypot(x - place[0], y - place[1]) < DOOR_REACH && this.offersDoor(selected, candidate);
      });

    if (placed) this.add(placed);
    else if (slot) this.replaceSelected(library.withDoorToggled(selected, slot));
    else this.selection.value = this.pieceAt(place);
    if (!shift) this.brush.value = undefined;
  }

  private stretchHallway([x, y]: Place): (to: Place) => void {
    this.add({ at: [x, y], size: [1, 1] }, "drag");
    return (to) => {
      const [toX, toY] = cellOf(to);
      this.replaceSelected(
        { at: [Math.min(x, toX), Math.min(y, toY)], size: [Math.abs(toX - x) + 1, Math.abs(toY - y) + 1] },
        "drag",
      );
    };
  }

  grab(place: Place): ((to: Place) => void) | undefined {
    if (this.brush.value) return this.brush.value.room ? undefined : this.stretchHallway(cellOf(place));

    const piece = this.pieces[this.pieceAt(place)];
    if (!piece) return undefined;
    this.selection.value = this.pieceAt(place);
    return ([x, y]) => {
      const at: Place = [piece.at[0] + Math.round(x - place[0]), piece.at[1] + Math.round(y - place[1])];
      this.replaceSelected(this.library.movedTo(piece, at), "drag");
    };
  }

  letGo(): void {
    this.brush.value = undefined;
    this.draft.endGesture();
  }

  nudge([east, north]: Place): void {
    const piece = this.selected;
    if (piece)
      this.replaceSelected(
        this.library.movedTo(piece, [piece.at[0] + east, piece.at[1] + north]),
        `nudge ${this.selection.value}`,
      );
  }

  turn(): void {
    if (this.brush.value) this.brush.value = this.library.turned(this.brush.value);
    else if (this.selected) this.replaceSelected(this.library.turned(this.selected));
  }

  remove(): void {
    if (this.selected) this.apply(this.pieces.toSpliced(this.selection.value, 1));
    this.selection.value = -1;
  }

  private visit(direction: number): void {
    const count = this.pieces.length;
    this.selection.value = this.selected ? (this.selection.value + direction + count) % count : 0;
    if (this.selected) this.viewport.point([this.selected.at[0] + 0.5, this.selected.at[1] + 0.5]);
  }

  press(key: string): boolean {
    if (key === "Escape" && this.brush.value) this.brush.value = undefined;
    else if (key === "Escape") this.selection.value = -1;
    else if (key === "Delete" || key === "Backspace") this.remove();
    else if (key === "r") this.turn();
    else if (key === "h") this.brush.value = HALLWAY;
    else if (key === "n" || key === "p") this.visit(key === "n" ? 1 : -1);
    else return false;
    return true;
  }
}
