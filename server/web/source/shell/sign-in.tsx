import { KeyRound } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { problemOf, refused, setToken, token } from "../api/client";
import { loadKinds } from "../api/kinds";
import { sentence } from "../common/format";
import { useTitle } from "../common/hooks";
import { Toggle } from "../common/widgets";

const UNKNOWN = "This server does not know that token. Paste the secret alone, without the name before it.";

export function SignIn(): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [lasting, setLasting] = useState(false);
  const [error, setError] = useState(token.peek() ? "Your token is no longer accepted. Ask for a new one." : "");

  useTitle("Sign in");
  useEffect(() => input.current?.focus(), []);

  async function signIn(): Promise<void> {
    const secret = input.current?.value.trim() ?? "";
    if (!/^[!-~]+$/.test(secret)) return setError(UNKNOWN); // a header could not carry it
    try {
      await loadKinds({ headers: { Authorization: `Bearer ${secret}` } });
      setToken(secret, lasting);
      refused.value = false;
    } catch (failure) {
      const problem = problemOf(failure);
      setError(problem.status === 401 ? UNKNOWN : sentence(problem.detail));
    }
  }

  // The input has no name, so that even a form that did get submitted would put nothing into a URL.
  return (
    <div class="page centred">
      <form
        class="sign-in"
        onSubmit={(event) => {
          event.preventDefault();
          void signIn();
        }}
      >
        <KeyRound />
        <h1>Sign in</h1>
        <p class="muted">This server needs a token. Whoever runs it can give you one.</p>
        <label class="stacked">
          Token
          <input ref={input} type="password" autocomplete="off" required aria-invalid={Boolean(error)} />
        </label>
        {error && (
          <p class="fault" role="alert">
            {error}
          </p>
        )}
        <Toggle checked={lasting} onChange={setLasting}>
          Stay signed in on this device
        </Toggle>
        <button class="primary">Sign in</button>
      </form>
    </div>
  );
}
