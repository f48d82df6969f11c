/** A field that fits on one row: its label, its boxes, its help, and what the server finds wrong with it. */
import type { VNode } from "preact";
import { useId } from "preact/hooks";

import type { Fault, Json } from "../api/types";
import { sentence } from "../common/format";
import { isWithin } from "../common/json";
import { Prose, Slider } from "../common/widgets";
import { Entry, readNumber, textOf } from "./entry";
import type { FieldProps } from "./props";
import { mainForm, shapeOf } from "./schema";

const SLIDER_SPAN = 2; // a real number with bounds this close is a share, and gets a slider

interface Wiring {
  id: string;
  "aria-invalid": boolean;
  "aria-describedby": string;
}

type InputProps = FieldProps & { wiring: Wiring; fallback: Json | undefined };

function Select({ schema, value, fallback, wiring, onChange }: InputProps): VNode {
  const options = mainForm(schema).enum ?? ["true", "false"];
  const current = textOf(value).toLowerCase();
  const read = (text: string): Json | undefined => (!text ? undefined : mainForm(schema).enum ? text : text === "true");
  return (
    <select {...wiring} value={current} onChange={(event) => onChange(read(event.currentTarget.value))}>
      <option value="">{fallback === undefined ? "auto" : `auto (${textOf(fallback)})`}</option>
      {[...new Set([...options, current])].filter(Boolean).map((option) => (
        <option key={option}>{option}</option>
      ))}
    </select>
  );
}

function NumberBox({ label, pointer, schema, value, fallback, wiring, onChange }: InputProps): VNode {
  const { type, minimum = -Infinity, maximum = Infinity } = schema;
  const shown = value ?? fallback;
  return (
    <>
      <Entry
        {...wiring}
        text={textOf(value)}
        placeholder={textOf(fallback) || "auto"}
        onText={(text) => onChange(readNumber(text), pointer)}
      />
      {type === "number" && maximum - minimum <= SLIDER_SPAN && (
        <Slider
          label={`${label} slider`}
          min={minimum}
          max={maximum}
          step={0.01}
          value={typeof shown === "number" ? shown : minimum}
          onChange={(number) => onChange(number, pointer)}
        />
      )}
    </>
  );
}

/** A range is one number or two; a tuple has all of its boxes or none. */
function Boxes({ label, pointer, schema, value, fallback, wiring, onChange }: InputProps): VNode {
  const range = shapeOf(schema) === "range";
  const indices = Array.from({ length: range ? 2 : (schema.minItems ?? 0) }, (_, index) => index);
  const partsOf = (whole: Json | undefined): (Json | undefined)[] => (Array.isArray(whole) ? whole : [whole]);

  function change(index: number, text: string): void {
    const parts = indices.map((other) => (other === index ? readNumber(text) : partsOf(value)[other]) ?? null);
    if (parts.every((part) => part === null)) onChange(undefined, pointer);
    else onChange(range && parts[1] === null ? parts[0] : parts, pointer);
  }

  return (
    <>
      {indices.map((index) => (
        <Entry
          key={index}
          {...wiring}
          id={index ? undefined : wiring.id}
          aria-label={index ? (range ? `${label}, up to` : `${label}, number ${index + 1}`) : undefined}
          text={textOf(partsOf(value)[index])}
          placeholder={
            textOf(partsOf(value === undefined ? fallback : null)[index]) || (range && index ? "up to" : "auto")
          }
          onText={(text) => change(index, text)}
        />
      ))}
    </>
  );
}

function Numbers({ pointer, value, wiring, onChange }: InputProps): VNode {
  const read = (text: string): Json => text.split(/[\s,]+/).flatMap((part) => readNumber(part) ?? []);
  const text = Array.isArray(value) ? value.map(textOf).join(", ") : textOf(value);
  return <Entry {...wiring} text={text} placeholder="0, 1, 2" onText={(typed) => onChange(read(typed), pointer)} />;
}

function Text({ pointer, value, fallback, wiring, onChange }: InputProps): VNode {
  return (
    <Entry
      {...wiring}
      class="code"
      text={textOf(value)}
      placeholder={textOf(fallback)}
      onText={(text) => onChange(text || undefined, pointer)}
    />
  );
}

export function Faults({ faults }: { faults: Fault[] }): VNode {
  return (
    <>
      {faults.map(({ pointer, detail }) => (
        <p key={pointer + detail} class="fault">
          <Prose text={sentence(detail)} />
        </p>
      ))}
    </>
  );
}

const INPUTS: Partial<Record<string, (props: InputProps) => VNode>> = {
  choice: Select,
  boolean: Select,
  number: NumberBox,
  range: Boxes,
  tuple: Boxes,
  numbers: Numbers,
};

export function Leaf(props: FieldProps): VNode {
  const { label, pointer, schema, value } = props;
  const id = useId();
  const shape = shapeOf(schema);
  const Input = INPUTS[shape] ?? Text;
  const faults = props.faults.filter((fault) => isWithin(fault.pointer, pointer));
  const unit = schema["x-unit"]?.replace("degrees", "°");

  return (
    <div class={`field ${shape}${value === undefined ? "" : " given"}`} data-pointer={pointer}>
      <label for={id}>
        {label} {unit && <span class="muted">({unit})</span>}
      </label>
      <div class="boxes">
        <Input
          {...props}
          fallback={schema.default ?? props.resolved}
          wiring={{ id, "aria-invalid": faults.length > 0, "aria-describedby": `${id}-notes` }}
        />
      </div>
      <div id={`${id}-notes`} class="notes">
        <Faults faults={faults} />
        {schema.description && (
          <p class="help">
            <Prose text={schema.description} />
          </p>
        )}
      </div>
    </div>
  );
}
