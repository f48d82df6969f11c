/** Ways to hand something to the user: the clipboard, and files. */
import { announce, complain } from "./notices";

/** Browsers offer navigator.clipboard only over HTTPS and on localhost, and a lab's server is often neither. */
function copyBySelection(text: string): void {
  const focused = document.activeElement;
  const area = Object.assign(document.createElement("textarea"), { value: text, className: "unseen" });

  document.body.append(area);
  area.select();
  const copied = document.execCommand("copy");
  area.remove();
  if (focused instanceof HTMLElement) focused.focus();
  if (!copied) throw new Error("the browser would not copy; select the text and copy it yourself");
}

export function copyText(text: string, what: string): void {
  Promise.resolve()
    .then(() => navigator.clipboard.writeText(text))
    .catch(() => copyBySelection(text))
    .then(() => announce(`Copied ${what}.`), complain);
}

const SAVING_TIME = 60_000; // milliseconds that the browser gets to start reading a file

export function saveFile(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_TIME);
}
