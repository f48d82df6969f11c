/** A form for any schema. Fields that hold other fields fold away, and open when something in them is wrong. */
import { Plus, X } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";

import type { Json, JsonObject } from "../api/types";
import { labelOf } from "../common/format";
import { isObject, isWithin, pointerTo, withMembers } from "../common/json";
import { IconButton, Prose, Toggle } from "../common/widgets";
import { Faults, Leaf } from "./leaf";
import type { FieldProps } from "./props";
import { blankOf, mainForm, mayBeFalse, membersOf, shapeOf } from "./schema";

const MOST_ITEMS = 200; // of a list that get fields; a drawing may have thousands

function unlessEmpty(value: Json[] | JsonObject): Json | undefined {
  return Object.keys(value).length ? value : undefined;
}

function memberOf(value: Json | undefined, name: string | number): Json | undefined {
  return typeof value === "object" && value !== null ? (value as JsonObject)[name] : undefined;
}

/** The fields of an object, but for those that the page shows elsewhere. */
export function Members({ omit = [], ...props }: Omit<FieldProps, "label"> & { omit?: string[] }): VNode {
  const members = membersOf(props.value, props.schema);
  const fields = Object.entries(mainForm(props.schema).properties ?? {}).filter(([name]) => !omit.includes(name));
  return (
    <>
      {fields.map(([name, schema]) => (
        <Field
          key={name}
          label={labelOf(name)}
          pointer={pointerTo(props.pointer, name)}
          schema={schema}
          value={members[name]}
          resolved={memberOf(props.resolved, name)}
          faults={props.faults}
          onChange={(value, source) => props.onChange(unlessEmpty(withMembers(members, { [name]: value })), source)}
        />
      ))}
    </>
  );
}

function Group(props: FieldProps): VNode {
  return (
    <>
      {mayBeFalse(props.schema) && (
        <Toggle checked={props.value !== false} onChange={(wanted) => props.onChange(wanted ? undefined : false)}>
          With {props.label.toLowerCase()}
        </Toggle>
      )}
      {props.value !== false && <Members {...props} />}
    </>
  );
}

function Item({ onRemove, ...props }: FieldProps & { onRemove: () => void }): VNode {
  return (
    <div class="item">
      <Field {...props} />
      <IconButton icon={X} label={`Remove ${props.pointer.slice(1).replaceAll("/", " ")}`} onClick={onRemove} />
    </div>
  );
}

function List({ label, pointer, schema, value, faults, onChange }: FieldProps): VNode {
  const items = Array.isArray(value) ? value : value ? [value] : [];
  const item = schema.items ?? {};
  const emptied = shapeOf(item) === "group" ? {} : null;
  return (
    <>
      {items.slice(0, MOST_ITEMS).map((member, index) => (
        <Item
          key={index}
          label={String(index)}
          pointer={pointerTo(pointer, index)}
          schema={{ ...item, description: undefined }}
          value={member}
          faults={faults}
          onChange={(changed, source) => onChange(items.with(index, changed ?? emptied), source)}
          onRemove={() => onChange(unlessEmpty(items.toSpliced(index, 1)))}
        />
      ))}
      {items.length > MOST_ITEMS && <p class="help">The JSON tab has the other {items.length - MOST_ITEMS}.</p>}
      <button type="button" aria-label={`Add to ${label}`} onClick={() => onChange([...items, blankOf(item)])}>
        <Plus /> Add
      </button>
    </>
  );
}

function NameMap({ label, pointer, schema, value, faults, onChange }: FieldProps): VNode {
  const members = isObject(value) ? value : {};
  const item = schema.additionalProperties || {};
  const [name, setName] = useState("");
  const taken = Object.hasOwn(members, name);

  function add(event: Event): void {
    event.preventDefault();
    onChange(withMembers(members, { [name]: blankOf(item) }));
    setName("");
  }

  return (
    <>
      {Object.entries(members).map(([key, member]) => (
        <Item
          key={key}
          label={key}
          pointer={pointerTo(pointer, key)}
          schema={{ ...item, description: undefined }}
          value={member}
          faults={faults}
          onChange={(changed, source) => onChange(withMembers(members, { [key]: changed ?? "" }), source)}
          onRemove={() => onChange(unlessEmpty(withMembers(members, { [key]: undefined })))}
        />
      ))}
      <form class="row" onSubmit={add}>
        <input
          class="code new-name"
          aria-label={`New name in ${label}`}
          placeholder="Name"
          value={name}
          onInput={(event) => setName(event.currentTarget.value.trim())}
        />
        <button disabled={!name || taken} aria-label={`Add to ${label}`}>
          <Plus /> Add
        </button>
        {taken && <span class="fault">It is there already.</span>}
      </form>
    </>
  );
}

function Fold({ children, ...props }: FieldProps & { children: ComponentChildren }): VNode {
  const { label, pointer, schema, value, resolved, faults, onChange } = props;
  const group = shapeOf(schema) === "group";
  const faulty = faults.some((fault) => isWithin(fault.pointer, pointer));
  const count = typeof value === "object" && value !== null ? Object.keys(value).length : 0;
  const [open, setOpen] = useState(faulty);

  useEffect(() => setOpen((already) => already || faulty), [faulty]);
  return (
    <details
      class={faulty ? "fold faulty" : "fold"}
      data-pointer={pointer}
      open={open}
      onToggle={(event) => setOpen(event.currentTarget.open)}
    >
      <summary>
        {label}
        {value === false ? (
          <span class="badge">off</span>
        ) : (
          count > 0 && <span class="badge">{group ? `${count} set` : count}</span>
        )}
      </summary>
      {open && (
        <div class="fold-body">
          {schema.description && (
            <p class="help">
              <Prose text={schema.description} />
            </p>
          )}
          <Faults faults={faults.filter((fault) => fault.pointer === pointer)} />
          {!group && value === undefined && resolved !== undefined && (
            <button type="button" onClick={() => onChange(resolved)}>
              Edit the {label.toLowerCase()} of this preview
            </button>
          )}
          {children}
        </div>
      )}
    </details>
  );
}

const CONTAINERS: Partial<Record<string, (props: FieldProps) => VNode>> = { group: Group, list: List, map: NameMap };

export function Field(props: FieldProps): VNode {
  const Container = CONTAINERS[shapeOf(props.schema)];
  if (!Container) return <Leaf {...props} />;
  return (
    <Fold {...props}>
      <Container {...props} />
    </Fold>
  );
}
