/** The two fields that most people ever touch. */
import { Dices } from "lucide-preact";
import type { VNode } from "preact";

import type { Fault, Kind } from "../api/types";
import { Slider } from "../common/widgets";
import { Entry, readNumber, textOf } from "../form/entry";
import { Faults } from "../form/leaf";
import { type Draft, randomSeed } from "./draft";

export const BASIC_FIELDS = ["kind", "difficulty", "seed"];

export function Basics({ draft, kind, faults }: { draft: Draft; kind: Kind; faults: Fault[] }): VNode {
  const { minimum = 0, maximum = 10, default: usual } = kind.schema.properties?.difficulty ?? {};

  function box(name: string, placeholder: string): VNode {
    const own = faults.filter(({ pointer }) => pointer === `/${name}`);
    return (
      <>
        <Entry
          id={name}
          text={textOf(draft.spec[name])}
          placeholder={placeholder}
          aria-invalid={own.length > 0}
          aria-describedby={`${name}-notes`}
          onText={(text) => draft.change({ [name]: readNumber(text) }, name)}
        />
        <div id={`${name}-notes`} class="notes">
          <Faults faults={own} />
        </div>
      </>
    );
  }

  return (
    <>
      <div class="basic" data-pointer="/difficulty">
        <label for="difficulty">Difficulty</label>
        <Slider
          label="Difficulty slider"
          min={minimum}
          max={maximum}
          step={0.5}
          value={Number(draft.spec.difficulty ?? usual)}
          onChange={(difficulty) => draft.change({ difficulty }, "difficulty")}
        />
        {box("difficulty", textOf(usual))}
      </div>
      <div class="basic" data-pointer="/seed">
        <label for="seed">Seed</label>
        {box("seed", "random")}
        <button
          type="button"
          aria-label="Draw another seed"
          title="Draw another seed"
          onClick={() => draft.change({ seed: randomSeed() })}
        >
          <Dices />
        </button>
      </div>
    </>
  );
}
