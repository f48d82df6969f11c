/** Numbers, times and names as text for people. */

const ordinary = new Intl.NumberFormat("en", { maximumFractionDigits: 1 });
const small = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const relative = new Intl.RelativeTimeFormat("en", { style: "short" });

export function formatNumber(value: number): string {
  return (Math.abs(value) < 10 ? small : ordinary).format(value);
}

export function formatLength(metres: number): string {
  return metres < 1000 ? `${Math.round(metres)} m` : `${ordinary.format(metres / 1000)} km`;
}

export function formatCount(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatAge(time: string): string {
  const minutes = (Date.now() - Date.parse(time)) / 60_000;
  if (minutes < 1) return "just now";
  if (minutes < 60) return relative.format(-Math.floor(minutes), "minute");
  if (minutes < 24 * 60) return relative.format(-Math.floor(minutes / 60), "hour");
  return relative.format(-Math.floor(minutes / (24 * 60)), "day");
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "dead_ends" as "Dead ends". */
export function labelOf(name: string): string {
  return capitalised(name.replace(/[_-]/g, " "));
}

/** The server writes clauses. */
export function sentence(clause: string): string {
  return capitalised(clause) + (/[.?!]$/.test(clause) ? "" : ".");
}
