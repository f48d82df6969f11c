/** Every request goes through here. URLs are relative, so that a proxy may put the service under a path. */
import { signal } from "@preact/signals";

import { forget, recall, remember } from "../common/storage";
import type { GroundTruth, Problem, World, WorldSummary } from "./types";

export const token = signal(recall("token", "session") ?? recall("token"));

/** The server has refused the token, or the lack of one. */
export const refused = signal(false);

export class ApiError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof ApiError) return error.problem;
  return { status: 0, detail: error instanceof Error ? error.message : String(error) };
}

export function setToken(secret: string | undefined, lasting = false): void {
  forget("token", "session");
  forget("token");
  if (secret) remember("token", secret, lasting ? "lasting" : "session");
  token.value = secret;
}

/** A proxy's error page is no problem document. */
async function readProblem(response: Response): Promise<Problem> {
  if (response.headers.get("Content-Type") === "application/problem+json") return (await response.json()) as Problem;
  return { status: response.status, detail: `the server answered with status ${response.status}; try again later` };
}

export async function request(path: string, options: RequestInit = {}): Promise<Response> {
  const headers = new Headers(options.headers);
  if (token.peek() && !headers.has("Authorization")) headers.set("Authorization", `Bearer ${token.peek()}`);

  const response = await fetch(path, { ...options, headers }).catch((error: unknown) => {
    if (options.signal?.aborted) throw error;
    throw new ApiError({ status: 0, detail: "the server cannot be reached; check that it is running, then try again" });
  });
  if (response.status === 401) refused.value = true;
  if (!response.ok) throw new ApiError(await readProblem(response));
  return response;
}

export async function requestJson<Reply>(path: string, options?: RequestInit): Promise<Reply> {
  return (await (await request(path, options)).json()) as Reply;
}

export function worldPath(id: string): string {
  return `v1/worlds/${encodeURIComponent(id)}`;
}

export function filePath(id: string, name: string): string {
  return `${worldPath(id)}/files/${name}`;
}

export async function fetchWorld(id: string, signal: AbortSignal): Promise<World> {
  const summary = await requestJson<WorldSummary>(worldPath(id), { signal });
  return { summary, truth: await requestJson<GroundTruth>(filePath(id, "world.json"), { signal }) };
}
