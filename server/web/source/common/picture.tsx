import { ImageOff } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";

import { filePath, request, token } from "../api/client";
import { useLoad } from "./hooks";

/** A world's plan. An <img> cannot send a token, so with one the picture is fetched first. */
export function Picture({ world, alt }: { world: string; alt: string }): VNode | null {
  const path = filePath(world, "preview.png");
  const [broken, setBroken] = useState<string>();
  const { value: address, problem } = useLoad(
    async (signal) => (token.value ? URL.createObjectURL(await (await request(path, { signal })).blob()) : path),
    [path],
  );

  useEffect(() => () => address && URL.revokeObjectURL(address), [address]);
  if (problem || broken === path) return <ImageOff class="no-picture" role="img" aria-label="The picture is gone" />;
  if (!address) return null;
  return (
    <img class="picture" src={address} alt={alt} loading="lazy" decoding="async" onError={() => setBroken(path)} />
  );
}
