/** The frame round every page, and which page a link leads to. */
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { refused } from "../api/client";
import { kindNamed, kinds, loadKinds } from "../api/kinds";
import { useLoad, useTitle } from "../common/hooks";
import { Notices } from "../common/notices";
import { route } from "../common/router";
import { Failure } from "../common/widgets";
import { CreatePage } from "../editor/create";
import { GalleryPage } from "../gallery/page";
import { PlanPage } from "../plan/page";
import { QueuePage } from "../queue/page";
import { SKETCHED_KINDS } from "../sketch/model";
import { SketchPage } from "../sketch/page";
import { WorldPage } from "../world/page";
import { Header } from "./header";
import { SignIn } from "./sign-in";

function Nowhere(): VNode {
  useTitle("No such page");
  return (
    <div class="page centred">
      <h1>There is no such page</h1>
      <a href="#/">Go to the gallery</a>
    </div>
  );
}

function Page(): VNode {
  const [section, name] = route.value.path;
  const kind = kindNamed(name ?? (section === "plan" ? "indoor" : "tunnel"));

  if (!section) return <GalleryPage />;
  if (section === "queue") return <QueuePage />;
  if (section === "worlds" && name) return <WorldPage key={name} id={name} />;
  if (section === "create" && kind) return <CreatePage key={kind.name} kind={kind} />;
  if (section === "sketch" && kind && SKETCHED_KINDS.includes(kind.name))
    return <SketchPage key={kind.name} kind={kind} />;
  if (section === "plan" && kind?.name === "indoor") return <PlanPage kind={kind} />;
  return <Nowhere />;
}

export function App(): VNode {
  const { problem, reload } = useLoad((signal) => loadKinds({ signal }), []);
  const main = useRef<HTMLElement>(null);
  const page = route.value.path.join("/");
  const shown = useRef(page);

  // As after a real change of page, the keyboard and a screen reader start at the top of the new one.
  useEffect(() => {
    if (shown.current === page) return;
    shown.current = page;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [page]);

  const ready = kinds.value.length > 0;
  return (
    <>
      <Header />
      <main ref={main} tabIndex={-1}>
        {refused.value ? <SignIn /> : ready ? <Page /> : problem && <Failure problem={problem} retry={reload} />}
      </main>
      <Notices />
    </>
  );
}
