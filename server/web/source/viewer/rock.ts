/**
 * Rock after Mark, Berechet, Mahlmann and Togelius, "Procedural generation of 3D caves for games on the GPU": a tile of
 * parallel lines is projected along three axes, at positions that curl noise has moved, and bends the normals too.
 * Their ice is the same shader with other numbers, and noise that moves with the camera to suggest refraction. The
 * tile and all the numbers are ours.
 */
import {
  Color,
  DataTexture,
  LinearFilter,
  LinearMipmapLinearFilter,
  MathUtils,
  RepeatWrapping,
  ShaderMaterial,
  type Texture,
  Vector3,
} from "three";

import fragmentShader from "./rock.fragment.glsl";
import vertexShader from "./rock.vertex.glsl";
import type { Look } from "./settings";

const LOOKS = {
  rock: {
    curlFrequency: 0.3,
    curlAmplitude: 0.3,
    tileSize: 5,
    bump: 0.8,
    darkColour: new Color("#4b443f"),
    lightColour: new Color("#c4bcb0"),
    tinting: 0.45,
    gloss: 0.02,
    haze: new Color("#0b0c0f"),
    refraction: 0,
  },
  ice: {
    curlFrequency: 0.8,
    curlAmplitude: 1.1,
    tileSize: 11,
    bump: -0.45,
    darkColour: new Color("#1d5688"),
    lightColour: new Color("#93c9e6"),
    tinting: 0,
    gloss: 0.45,
    haze: new Color("#071b30"),
    refraction: 0.12, // radians of phase for each metre that the camera moves
  },
} satisfies Record<Look, unknown>;

const TILE = 512; // texels a side

/** Value noise from -0.5 to 0.5 that repeats after one tile. */
function tilingNoise(columns: number, rows: number, seed: number): (x: number, y: number) => number {
  const values = Float32Array.from(
    { length: columns * rows },
    (_, index) => MathUtils.seededRandom(index ? undefined : seed) - 0.5,
  );
  const at = (column: number, row: number): number => values[(row % rows) * columns + (column % columns)] ?? 0;

  return (x, y) => {
    const [across, up] = [(x * columns) / TILE, (y * rows) / TILE];
    const [column, row] = [Math.floor(across), Math.floor(up)];
    const share = MathUtils.smoothstep(across - column, 0, 1);
    const below = MathUtils.lerp(at(column, row), at(column + 1, row), share);
    const above = MathUtils.lerp(at(column, row + 1), at(column + 1, row + 1), share);
    return MathUtils.lerp(below, above, MathUtils.smoothstep(up - row, 0, 1));
  };
}

/** Each octave is [columns, rows, weight]. */
function layered(seed: number, octaves: [number, number, number][]): Float32Array {
  const sum = new Float32Array(TILE * TILE);
  for (const [columns, rows, weight] of octaves) {
    const noise = tilingNoise(columns, rows, seed + rows);
    for (let index = 0; index < sum.length; index++) {
      sum[index] = (sum[index] ?? 0) + weight * noise(index % TILE, Math.floor(index / TILE));
    }
  }
  return sum;
}

/** The channels are as rock.fragment.glsl describes them. */
function paintTile(): Uint8ClampedArray {
  const lines = layered(1, [
    [1, 7, 0.7],
    [2, 23, 0.55],
    [3, 71, 0.3],
  ]);
  const grain = layered(2, [
    [9, 9, 0.6],
    [23, 23, 0.45],
    [61, 61, 0.3],
    [157, 157, 0.2],
  ]);
  const at = (field: Float32Array, x: number, y: number): number => field[(y % TILE) * TILE + (x % TILE)] ?? 0;
  const relief = (x: number, y: number): number => 2.5 * at(grain, x, y) + 1.2 * at(lines, x, y);
  const texels = new Uint8ClampedArray(4 * TILE * TILE);

  for (let y = 0; y < TILE; y++) {
    for (let x = 0; x < TILE; x++) {
      const index = 4 * (y * TILE + x);
      texels[index] = 255 * (0.5 + 1.3 * at(lines, x, y));
      texels[index + 1] = 255 * (0.5 + relief(x + 1, y) - relief(x, y));
      texels[index + 2] = 255 * (0.5 + relief(x, y + 1) - relief(x, y));
      texels[index + 3] = 255 * (0.5 + at(grain, x, y));
    }
  }
  return texels;
}

let tile: Uint8ClampedArray | undefined;

function createBeds(): Texture {
  tile ??= paintTile();
  return Object.assign(new DataTexture(new Uint8Array(tile.buffer), TILE, TILE), {
    wrapS: RepeatWrapping,
    wrapT: RepeatWrapping,
    magFilter: LinearFilter,
    minFilter: LinearMipmapLinearFilter,
    generateMipmaps: true,
    needsUpdate: true,
  });
}

export class Rock {
  readonly material = new ShaderMaterial({ vertexShader, fragmentShader, clipping: true });
  private readonly curlPhase = new Vector3();
  /** Painted for the first frame that needs it. */
  private beds?: Texture;

  /** Readies the material for a frame. Returns the colour of the far distance. */
  dress(look: Look, eye: Vector3, headlamp: boolean): Color {
    const { refraction, ...numbers } = LOOKS[look];
    const curlPhase = this.curlPhase.copy(eye).multiplyScalar(headlamp ? refraction : 0);

    this.beds ??= createBeds();
    for (const [name, value] of Object.entries({ ...numbers, beds: this.beds, curlPhase, headlamp })) {
      (this.material.uniforms[name] ??= { value }).value = value;
    }
    return numbers.haze;
  }

  dispose(): void {
    this.beds?.dispose();
    this.material.dispose();
  }
}
