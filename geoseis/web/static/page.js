// What the controls do. The script computes nothing: it sends fields, and shows what comes back.
import { keep, openDesk } from "./desk.js";
import { copyOf, hold, sizeOf } from "./files.js";
import { watchMap } from "./map.js";
import { all, byId, say, words } from "./replies.js";
import { watchRows } from "./rows.js";
import { act, answer, editorState, noteEdit, redraw, restore } from "./requests.js";

const OUTCOMES = {
  add: "added",
  replace: "added",
  download: "installed",
  import: "installed",
  load: "loaded",
  "save-file": "loaded",
  export: "exported",
};
let [lastDrop, lastLoad] = [null, null];

const mayReplaceEditor = () => editorState()?.value !== "unsaved" || confirm(words().unsaved);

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
  const main = files.find((file) => /\.(toml|shp|mod)$/i.test(file.name)) ?? files[0];
  if (!main) return;
  if (fills) {
    hold(byId(fills).name, files);
    byId(fills).value = "many" in input.dataset ? files.map((f) => f.name).join("; ") : main.name;
    return answer();
  }
  const request = [action, place, { subject: main.name, files, reads }];
  if (place === "dropped") lastDrop = request;
  if (place === "loaded") {
    if (!mayReplaceEditor()) return;
    lastLoad = request[2];
    input.closest(".row").scrollIntoView({ block: "nearest" });
  }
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

watchRows();

document.addEventListener("input", ({ target }) => {
  if (target.type === "file") return;
  noteEdit();
  if (target.name === "work") {
    byId("own").replaceChildren(); // β of a wall is not β of a diaphragm wall
    const name = byId("field-_name"); // nor is a listed work's name that of the next
    if (all(".works b").some((listed) => listed.textContent === name.value.trim())) name.value = "";
    redraw();
  } else if (target.closest("#editor")) {
    editorState().value = "unsaved";
    for (const old of all("#loaded > :not(ul)")) old.remove(); // what the reader noted still holds
    answer({ keepsList: true });
  } else if (target.form?.id === "calculation") {
    answer();
    if (target.name === "comune") suggest(target).catch(() => {});
  }
  keep();
});

document.addEventListener("change", ({ target }) => {
  if (target.type === "file") take(target, [...target.files]);
  else if (target.closest("#reading") && lastDrop) act(...lastDrop);
});

document.addEventListener("click", (event) => {
  const control = event.target.closest("button, #language");
  if (control?.dataset.fillsEditor && !mayReplaceEditor()) return;
  if (control?.id === "search") answer({ search: true, keepsList: true });
  else if (control?.dataset.choice) act("load", "loaded", { ...lastLoad, choice: control.dataset.choice });
  else if (control?.dataset.action) act(control.dataset.action, placeOf(control), { ...control.dataset });
  else if (control?.dataset.html) copy(control);
  else if (control?.id === "language") {
    event.preventDefault();
    document.documentElement.lang = control.lang;
    redraw();
  }
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.target.dataset.action) act(event.target.dataset.action, placeOf(event.target));
});

// What is pasted into no field goes to an editor's first, while that is empty.
document.addEventListener("paste", ({ target, clipboardData }) => {
  const first = document.querySelector("#editor textarea");
  if (!first || first.value || target.closest?.("input, textarea")) return;
  first.value = clipboardData.getData("text/plain");
  first.dispatchEvent(new Event("input", { bubbles: true }));
});

// A file dropped anywhere else would take the place of the page.
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  const own = event.target.closest(".drop, .button, .file")?.querySelector("[type=file]");
  const input = own ?? (event.target.closest("#what, #outlook") && byId("file-load"));
  if (input) take(input, [...event.dataTransfer.files]);
});

watchMap((coordinates) => {
  byId("by-coord").checked = true;
  byId("field-coord").value = coordinates;
  byId("field-crs").value = ""; // the map is in WGS84
  answer();
});
document.documentElement.classList.add("has-script");
openDesk(restore);
