// Sends the fields to geoseis, and shows the parts of the page that come back. It computes nothing.
import { copyOf, filesOf, forgetChoices, hold, keptFor, sizeOf } from "./files.js";
import { followSite, mapView, watchMap } from "./map.js";

const byId = (id) => document.getElementById(id);
const all = (selector) => [...document.querySelectorAll(selector)];
const words = () => byId("top").dataset;

const OUTCOMES = { add: "added", download: "installed", import: "installed" };
const REMEMBERED = "#chapter [name]";
let queue = Promise.resolve();
let isAnswerDue = false;
let lastDrop = null;

// The page as it is now. A dropped file is read with its own, and those of the fields that it `reads`.
function asked({ subject = "", files = [], reads = files.length ? null : "form" }) {
  const fields = new FormData();
  for (const form of document.forms) {
    for (const [name, value] of new FormData(form)) fields.append(name, value);
  }
  fields.set("_view", mapView());
  fields.set("_subject", subject);
  for (const file of files) fields.append("_chosen", file.name);
  for (const file of [...files, ...filesOf(reads ? all(`${reads} [type=text]`) : [])]) {
    fields.append("_uploads", file);
  }
  return fields;
}

// The list as it is when a request's turn comes, since those before it may have changed it.
function withList(fields) {
  const [list, sent] = [document.querySelector("[name=_project]").value, fields.getAll("_uploads")];
  const kept = keptFor(list, sent);
  if (sizeOf([...sent, ...kept]) > words().limit) throw new Error(words().tooLarge);
  fields.set("_project", list);
  for (const file of kept) fields.append("_kept", file, "kept");
  return fields;
}

async function post(action, fields) {
  const address = `/do/${action}?lang=${document.documentElement.lang}`;
  const response = await fetch(address, { method: "POST", body: fields }).catch(() => {
    throw new Error(words().gone);
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function replace(parts) {
  const [focused, opened] = [document.activeElement.id, all("details[open]").map((d) => d.id)];
  for (const [id, html] of parts) byId(id).innerHTML = html;
  for (const id of opened) byId(id)?.setAttribute("open", "");
  if (document.activeElement.id !== focused) byId(focused)?.focus({ preventScroll: true });
}

function showRefusals(refusals) {
  for (const field of all("#calculation [aria-describedby]")) {
    const refusal = refusals[field.name] ?? "";
    byId(`refusal-${field.name}`).textContent = refusal;
    field.setAttribute("aria-invalid", Boolean(refusal && field.value));
    if (refusal) field.closest("details")?.setAttribute("open", "");
  }
}

const bytesOf = (base64) => Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));

function save([name, base64], type) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytesOf(base64)], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function say(id, text, kind) {
  const line = Object.assign(document.createElement("p"), { textContent: text, className: kind });
  byId(id).replaceChildren(line);
}

async function show(reply, action) {
  if (action === "open" && reply.address) forgetChoices();
  for (const [field, name, base64] of reply.files ?? []) {
    hold(field, [await copyOf(name, bytesOf(base64))]);
  }
  replace(reply.parts);
  if (reply.address) {
    showRefusals(reply.refusals);
    history.replaceState(null, "", reply.address);
    followSite(action === "answer");
    byId("spoken").textContent = byId("result").querySelector(".answer, ul")?.textContent ?? "";
  }
  if (reply.download) save(reply.download, reply.download_type);
  remember();
}

// One request at a time, so that an old answer never replaces a newer one.
function act(action, place, about = {}) {
  // What a button was pressed on counts, whatever is typed or chosen while it waits.
  const fields = place === "result" ? null : asked(about);
  if (place !== "result") say(place, words().working, "waiting");
  queue = queue.then(async () => {
    if (action === "answer") isAnswerDue = false;
    try {
      await show(await post(action, withList(fields ?? asked(about))), action);
    } catch (error) {
      say(place, error.message, "refusal");
    }
    byId("result").setAttribute("aria-busy", isAnswerDue);
  });
}

function answer() {
  byId("result").setAttribute("aria-busy", true);
  byId("added").replaceChildren();
  if (!isAnswerDue) act("answer", "result");
  isAnswerDue = true;
}

function placeOf(control) {
  const form = control.closest("form");
  return OUTCOMES[control.dataset.action] ?? form.querySelector(".outcome").id;
}

async function take(input, chosen) {
  const { action, fills, reads } = input.dataset;
  const place = fills ? "result" : placeOf(input);
  input.value = "";
  if (sizeOf(chosen) > words().limit) return say(place, words().tooLarge, "refusal");
  const files = await Promise.all(chosen.map(async (f) => copyOf(f.name, await f.arrayBuffer())));
  const main = files.find((file) => /\.(toml|shp)$/i.test(file.name)) ?? files[0];
  if (!main) return;
  if (fills) {
    hold(byId(fills).name, files);
    byId(fills).value = "many" in input.dataset ? files.map((f) => f.name).join("; ") : main.name;
    return answer();
  }
  const request = [action, place, { subject: main.name, files, reads }];
  if (place === "dropped") lastDrop = request;
  act(...request);
}

async function copy(button) {
  const [html, text] = [button.dataset.html, button.dataset.text];
  const blob = (content, type) => ({ [type]: new Blob([content], { type }) });
  await navigator.clipboard.write([
    new ClipboardItem({ ...blob(html, "text/html"), ...blob(text, "text/plain") }),
  ]);
  button.dataset.label ??= button.textContent;
  button.textContent = button.dataset.done;
  setTimeout(() => (button.textContent = button.dataset.label), 1500);
}

async function suggest(field) {
  const start = field.value;
  const names = await (await fetch(`/comuni?start=${encodeURIComponent(start)}`)).json();
  if (start === field.value) byId("comuni").replaceChildren(...names.map((n) => new Option(n)));
}

// The list of works outlives a reload of this tab, and nothing else.
function remember() {
  sessionStorage.chapter = JSON.stringify(all(REMEMBERED).map((f) => [f.name, f.value]));
}

function recall() {
  const kept = new Map(JSON.parse(sessionStorage.chapter ?? "[]"));
  for (const field of all(REMEMBERED)) field.value = kept.get(field.name) ?? field.value;
  if (kept.get("_project")) answer();
}

document.addEventListener("input", ({ target }) => {
  if (target.type === "file") return;
  if (target.name === "work") {
    byId("own").replaceChildren(); // β of a wall is not β of a diaphragm wall
    byId("result").setAttribute("aria-busy", true);
    act("page", "result");
  } else if (target.closest("#calculation")) {
    answer();
    if (target.name === "comune") suggest(target).catch(() => {});
  }
  remember();
});

document.addEventListener("change", ({ target }) => {
  if (target.type === "file") take(target, [...target.files]);
  else if (target.closest("#reading") && lastDrop) act(...lastDrop);
});

document.addEventListener("click", (event) => {
  const control = event.target.closest("button, #language");
  if (control?.dataset.action) act(control.dataset.action, placeOf(control), { ...control.dataset });
  else if (control?.dataset.html) copy(control);
  else if (control?.id === "language") {
    event.preventDefault();
    document.documentElement.lang = control.lang;
    act("page", "result");
  }
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.target.dataset.action) act(event.target.dataset.action, placeOf(event.target));
});

// A file dropped anywhere else would take the place of the page.
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  const input = event.target.closest(".drop, .button, .file")?.querySelector("[type=file]");
  if (input) take(input, [...event.dataTransfer.files]);
});

watchMap((coordinates) => {
  byId("by-coord").checked = true;
  byId("field-coord").value = coordinates;
  byId("field-crs").value = ""; // the map is in WGS84
  answer();
});
document.documentElement.classList.add("has-script");
recall();
