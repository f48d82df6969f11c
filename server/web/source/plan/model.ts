/** The `pieces` of an indoor spec. Places and sizes are in cells, from the south-west. */
import type { Json, Kind, Spec } from "../api/types";
import { isNumbers, isObject } from "../common/json";
import type { Place } from "../drawing/viewport";

export const CELL = 3; // metres
export const GRID = 128; // cells a side

/** Counter-clockwise. */
export const SIDES = ["east", "north", "west", "south"] as const;
export type Side = (typeof SIDES)[number];

/* Aliases, not interfaces, so that they count as JSON. */
export type Door = { side: Side; offset?: number };
export type Piece = { room?: string; at: Place; size?: Place; rotation?: number; doors?: Door[] };
export type Design = { name: string; size: Place; floor?: string };

function isDesign(room: Json): room is Design {
  return isObject(room) && typeof room.name === "string" && isNumbers(room.size, 2);
}

function isDoor(door: Json): door is Door {
  return isObject(door) && SIDES.some((side) => side === door.side) && Number.isInteger(door.offset ?? 0);
}

function isPiece(piece: Json): piece is Piece {
  if (!isObject(piece)) return false;
  const { room, at, size, rotation, doors } = piece;
  return (
    typeof (room ?? "") === "string" &&
    isNumbers(at, 2) &&
    isNumbers(size ?? [1, 1], 2) &&
    Number.isInteger(rotation ?? 0) &&
    (!doors || (Array.isArray(doors) && doors.every(isDoor)))
  );
}

/** A door may be written as just its side, and a plain cell of hallway as just its place. */
function spelledOut(piece: Json): Json {
  if (!isObject(piece)) return { at: piece };
  if (!Array.isArray(piece.doors)) return piece;
  return { ...piece, doors: piece.doors.map((door) => (isObject(door) ? door : { side: door })) };
}

/** Nothing, if they are malformed. */
export function readPieces(spec: Spec): Piece[] | undefined {
  const given = spec.pieces ?? [];
  const pieces = Array.isArray(given) ? given.map(spelledOut) : undefined;
  return pieces?.every(isPiece) ? pieces : undefined;
}

/** The spec's own rooms hide built-in ones of the same name, as on the server. */
export class Library {
  readonly designs: Design[];

  constructor(spec: Spec, kind: Kind) {
    const all = [spec.rooms, kind.built_in.rooms].flatMap((rooms) =>
      Array.isArray(rooms) ? rooms.filter(isDesign) : [],
    );
    this.designs = all.filter(
      (design) =>
        all.find(({ name }) => name === design.name) === design && design.size.every((cells) => cells <= GRID),
    );
  }

  designOf({ room }: Piece): Design | undefined {
    return this.designs.find(({ name }) => name === room);
  }

  /** As it lies on the map. */
  sizeOf(piece: Piece): Place {
    const [columns, rows] = this.designOf(piece)?.size ?? piece.size ?? [1, 1];
    return (piece.rotation ?? 0) % 180 ? [rows, columns] : [columns, rows];
  }

  covers(piece: Piece, [x, y]: Place): boolean {
    const [[west, south], [columns, rows]] = [piece.at, this.sizeOf(piece)];
    return x >= west && x < west + columns && y >= south && y < south + rows;
  }

  /** Hallways may cross each other, and nothing else. */
  clashes(one: Piece, other: Piece): boolean {
    const overlap = (axis: 0 | 1): boolean =>
      one.at[axis] < other.at[axis] + this.sizeOf(other)[axis] &&
      other.at[axis] < one.at[axis] + this.sizeOf(one)[axis];
    return Boolean(one.room ?? other.room) && overlap(0) && overlap(1);
  }

  /** Kept on the grid. */
  movedTo(piece: Piece, [x, y]: Place): Piece {
    const [columns, rows] = this.sizeOf(piece);
    return { ...piece, at: [Math.max(Math.min(x, GRID - columns), 0), Math.max(Math.min(y, GRID - rows), 0)] };
  }

  private wallLength(piece: Piece, side: Side): number {
    return this.sizeOf(piece)[side === "east" || side === "west" ? 1 : 0];
  }

  /** With every offset spelled out. */
  doorsOf(piece: Piece): Required<Door>[] {
    return (piece.doors ?? []).map(({ side, offset }) => ({
      side,
      offset: offset ?? this.wallLength(piece, side) >> 1,
    }));
  }

  /** Every place where the room could have a door. */
  slotsOf(piece: Piece): Required<Door>[] {
    return piece.room
      ? SIDES.flatMap((side) => Array.from({ length: this.wallLength(piece, side) }, (_, offset) => ({ side, offset })))
      : [];
  }

  /** The middle of the doorway, or the place that far outside it. */
  placeOf(piece: Piece, { side, offset }: Required<Door>, outward = 0): Place {
    const [[west, south], [columns, rows]] = [piece.at, this.sizeOf(piece)];
    if (side === "east" || side === "west")
      return [side === "east" ? west + columns + outward : west - outward, south + offset + 0.5];
    return [west + offset + 0.5, side === "north" ? south + rows + outward : south - outward];
  }

  hasDoor(piece: Piece, slot: Required<Door>): boolean {
    return this.doorsOf(piece).some((door) => isSameDoor(door, slot));
  }

  withDoorToggled(piece: Piece, slot: Required<Door>): Piece {
    const others = this.doorsOf(piece).filter((door) => !isSameDoor(door, slot));
    const doors = this.hasDoor(piece, slot) ? others : [...others, slot];
    return { ...piece, doors: doors.length ? doors : undefined };
  }

  /** A quarter turn counter-clockwise about its south-west cell. Doors are named as on the map, so they turn too. */
  turned(piece: Piece): Piece {
    const [columns, rows] = this.sizeOf(piece);
    if (!piece.room) return this.movedTo({ ...piece, size: [rows, columns] }, piece.at);

    const doors = this.doorsOf(piece).map(({ side, offset }) => ({
      side: SIDES[(SIDES.indexOf(side) + 1) % SIDES.length] as Side,
      offset: side === "east" || side === "west" ? rows - 1 - offset : offset,
    }));
    const rotation = ((piece.rotation ?? 0) + 90) % 360;
    return this.movedTo(
      { ...piece, rotation: rotation || undefined, doors: doors.length ? doors : undefined },
      piece.at,
    );
  }
}

function isSameDoor(one: Door, other: Door): boolean {
  return one.side === other.side && one.offset === other.offset;
}
