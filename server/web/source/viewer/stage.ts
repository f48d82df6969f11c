/** One canvas and its scene. It draws only when something has changed, so a still view costs nothing. */
import {
  Box3,
  Color,
  DirectionalLight,
  HemisphereLight,
  NeutralToneMapping,
  type Object3D,
  PerspectiveCamera,
  Plane,
  Scene,
  Sphere,
  Vector3,
  WebGLRenderer,
} from "three";

import type { GroundTruth } from "../api/types";
import { Flight } from "./flight";
import type { Journey } from "./journey";
import { BUILDERS, CAP, FROM_OUTSIDE, release, WAYS } from "./layers";
import { Orbit } from "./orbit";
import { Ride } from "./ride";
import type { Rig } from "./rig";
import { Rock } from "./rock";
import { isUnderground, type Layer, type Settings } from "./settings";

const BACKDROP = new Color("#0e1217"); // as in preview.png
const SKY = new Color("#a9c4de");
const LOW_SUN = new Vector3(-0.82, 0.2, 0.54); // brings out the relief of ground
const HIGH_SUN = new Vector3(-0.36, -0.24, 0.9); // reaches the floors of rooms
const LONGEST_STEP = 0.25; // seconds that one frame may advance, however late it comes

function sphereOf({ bounds }: GroundTruth): Sphere {
  return new Box3(new Vector3(...bounds.min), new Vector3(...bounds.max)).getBoundingSphere(new Sphere());
}

/** Such as the same cave with other noise, for which the camera had better stay where it is. */
function isAlike(one: GroundTruth, other: GroundTruth): boolean {
  const [a, b] = [sphereOf(one), sphereOf(other)];
  return (
    one.spec.seed === other.spec.seed && a.center.distanceTo(b.center) + Math.abs(a.radius - b.radius) < 0.1 * a.radius
  );
}

export class Stage {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera();
  private readonly sun = new DirectionalLight("#fff6ea");
  private readonly rock = new Rock();
  private readonly cut = new Plane(new Vector3(0, 0, -1), 0);
  private readonly watcher = new ResizeObserver(() => this.resize());
  private readonly layers = new Map<Layer, Promise<Object3D>>();
  private objects = new Map<Layer, Object3D>();
  private loading = new AbortController();
  private rigging = new AbortController();
  private shown?: { truth: GroundTruth; settings: Settings };
  private wanted?: GroundTruth;
  private rig?: Rig;
  private cutHeight = Infinity;
  private frame = 0;
  private lastTime?: number;
  private turn = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly journey: Journey,
  ) {
    const context = canvas.getContext("webgl2", { alpha: false, antialias: true });
    if (!context) throw new Error("this browser has no WebGL 2; switch on its hardware acceleration, or use another");

    this.renderer = new WebGLRenderer({ canvas, context });
    this.renderer.toneMapping = NeutralToneMapping;
    this.renderer.setClearColor(BACKDROP);
    this.renderer.localClippingEnabled = true;
    this.renderer.shadowMap.enabled = true;
    this.renderer.shadowMap.autoUpdate = false;
    this.camera.up.set(0, 0, 1);
    this.sun.castShadow = true;
    this.sun.shadow.mapSize.set(2048, 2048);

    const sky = new HemisphereLight("#dfeaff", "#a09a94", 1.5);
    sky.position.copy(this.camera.up);
    // Without this, all the walls that the sun does not reach would be one shade.
    const fill = new DirectionalLight("#ffffff", 0.7);
    fill.position.set(0.9, 0.35, 0.1);
    this.scene.add(sky, fill, this.sun, this.sun.target);
    canvas.addEventListener("webglcontextrestored", () => this.arrange());
    this.watcher.observe(canvas);
    this.resize();
  }

  /** Resolves once the frame is drawn. What is on show stays until all that replaces it has arrived. */
  async show(truth: GroundTruth, settings: Settings): Promise<void> {
    const turn = ++this.turn;
    if (truth.id !== this.wanted?.id) {
      this.loading.abort();
      this.loading = new AbortController();
      this.layers.clear();
      this.wanted = truth;
    }
    const loaded = await Promise.all(
      settings.layers.map(async (layer) => [layer, await this.load(layer, truth)] as const),
    );
    if (turn !== this.turn) return;

    const before = this.shown;
    this.shown = { truth, settings };
    this.place(loaded, truth.id !== before?.truth.id);
    const alike = before && isAlike(before.truth, truth) && (settings.mode !== "ride" || before.truth.id === truth.id);
    if (!alike || before.settings.mode !== settings.mode || before.settings.mission !== settings.mission)
      this.resetView();
    else if (this.rig instanceof Orbit) this.rig.truth = truth;
    this.arrange();
    await new Promise(requestAnimationFrame);
  }

  private load(layer: Layer, truth: GroundTruth): Promise<Object3D> {
    const known = this.layers.get(layer);
    if (known) return known;

    const surface = (): Promise<Object3D> => this.load("surface", truth);
    const loading = Promise.resolve(
      BUILDERS[layer]({ truth, rock: this.rock.material, signal: this.loading.signal, surface }),
    );
    this.layers.set(layer, loading);
    // A failure is not kept, so that asking again tries again.
    loading.catch(() => this.layers.get(layer) === loading && this.layers.delete(layer));
    return loading;
  }

  private place(loaded: (readonly [Layer, Object3D])[], newWorld: boolean): void {
    for (const [layer, object] of this.objects) {
      if (!newWorld && loaded.some(([name]) => name === layer)) continue;
      this.scene.remove(object);
      release(object, this.rock.material);
    }
    this.objects = new Map(loaded);
    for (const object of this.objects.values()) this.scene.add(object);
  }

  /** Hides the surface above this height, while orbiting. */
  cutAt(height: number): void {
    this.cutHeight = height;
    this.arrange();
  }

  hold(code: string, down: boolean): void {
    if (this.rig instanceof Flight) this.rig.hold(code, down);
  }

  resetView(): void {
    if (!this.shown) return;
    const { truth, settings } = this.shown;
    const mission = truth.missions[settings.mission];

    this.rigging.abort();
    this.rigging = new AbortController();
    Object.assign(this.camera, {
      fov: settings.mode === "orbit" ? 35 : 70,
      near: 0.05,
      far: 100 * sphereOf(truth).radius,
    });
    const mount = { camera: this.camera, canvas: this.canvas, redraw: this.redraw, signal: this.rigging.signal };
    if (settings.mode === "orbit") this.rig = new Orbit(mount, truth);
    else if (settings.mode === "ride" && mission) this.rig = new Ride(mount, truth, mission, this.journey);
    else this.rig = new Flight(mount, truth, settings.mission);
    this.redraw();
  }

  /** Brings the cut, the markers and the sun into line with the settings. */
  private arrange(): void {
    if (!this.shown) return;
    const { truth, settings } = this.shown;
    const outside = settings.mode === "orbit";
    const cutting = outside && this.cutHeight < truth.bounds.max[2];

    this.cut.constant = this.cutHeight;
    for (const object of this.scene.getObjectsByProperty("name", FROM_OUTSIDE)) object.visible = outside;
    for (const object of this.scene.getObjectsByProperty("name", CAP)) object.visible = cutting;
    this.scene.getObjectByName(WAYS)?.children.forEach((way, mission) => {
      way.visible = outside || mission === settings.mission;
    });
    for (const layer of ["surface", "roughness", "cloud"] as const) {
      this.objects.get(layer)?.traverse((part) => {
        if ("material" in part)
          Object.assign(part.material as object, { clippingPlanes: cutting ? [this.cut] : [], clipShadows: true });
      });
    }

    const { center, radius } = sphereOf(truth);
    this.sun.target.position.copy(center);
    this.sun.position.copy(center).addScaledVector(truth.graph ? HIGH_SUN : LOW_SUN, radius);
    this.sun.intensity = truth.graph ? 2 : 4.6;
    this.sun.shadow.normalBias = radius / 500;
    this.sun.shadow.intensity = outside ? 0.8 : 0.55;
    Object.assign(this.sun.shadow.camera, {
      left: -radius,
      right: radius,
      top: radius,
      bottom: -radius,
      near: 0,
      far: 2 * radius,
    });
    this.sun.shadow.camera.updateProjectionMatrix();
    this.renderer.shadowMap.needsUpdate = true;
    this.redraw();
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.canvas;
    if (!clientWidth || !clientHeight) return;
    this.renderer.setDrawingBufferSize(clientWidth, clientHeight, Math.min(devicePixelRatio, 2));
    this.camera.aspect = clientWidth / clientHeight;
    this.redraw();
  }

  private readonly redraw = (): void => {
    this.frame ||= requestAnimationFrame((time) => this.draw(time));
  };

  private draw(time: number): void {
    const seconds = this.lastTime === undefined ? 1 / 60 : Math.min((time - this.lastTime) / 1000, LONGEST_STEP);
    const moving = this.rig?.advance(seconds);

    this.frame = 0;
    this.lastTime = moving ? time : undefined;
    if (moving) this.redraw();
    if (!this.shown) return this.renderer.clear();

    const { truth, settings } = this.shown;
    const inside = settings.mode !== "orbit";
    const rocky = isUnderground(truth) && this.objects.has("surface");
    const haze = rocky ? this.rock.dress(settings.look, this.camera.position, inside) : BACKDROP;
    this.scene.background = !inside ? BACKDROP : isUnderground(truth) ? haze : SKY;
    this.camera.updateProjectionMatrix();
    this.renderer.render(this.scene, this.camera);
  }

  dispose(): void {
    this.turn++;
    this.loading.abort();
    this.rigging.abort();
    this.watcher.disconnect();
    cancelAnimationFrame(this.frame);
    this.place([], true);
    this.rock.dispose();
    this.renderer.dispose();
    // A browser allows a page only a few contexts, and does not hurry to collect them.
    this.renderer.forceContextLoss();
  }
}
