/** What the three editors share: a stage for the drawing and its previews, and beside it the spec. */
import { signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

import { problemOf } from "../api/client";
import type { Kind, Spec } from "../api/types";
import { isObject, isWithin } from "../common/json";
import { complain } from "../common/notices";
import { Picture } from "../common/picture";
import { amend, go, type Query, route } from "../common/router";
import { Choice, Spinner } from "../common/widgets";
import { Members } from "../form/field";
import { Viewer } from "../viewer/viewer";
import { BASIC_FIELDS, Basics } from "./basics";
import type { Draft } from "./draft";
import { JsonTab } from "./json-tab";
import { editorLink, type Tool, toolFor } from "./links";
import type { Preview } from "./preview";
import { readSpec } from "./read-spec";
import { Status } from "./status";
import { Toolbar } from "./toolbar";

type View = "drawing" | "plan" | "cloud" | "mesh";
type Tab = "tools" | "fields" | "json";

export interface Drawing {
  name: string;
  canvas: VNode;
  tools: VNode;
  /** Selects what a fault's pointer names, if that is part of the drawing. */
  reveal: (pointer: string) => boolean;
}

interface WorkbenchProps {
  title: string;
  kind: Kind;
  draft: Draft;
  preview: Preview;
  hint?: string;
  drawing?: Drawing;
  /** Goes under the title. */
  children?: ComponentChildren;
  /** Goes under the fields. */
  reference?: ComponentChildren;
}

/** These outlast a change of kind, which pasting a spec can cause. */
const tabs = signal<Partial<Record<Tool, Tab>>>({});

/** A link's spec becomes an edit like any other, so Undo brings back the draft that it replaced. */
function useLinkedSpec(draft: Draft): void {
  const { spec: text } = route.value.query;

  useLayoutEffect(() => {
    if (!text) return;
    amend({ spec: undefined });
    try {
      const spec = readSpec(text);
      if (spec.kind === draft.kind) draft.load(spec);
      else go(editorLink(spec));
    } catch (error) {
      complain(`the link is damaged; ask for it again. Of its spec: ${problemOf(error).detail}`);
    }
  }, [text]);
}

function focusField(pointer: string): void {
  const fields = [...document.querySelectorAll<HTMLElement>(".side [data-pointer]")];
  const nearest = fields.findLast((field) => field.checkVisibility() && isWithin(pointer, field.dataset.pointer ?? ""));
  nearest?.querySelector<HTMLElement>("summary, input:not([type]), select")?.focus();
}

function Rendition({ view, preview, hint }: { view: View; preview: Preview; hint?: string }): VNode {
  const { world, state } = preview;
  const [settings, setSettings] = useState<Query>({});
  const layers = settings[view] ?? (view === "cloud" ? "cloud,axis" : undefined);

  if (!world || state === "idle") {
    return (
      <div class="rendition dark">
        <p class="muted">{state === "busy" ? <Spinner /> : (hint ?? "There is no preview until the spec is right.")}</p>
      </div>
    );
  }
  return (
    <div class={`rendition dark ${state}`}>
      {view === "plan" ? (
        <Picture world={world.summary.id} alt={`Plan of the ${world.summary.kind}`} />
      ) : (
        <Viewer
          world={world}
          settings={{ ...settings, layers }}
          onChange={(changes) => setSettings({ ...settings, ...changes, [view]: changes.layers ?? layers })}
        />
      )}
    </div>
  );
}

export function Workbench({ title, kind, draft, preview, hint, drawing, children, reference }: WorkbenchProps): VNode {
  const [view, setView] = useState<View>(drawing ? "drawing" : "plan");
  const tab = tabs.value[draft.tool] ?? (drawing ? "tools" : "fields");
  const setTab = (chosen: Tab): void => void (tabs.value = { ...tabs.value, [draft.tool]: chosen });
  const views: [View, string][] = [
    ...(drawing ? [["drawing", drawing.name] as [View, string]] : []),
    ["plan", "Plan"],
    ...(kind.files.some(({ name }) => name === "cloud.ply") ? [["cloud", "Cloud"] as [View, string]] : []),
    ["mesh", "Mesh"],
  ];

  function load(spec: Spec, gesture?: string): void {
    if (spec.kind === kind.name) draft.load(spec, gesture);
    else go(editorLink(spec, drawing ? toolFor(spec) : "create"));
  }

  function reveal(pointer: string): void {
    const known = Object.hasOwn(kind.schema.properties ?? {}, pointer.split("/")[1] ?? "");
    const drawn = drawing?.reveal(pointer);
    setTab(drawn ? "tools" : known ? "fields" : "json");
    if (drawn) setView("drawing");
    else requestAnimationFrame(() => focusField(pointer));
  }

  useLinkedSpec(draft);
  return (
    <div class="split editor" onFocusOut={() => draft.endGesture()}>
      <div class="stage">
        <div class="stage-bar">
          <Choice label="View" options={views} value={view} onChange={setView} />
          <Toolbar draft={draft} kind={kind} load={load} />
        </div>
        <div class="stage-body" hidden={view !== "drawing"}>
          {drawing?.canvas}
        </div>
        {view !== "drawing" && <Rendition view={view} preview={preview} hint={hint} />}
      </div>
      <div class="side">
        <div class="side-head">
          <h1>{title}</h1>
          {children}
          <Basics draft={draft} kind={kind} faults={preview.faults} />
        </div>
        <Choice<Tab>
          look="tabs"
          label="Panel"
          options={[...(drawing ? [["tools", "Tools"] as const] : []), ["fields", "Fields"], ["json", "JSON"]]}
          value={tab}
          onChange={setTab}
        />
        {tab === "tools" && (
          <div class="side-body" tabIndex={0}>
            {drawing?.tools}
          </div>
        )}
        {tab === "fields" && (
          <div class="side-body form">
            <Members
              pointer=""
              schema={kind.schema}
              omit={BASIC_FIELDS}
              value={draft.spec}
              resolved={preview.world?.truth.resolved}
              faults={preview.faults}
              onChange={(spec, source) => isObject(spec) && draft.replace(spec, source)}
            />
            {reference}
          </div>
        )}
        <div class="side-body json" hidden={tab !== "json"}>
          <JsonTab draft={draft} load={load} />
        </div>
        <Status preview={preview} hint={hint} reveal={reveal} />
      </div>
    </div>
  );
}
