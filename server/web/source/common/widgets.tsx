/** The small controls that every page uses. */
import { CircleAlert, LoaderCircle, type LucideIcon } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

import type { Problem } from "../api/types";
import { sentence } from "./format";

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  shortcut?: string;
  disabled?: boolean;
  onClick: () => void;
}

/** It stays focusable while disabled, so that undoing the last step does not throw the keyboard's focus away. */
export function IconButton({ icon: Icon, label, shortcut, disabled, onClick }: IconButtonProps): VNode {
  return (
    <button
      type="button"
      class="icon"
      aria-label={label}
      aria-disabled={disabled}
      title={shortcut ? `${label} (${shortcut})` : label}
      onClick={disabled ? undefined : onClick}
    >
      <Icon />
    </button>
  );
}

interface ChoiceProps<Value extends string> {
  label: string;
  options: readonly (readonly [value: Value, text: string])[];
  value: Value;
  onChange: (value: Value) => void;
  look?: "segments" | "tabs";
}

/** Radio buttons underneath, which bring their keyboard use with them. */
export function Choice<Value extends string>({ label, options, value, onChange, look }: ChoiceProps<Value>): VNode {
  const name = useId();
  return (
    <div class={look ?? "segments"} role="radiogroup" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {text}
        </label>
      ))}
    </div>
  );
}

interface ToggleProps {
  checked: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
  children: ComponentChildren;
}

export function Toggle({ checked, disabled, onChange, children }: ToggleProps): VNode {
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {children}
    </label>
  );
}

interface SliderProps {
  label: string;
  min: number;
  max: number;
  step: number;
  value: number;
  onChange: (value: number) => void;
}

export function Slider({ label, onChange, ...range }: SliderProps): VNode {
  return (
    <input
      type="range"
      aria-label={label}
      {...range}
      onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
    />
  );
}

export function Spinner(): VNode {
  return <LoaderCircle class="spinner" />;
}

/** The server puts names of fields between backticks. */
export function Prose({ text }: { text: string }): VNode {
  return <>{text.split("`").map((part, index) => (index % 2 ? <code>{part}</code> : part))}</>;
}

export function Failure({ problem, retry }: { problem: Problem; retry?: () => void }): VNode {
  return (
    <div class="failure" role="alert">
      <CircleAlert />
      <p>
        <Prose text={sentence(problem.detail)} />
      </p>
      {retry && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}

export function Keys({ keys }: { keys: [key: string, effect: string][] }): VNode {
  return (
    <dl class="keys">
      {keys.map(([key, effect]) => (
        <div key={key}>
          <dt>{key}</dt>
          <dd>{effect}</dd>
        </div>
      ))}
    </dl>
  );
}
