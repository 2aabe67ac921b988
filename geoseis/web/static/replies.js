// Showing what comes back.
import { keep, showAddress } from "./desk.js";
import { copyOf, forgetChoices, hold } from "./files.js";
import { followSite } from "./map.js";
import { showAtRows } from "./rows.js";

export const byId = (id) => document.getElementById(id);
export const all = (selector) => [...document.querySelectorAll(selector)];
export const words = () => byId("top").dataset;

function replace(parts) {
  const [focused, opened] = [document.activeElement.id, all("details[open]").map((d) => d.id)];
  for (const [id, html] of parts) if (byId(id)) byId(id).innerHTML = html;
  for (const id of opened) byId(id)?.setAttribute("open", "");
  if (document.activeElement.id !== focused) byId(focused)?.focus({ preventScroll: true });
}

export function showRefusals(refusals, remarks = {}) {
  showAtRows(refusals, remarks);
  for (const field of all("#calculation [aria-describedby^=refusal]")) {
    const refusal = refusals[field.name] ?? "";
    byId(`refusal-${field.name}`).textContent = refusal;
    field.setAttribute("aria-invalid", Boolean(refusal && field.value));
    if (refusal) field.closest("details")?.setAttribute("open", "");
  }
}

const bytesOf = (base64) => Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));

export const filesIn = ({ files = [] }) =>
  Promise.all(files.map(async ([field, name, base64]) => [field, await copyOf(name, bytesOf(base64))]));

function save([name, base64], type) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytesOf(base64)], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

export function say(id, text, kind) {
  const line = Object.assign(document.createElement("p"), { textContent: text, className: kind });
  byId(id)?.replaceChildren(line);
}

export function show(reply, action) {
  if (action === "open" && reply.address) forgetChoices();
  for (const [field, file] of reply.files ?? []) hold(field, [file]);
  replace(reply.parts);
  if (reply.address) {
    showRefusals(reply.refusals, reply.remarks);
    showAddress(reply.address);
    followSite(action === "answer");
    byId("spoken").textContent = byId("result").querySelector(".answer, ul")?.textContent ?? "";
  }
  if (reply.download) save(reply.download, reply.download_type);
  keep(reply.parts.some(([id]) => id === "body"));
}
