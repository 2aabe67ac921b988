// A tab's work, kept in this browser until it is cleared. Each tab locks a desk of its own, so no
// tab and no bookmark ever writes over the work of another.
import { heldFiles, holdAgain } from "./files.js";
import { mapView } from "./map.js";
import { readDesks, readFiles, removeDesk, writeDesk } from "./storage.js";

const LOCK_WAIT = 1500; // ms, for the page that this one replaces to let go
const SLIGHT_DESKS = 5; // those with no more than an address holds; older ones are dropped
const byId = (id) => document.getElementById(id);
let own = null; // its id, once the page is ready to be saved
let [letGo, gone] = [() => {}, null]; // of the lock that it holds
let [others, trouble, writes] = [[], "", 0];

const request = (id, options) =>
  new Promise((resolve) => {
    const hold = (got) => (got ? new Promise((release) => resolve((letGo = release))) : resolve(false));
    gone = navigator.locks.request(id, options, hold).catch(() => resolve(false));
  });

const lock = async (id) =>
  (await request(id, { ifAvailable: true })) || request(id, { signal: AbortSignal.timeout(LOCK_WAIT) });

const ifFree = (id, act) => navigator.locks.request(id, { ifAvailable: true }, (free) => free && act());

export const showAddress = (address) => history.replaceState({ desk: own }, "", address);

function optionsOf(address) {
  const options = new URL(address, location).searchParams;
  options.delete("lang");
  return options.toString();
}

// After a reload, this tab's; for an address with options, only one that has those; else the last.
function wantedAmong(desks) {
  if (history.state?.desk) return desks.find((desk) => desk.id === history.state.desk);
  const options = optionsOf(location.href);
  const fitting = desks.filter((desk) => !options || optionsOf(desk.address) === options);
  return fitting.find((desk) => desk.hasWork) ?? fitting[0];
}

function show() {
  byId("not-kept").hidden = !trouble;
  for (const part of byId("not-kept").children) part.hidden = part.id !== trouble;
  byId("to-others").hidden = byId("others").hidden = !others.length;
  byId("origin").textContent = location.host;
  const lines = others.map((desk) => {
    const line = byId("other").content.firstElementChild.cloneNode(true);
    const time = new Date(desk.time).toLocaleString(document.documentElement.lang, { dateStyle: "medium", timeStyle: "short" });
    line.dataset.desk = desk.id;
    line.querySelector("div").textContent = [time, ...desk.names].join(" · ");
    for (const part of line.querySelectorAll("p, button")) part.hidden = part.matches("p") !== desk.isOpen;
    return line;
  });
  byId("others").querySelector("ul").replaceChildren(...lines);
}

async function listOthers() {
  const [desks, { held }] = await Promise.all([readDesks(), navigator.locks.query()]);
  const isOpen = (desk) => held.some(({ name }) => name === desk.id);
  const found = desks.filter((d) => d.hasWork && d.id !== own).map((d) => ({ ...d, isOpen: isOpen(d) }));
  if (JSON.stringify(found) === JSON.stringify(others)) return;
  others = found;
  show();
}

// `isRedrawn` if the page has been drawn anew, without what this module shows in it.
export async function keep(isRedrawn) {
  if (isRedrawn) show();
  if (!own) return;
  const fields = [...document.forms].flatMap((form) => [...new FormData(form)]);
  const values = new Map([...fields, ["_view", mapView()]]);
  const { choices, contents } = heldFiles(values);
  const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.value ?? e.textContent);
  const desk = {
    id: own,
    time: Date.now(),
    address: location.pathname + location.search,
    language: document.documentElement.lang,
    fields: [...fields, ["_view", values.get("_view")]],
    choices,
    names: texts("#field-_title, #field-_client, #field-comune, #works b").filter(Boolean).slice(0, 5),
    hasWork: contents.size > 0 || texts("#works b, #chapter [type=text], [data-work]").some(Boolean),
  };
  const [turn, before] = [(writes += 1), trouble];
  document.documentElement.dataset.kept = false;
  const isKept = await writeDesk(desk, contents).then(() => true, () => false);
  if (turn !== writes) return;
  document.documentElement.dataset.kept = isKept;
  trouble = isKept ? trouble.replace("refused", "") : "refused";
  if (trouble !== before) show();
}

function goTo(id, address) {
  own = null;
  history.replaceState({ desk: id }, "", address);
  location.reload();
}

async function press({ target }) {
  const { desk: order, confirm: question } = target.closest("button")?.dataset ?? {};
  if (!order || (question && !confirm(question))) return;
  const other = others.find((desk) => desk.id === target.closest("li")?.dataset.desk);
  if (order === "open") return goTo(other.id, other.address);
  if (other) return ifFree(other.id, () => removeDesk(other.id)).then(listOthers);
  const [id, language] = [own, new URLSearchParams(location.search).get("lang")];
  own = null;
  await removeDesk(id).catch(() => {}); // a browser that keeps nothing
  goTo(crypto.randomUUID(), language ? `/?lang=${language}` : "/");
}

// `draw` shows the page for a desk's fields. Until then nothing is saved.
export async function openDesk(draw) {
  const root = document.documentElement;
  let id = null;
  root.classList.add("is-opening");
  try {
    const desks = await readDesks();
    const desk = wantedAmong(desks);
    for (const old of desks.filter((d) => !d.hasWork && d !== desk).slice(SLIGHT_DESKS)) {
      ifFree(old.id, () => removeDesk(old.id));
    }
    if (desk && (await lock(desk.id))) {
      trouble = "unopened";
      // Read again: the page that held the lock may have written since.
      const { fields, choices, language } = (await readDesks()).find((d) => d.id === desk.id);
      root.lang = new URLSearchParams(location.search).get("lang") ?? language;
      await holdAgain(choices, await readFiles(desk.id));
      await draw(fields);
      [id, trouble] = [desk.id, ""];
    }
  } catch {
    trouble ||= "refused";
  }
  if (!id) {
    letGo();
    await gone;
    lock((id = crypto.randomUUID()));
  }
  own = id;
  showAddress(location.href);
  show();
  root.classList.remove("is-opening");
  document.addEventListener("click", press);
  addEventListener("pagehide", () => letGo());
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload()); // it has no lock
  addEventListener("hashchange", () => showAddress(location.href));
  addEventListener("focus", () => listOthers().catch(() => {}));
  await listOthers().catch(() => {});
}
