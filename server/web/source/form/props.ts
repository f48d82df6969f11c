import type { Fault, Json, Schema } from "../api/types";

export interface FieldProps {
  label: string;
  pointer: string;
  schema: Schema;
  value: Json | undefined;
  /** What the server chose for this field in the latest preview. */
  resolved?: Json;
  /** Of the whole spec. */
  faults: Fault[];
  /** `source` is the pointer of the box that is being typed in, so that its keystrokes are undone together. */
  onChange: (value: Json | undefined, source?: string) => void;
}
