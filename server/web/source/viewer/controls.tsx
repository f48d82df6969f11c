/** The panels that float over the canvas. */
import { ChevronDown, ChevronUp, Layers, Pause, Play } from "lucide-preact";
import type { VNode } from "preact";

import type { GroundTruth, World } from "../api/types";
import type { Query } from "../common/router";
import { Choice, IconButton, Slider, Toggle } from "../common/widgets";
import type { Journey } from "./journey";
import { isUnderground, type Layer, LAYERS, layersOf, LOOKS, type Settings } from "./settings";

const SPEEDS = [1, 3, 6, 12, 25]; // metres a second

interface PanelProps {
  world: World;
  settings: Settings;
  onChange: (changes: Query) => void;
}

export function LayerPanel({ world, settings, onChange, open }: PanelProps & { open: boolean }): VNode {
  function toggle(layer: Layer, shown: boolean): void {
    const others = settings.layers.filter((name) => name !== layer);
    onChange({ layers: (shown ? [...others, layer] : others).join(",") || "none" });
  }

  return (
    <details class="floating layers" open={open}>
      <summary>
        <Layers /> Layers
      </summary>
      {layersOf(world).map((layer) => (
        <Toggle key={layer} checked={settings.layers.includes(layer)} onChange={(shown) => toggle(layer, shown)}>
          {LAYERS[layer].label}
          <Swatch name={layer} />
        </Toggle>
      ))}
      {settings.layers.includes("roughness") && (
        <p class="row legend">
          <Swatch name="low" /> low <Swatch name="semi" /> semi <Swatch name="high" /> high
        </p>
      )}
      {isUnderground(world.truth) && (
        <Choice label="Material" options={LOOKS} value={settings.look} onChange={(look) => onChange({ look })} />
      )}
    </details>
  );
}

function Swatch({ name }: { name: string }): VNode {
  return <span class="swatch" style={{ background: `var(--layer-${name})` }} />;
}

export function MissionPicker({ world, settings, onChange }: PanelProps): VNode | null {
  const { missions } = world.truth;
  if (missions.length < 2) return null;
  return (
    <select
      aria-label="Mission"
      value={settings.mission}
      onChange={(event) => onChange({ mission: event.currentTarget.value })}
    >
      {missions.map(({ route }, index) => (
        <option key={index} value={index} disabled={!route}>
          Mission {index}
          {route ? "" : ": no safe way"}
        </option>
      ))}
    </select>
  );
}

export function RideControls({ journey }: { journey: Journey }): VNode {
  const { distance, length, speed, playing } = journey;
  return (
    <>
      <IconButton
        icon={playing.value ? Pause : Play}
        label={playing.value ? "Pause" : "Play"}
        shortcut="Space"
        onClick={() => journey.toggle()}
      />
      <Slider
        label="Distance along the route"
        min={0}
        max={Math.ceil(length.value)}
        step={0.5}
        value={distance.value}
        onChange={(metres) => (distance.value = Math.min(metres, length.value))}
      />
      <span class="reading">
        {distance.value.toFixed(0)} / {length.value.toFixed(0)} m
      </span>
      <select
        aria-label="Speed"
        value={speed.value}
        onChange={(event) => (speed.value = Number(event.currentTarget.value))}
      >
        {SPEEDS.map((option) => (
          <option key={option} value={option}>
            {option} m/s
          </option>
        ))}
      </select>
    </>
  );
}

/** For screens without keys. With keys, the canvas does the same, so Tab passes these by. */
export function FlightControls({ hold }: { hold: (code: string, down: boolean) => void }): VNode {
  const pedals = [
    ["KeyW", "Forward", ChevronUp],
    ["KeyS", "Back", ChevronDown],
  ] as const;
  return (
    <>
      {pedals.map(([code, label, Icon]) => (
        <button
          key={code}
          type="button"
          class="pedal"
          tabIndex={-1}
          onPointerDown={() => hold(code, true)}
          onPointerUp={() => hold(code, false)}
          onPointerLeave={() => hold(code, false)}
          onMouseDown={(event) => event.preventDefault()}
          onContextMenu={(event) => event.preventDefault()}
        >
          <Icon /> {label}
        </button>
      ))}
    </>
  );
}

interface CutProps {
  truth: GroundTruth;
  height: number;
  onChange: (height: number) => void;
}

export function CutControl({ truth, height, onChange }: CutProps): VNode {
  const [low, high] = [Math.floor(truth.bounds.min[2] * 10) / 10, Math.ceil(truth.bounds.max[2] * 10) / 10];
  return (
    <>
      Cutaway
      <Slider
        label="Cutaway height"
        min={low}
        max={high}
        step={0.1}
        value={Math.min(height, high)}
        onChange={(metres) => onChange(metres < high ? metres : Infinity)}
      />
      <span class="reading">{height < high ? `${height.toFixed(1)} m` : "off"}</span>
    </>
  );
}
