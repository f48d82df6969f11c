/** A world in 3D, with its controls. three.js is behind the one dynamic import below, so other pages do without it. */
import { Focus, Maximize2 } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useId, useMemo, useRef, useState } from "preact/hooks";

import type { World } from "../api/types";
import { useLoad } from "../common/hooks";
import { complain } from "../common/notices";
import { Picture } from "../common/picture";
import type { Query } from "../common/router";
import { Choice, Failure, IconButton, Spinner } from "../common/widgets";
import { CutControl, FlightControls, LayerPanel, MissionPicker, RideControls } from "./controls";
import { Journey } from "./journey";
import { type Mode, MODES, readSettings } from "./settings";
import type { Stage } from "./stage";

const HINTS: Record<Mode, string> = {
  orbit: "Drag or arrows turn · with Shift they move · wheel or + − zoom",
  fly: "W A S D move · Q E sink and rise · drag or arrows look · Shift hurries",
  ride: "Space pauses",
};

const MOST_TRIANGLES = 4_000_000; // about 100 MB of glTF
const MOST_SAMPLES = 2049; // a side
const BELOW_LINTELS = 2; // metres: where a building is cut at first, so that its doors and furniture show

interface ViewerProps {
  world: World;
  settings: Query;
  onChange: (changes: Query) => void;
}

function Scene({ world, settings: query, onChange }: ViewerProps): VNode {
  const { truth } = world;
  const settings = readSettings(query, world);
  const [frame, canvas, stage] = [useRef<HTMLElement>(null), useRef<HTMLCanvasElement>(null), useRef<Stage>(null)];
  const journey = useMemo(() => new Journey(), []);
  const roomy = useMemo(() => matchMedia("(min-width: 900px)").matches, []);
  const [cut, setCut] = useState(truth.kind === "indoor" ? BELOW_LINTELS : Infinity);
  const hint = useId();
  const wanted = `${truth.id} ${JSON.stringify(settings)}`;

  const {
    value: drawn,
    problem,
    reload,
  } = useLoad(
    async (signal) => {
      const { Stage } = await import("./stage");
      if (signal.aborted || !canvas.current) return undefined;
      stage.current ??= new Stage(canvas.current, journey);
      stage.current.cutAt(cut);
      await stage.current.show(truth, settings);
      return wanted;
    },
    [wanted],
  );

  useEffect(() => stage.current?.cutAt(cut), [cut]);
  useEffect(() => () => stage.current?.dispose(), []);

  function switchFullScreen(): void {
    (document.fullscreenElement ? document.exitFullscreen() : frame.current?.requestFullscreen())?.catch(complain);
  }

  /** After a click, the keys should steer at once. After an arrow key, the next arrow should still pick a mode. */
  function steerAfterClick(event: MouseEvent): void {
    if (event.detail) setTimeout(() => canvas.current?.focus());
  }

  const busy = drawn !== wanted && !problem;
  const panel = { world, settings, onChange };
  return (
    <section ref={frame} class="viewer dark" aria-label="3D view" aria-busy={busy}>
      <canvas
        ref={canvas}
        tabIndex={0}
        role="application"
        aria-label={`The ${truth.kind} in 3D`}
        aria-describedby={hint}
      />
      {!drawn && (
        <div class="stand-in">
          <Picture world={truth.id} alt={`Plan of the ${truth.kind}`} />
        </div>
      )}
      <div class="corner top-left">
        <div class="floating row" onClick={steerAfterClick}>
          <Choice label="Camera" options={MODES} value={settings.mode} onChange={(mode) => onChange({ mode })} />
          <IconButton icon={Focus} label="Reset the view" onClick={() => stage.current?.resetView()} />
          {document.fullscreenEnabled && <IconButton icon={Maximize2} label="Full screen" onClick={switchFullScreen} />}
          {busy && <Spinner />}
        </div>
      </div>
      <div class="corner top-right">
        <LayerPanel {...panel} open={roomy} />
      </div>
      <div class="corner bottom">
        {problem && <Failure problem={problem} retry={reload} />}
        <div class="floating row">
          {settings.mode === "orbit" && <CutControl truth={truth} height={cut} onChange={setCut} />}
          {settings.mode === "fly" && <FlightControls hold={(code, down) => stage.current?.hold(code, down)} />}
          {settings.mode === "ride" && <RideControls journey={journey} />}
          {settings.mode !== "orbit" && <MissionPicker {...panel} />}
        </div>
        <p id={hint} class="hint">
          {HINTS[settings.mode]}
        </p>
      </div>
    </section>
  );
}

/** A link should not make a tab download, and try to hold, a gigabyte. A terrain's mesh is not known until it is made. */
function isHeavy({ summary, truth }: World): boolean {
  return Number(summary.metrics.triangles) > MOST_TRIANGLES || Number(truth.heightmap?.samples) > MOST_SAMPLES;
}

export function Viewer(props: ViewerProps): VNode {
  const { truth } = props.world;
  const [wanted, setWanted] = useState<string>();

  if (wanted === truth.id || !isHeavy(props.world)) return <Scene {...props} />;
  return (
    <section class="viewer dark" aria-label="3D view">
      <Picture world={truth.id} alt={`Plan of the ${truth.kind}`} />
      <div class="corner bottom">
        <div class="floating row">
          This world is large, and may be slow to show.
          <button type="button" onClick={() => setWanted(truth.id)}>
            Show it in 3D
          </button>
        </div>
      </div>
    </section>
  );
}
