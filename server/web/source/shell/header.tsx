import { effect, signal } from "@preact/signals";
import { LogOut, SunMoon } from "lucide-preact";
import type { VNode } from "preact";

import { refused, setToken, token } from "../api/client";
import { link, route } from "../common/router";
import { recall, remember } from "../common/storage";
import { IconButton } from "../common/widgets";

const SECTIONS = [
  ["", "Gallery"],
  ["create", "Create"],
  ["sketch", "Sketch"],
  ["plan", "Floor plan"],
  ["queue", "Queue"],
] as const;

/** Empty follows the system. */
const theme = signal(recall("theme") ?? "");

effect(() => {
  document.documentElement.style.colorScheme = theme.value;
});

function switchTheme(): void {
  const opposite = matchMedia("(prefers-color-scheme: dark)").matches ? "light" : "dark";
  theme.value = theme.value === opposite ? "" : opposite;
  remember("theme", theme.value);
}

function signOut(): void {
  setToken(undefined);
  refused.value = true;
}

export function Header(): VNode {
  const current = route.value.path[0] ?? "";
  return (
    <header class="masthead">
      <a class="brand" href="#/">
        <img src={document.querySelector<HTMLLinkElement>("link[rel=icon]")?.href} alt="" />
        Worldwell
      </a>
      {!refused.value && (
        <nav aria-label="Sections">
          {SECTIONS.map(([section, text]) => (
            <a key={section} href={link(section)} aria-current={section === current ? "page" : undefined}>
              {text}
            </a>
          ))}
        </nav>
      )}
      <div class="row">
        <a class="button quiet" href="openapi.json">
          API
        </a>
        <IconButton icon={SunMoon} label="Switch between light and dark" onClick={switchTheme} />
        {token.value && !refused.value && <IconButton icon={LogOut} label="Sign out" onClick={signOut} />}
      </div>
    </header>
  );
}
