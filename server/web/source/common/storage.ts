/** The browser's storage may be switched off or full. Then things last only as long as the page. */

type Span = "lasting" | "session";

function attempt<Result>(span: Span, use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(span === "lasting" ? localStorage : sessionStorage);
  } catch {
    return undefined;
  }
}

export function recall(name: string, span: Span = "lasting"): string | undefined {
  return attempt(span, (storage) => storage.getItem(`worldwell.${name}`)) ?? undefined;
}

export function remember(name: string, value: string, span: Span = "lasting"): void {
  attempt(span, (storage) => storage.setItem(`worldwell.${name}`, value));
}

export function forget(name: string, span: Span = "lasting"): void {
  attempt(span, (storage) => storage.removeItem(`worldwell.${name}`));
}
