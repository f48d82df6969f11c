import { Copy } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";

import { token } from "../api/client";
import type { Spec } from "../api/types";
import { copyText } from "../common/handover";
import { absolute } from "../common/router";
import { asCurl, asPython } from "./snippets";

export function Listing({ title, action, text }: { title: string; action: string; text: string }): VNode {
  return (
    <section class="listing">
      <div class="heading">
        <h2>{title}</h2>
        <button type="button" class="quiet" onClick={() => copyText(text, `the ${title} text`)}>
          <Copy /> {action}
        </button>
      </div>
      <pre tabIndex={0}>{text}</pre>
    </section>
  );
}

export function Code({ spec, files }: { spec: Spec; files: string[] }): VNode {
  const [file, setFile] = useState("mesh.glb");
  const order = { server: absolute("."), spec, file, needsToken: Boolean(token.value) };
  return (
    <>
      <label class="row">
        File to fetch
        <select value={file} onChange={(event) => setFile(event.currentTarget.value)}>
          {files.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </label>
      <Listing title="curl" action="Copy as curl" text={asCurl(order)} />
      <Listing title="Python" action="Copy as Python" text={asPython(order)} />
    </>
  );
}
