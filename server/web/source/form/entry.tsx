import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

import type { Json } from "../api/types";

export function textOf(value: Json | undefined): string {
  if (value === undefined || value === null) return "";
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** What is not a number stays as it was typed, for the server to say what is wrong with it. */
export function readNumber(text: string): number | string | undefined {
  if (!text.trim()) return undefined;
  return Number.isFinite(Number(text)) && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : text;
}

interface EntryProps {
  text: string;
  onText: (text: string) => void;
  id?: string;
  class?: string;
  placeholder?: string;
  "aria-label"?: string;
  "aria-invalid"?: boolean;
  "aria-describedby"?: string;
}

/** A text box that leaves alone what is being typed: "1." must not turn into "1" before its decimals come. */
export function Entry({ text, onText, ...attributes }: EntryProps): VNode {
  const [typed, setTyped] = useState<string>();
  const typing = useRef(false);

  // A change that no keystroke here caused, such as a link's spec, does replace it.
  useLayoutEffect(() => {
    if (!typing.current) setTyped(undefined);
  }, [text]);
  useLayoutEffect(() => {
    typing.current = false;
  });

  return (
    <input
      {...attributes}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      value={typed ?? text}
      onInput={({ currentTarget }) => {
        typing.current = true;
        setTyped(currentTarget.value);
        onText(currentTarget.value);
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}

interface NumberEntryProps {
  label: string;
  value: number;
  /** Hears only of numbers, so that a drawing never holds anything else. */
  onChange: (value: number) => void;
}

export function NumberEntry({ label, value, onChange }: NumberEntryProps): VNode {
  const [wrong, setWrong] = useState(false);

  function read(text: string): void {
    const number = readNumber(text);
    setWrong(typeof number !== "number");
    if (typeof number === "number") onChange(number);
  }

  return (
    <label class="stacked" onFocusOut={() => setWrong(false)}>
      {label}
      <Entry text={String(value)} onText={read} aria-invalid={wrong} />
    </label>
  );
}
