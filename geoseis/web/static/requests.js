// What is asked of geoseis, and in what order. No old reply may stand for newer fields, and nothing
// waits for a search that it does not need.
import { filesOf, keptFor, sizeOf } from "./files.js";
import { Job } from "./jobs.js";
import { mapView } from "./map.js";
import { all, byId, filesIn, say, show, showRefusals, words } from "./replies.js";

const READING_THE_LIST = ["chapter", "pack"];
const READING_THE_FORM = ["save-file", "export"];
const FILLING_THE_FORM = ["open", "load", "edit"];
const ADDING = ["add", "replace"];
const latest = new Map(); // of each kind: the job that a newer one supersedes
let answered = Promise.resolve(false); // whether the form's last answer was a result
let queue = Promise.resolve(); // of those that draw the list or the whole page
let [edits, openings, listings, changesDue] = [0, 0, 0, 0];

export const editorState = () => document.querySelector('[name="_edited.state"]');
const listText = () => document.querySelector("[name=_project]").value;

// The page as it is now. A dropped file is read with its own, and those of the fields that it `reads`.
function asked({ subject = "", choice = "", files = [], reads = files.length ? null : "form" }) {
  const fields = new FormData();
  for (const form of document.forms) {
    for (const [name, value] of new FormData(form)) fields.append(name, value);
  }
  fields.set("_view", mapView());
  fields.set("_subject", subject);
  fields.set("_choice", choice);
  fields.set("_project", "");
  fields.set("_postpone", "true");
  for (const file of files) fields.append("_chosen", file.name);
  for (const file of [...files, ...filesOf(reads ? all(`${reads} [type=text]`) : [])]) {
    fields.append("_uploads", file);
  }
  return fields;
}

// The list as it is when a request's turn comes, since those before it may have changed it.
function withList(fields, list = listText()) {
  const sent = fields.getAll("_uploads");
  const kept = keptFor(list, sent);
  if (sizeOf([...sent, ...kept]) > words().limit) throw new Error(words().tooLarge);
  fields.set("_project", list);
  for (const file of kept) fields.append("_kept", file, "kept");
  return fields;
}

async function post(action, fields, { id = "", signal } = {}) {
  const address = `/do/${action}?lang=${document.documentElement.lang}&job=${id}`;
  const response = await fetch(address, { method: "POST", body: fields, signal }).catch(() => {
    throw new Error(words().gone);
  });
  if (!response.ok) throw new Error(await response.text());
  const reply = await response.json();
  return { ...reply, files: await filesIn(reply) };
}

function begin(place, kind, options) {
  latest.get(kind)?.supersede();
  const job = new Job(place, options);
  if (kind) latest.set(kind, job);
  return job;
}

// Shows the reply that `ask` gets, or its failure, if the job is still wanted by then.
async function run(job, action, ask) {
  try {
    const reply = job.isWanted && (await ask());
    if (job.isWanted) showAndFollow(reply, action);
  } catch (error) {
    if (job.isWanted) say(job.place, error.message, "refusal");
  } finally {
    job.end();
  }
}

function showAndFollow(reply, action) {
  const isWholePage = reply.address && action !== "answer";
  if (isWholePage) outdateAnswer();
  if (isWholePage && action === "open") openings += 1;
  show(reply, action);
  if (isWholePage && action === "edit") scrollTo(0, 0);
  if (isWholePage) byId("result").setAttribute("aria-busy", false);
  if (reply.is_postponed) answer();
}

export function noteEdit() {
  edits += 1;
}

function outdateAnswer() {
  noteEdit();
  latest.get("answer")?.supersede();
  answered = answered.then(() => false);
  byId("result").setAttribute("aria-busy", true);
  byId("spoken").replaceChildren();
  // An editor's result goes at once, with its drawing, and comes back only when it is asked for.
  if (byId("sketch") && byId("command")) byId("result").replaceChildren(document.createElement("ul"));
  latest.get("export")?.supersede();
}

function clearAnswer() {
  byId("result").replaceChildren();
  if (!byId("sketch")) showRefusals({});
}

// With an editor in view it only draws and checks, unless a `search` is asked for.
export function answer({ search = false, keepsList = false } = {}) {
  outdateAnswer();
  byId("sketch")?.setAttribute("aria-busy", true);
  if (!byId("added").querySelector(".busy")) byId("added").replaceChildren();
  const job = begin("result", "answer", { again: () => answer({ search }), onSlow: clearAnswer });
  const ask = async (isSearch) => {
    const fields = withList(asked({}), "");
    if (isSearch) fields.set("_search", "true");
    const reply = await post("answer", fields, job);
    return { ...reply, parts: reply.parts.filter(([id]) => id !== "works") };
  };
  answered = answered.then(async () => {
    await run(job, "answer", async () => {
      const reply = await ask(false);
      if (job.isWanted) byId("sketch")?.setAttribute("aria-busy", false);
      if (!(search && job.isWanted) || Object.keys(reply.refusals).length) return reply;
      show(reply, "answer");
      job.show();
      return ask(true);
    });
    if (job.isWanted) byId("result").setAttribute("aria-busy", false);
    if (job.isWanted && search) byId("result").querySelector("[data-spot]")?.click();
    if (job.isWanted && search) byId("sheet").scrollTop = 0;
    return job.isWanted && Boolean(byId("command"));
  });
  if (!keepsList) relist();
}

// The list follows the site at once, however long the form's own answer takes.
function relist() {
  const own = (listings += 1);
  byId("works").setAttribute("aria-busy", true);
  queue = queue.then(async () => {
    try {
      if (own === listings && listText()) show(await post("list", withList(asked({}))), "list");
    } catch {
      for (const figures of all(".works .figures")) figures.remove(); // they are of another site
    }
    byId("works").setAttribute("aria-busy", own !== listings);
  });
}

// The whole page as it is now, and again if it was edited meanwhile.
async function currentPage() {
  for (;;) {
    const before = edits;
    const reply = await post("page", withList(asked({})));
    if (before === edits) return reply;
  }
}

// The page of a desk, from the fields as they were kept.
export async function restore(pairs) {
  const fields = new FormData();
  for (const [name, value] of [...pairs, ["_postpone", "true"]]) fields.append(name, value);
  for (const file of filesOf(pairs.map(([name, value]) => ({ name, value })))) fields.append("_uploads", file);
  showAndFollow(await post("page", withList(fields, fields.get("_project"))), "page");
}

export function redraw() {
  outdateAnswer();
  queue = queue.then(async () => {
    try {
      showAndFollow(await currentPage(), "page");
    } catch (error) {
      say("result", error.message, "refusal");
      byId("result").setAttribute("aria-busy", false);
    }
  });
}

// An editor's content is safe once it is in the list or downloaded, if nothing was typed since.
function markedSaved(reply, action, before) {
  const isSaved = ADDING.includes(action) ? reply.files.length : action === "save-file" && reply.download;
  if (isSaved && before === edits) editorState().value = "saved";
  return reply;
}

// What a button was pressed on counts, whatever is typed or chosen while it waits.
export function act(action, place, about = {}) {
  const [fields, again] = [asked(about), () => act(action, place, about)];
  say(place, words().working, "waiting");
  if (place === "dropped") {
    const job = begin(place, about.files ? place : action, { again });
    run(job, action, () => post(action, withList(fields, ""), job));
  } else if (READING_THE_FORM.includes(action)) {
    const [job, before] = [begin(place, action, { again }), edits];
    run(job, action, async () => markedSaved(await post(action, withList(fields, ""), job), action, before));
  } else if (READING_THE_LIST.includes(action)) {
    const [job, before] = [begin(place, action, { again }), openings];
    const ofThisProject = () => withList(before === openings ? fields : asked(about));
    queue.then(() => run(job, action, () => post(action, ofThisProject(), job)));
  } else {
    change(action, fields, begin(place, null, place === "installed" ? {} : { again }));
  }
}

// The list's buttons go by position, so they are off until it has had every change.
function change(action, fields, job) {
  const [wasAnswered, before] = [answered, edits];
  const ask = async () => {
    if (ADDING.includes(action) && (await Promise.race([wasAnswered, job.stopped]))) {
      fields.set("_answered", "true"); // which spares a second search
    }
    const reply = markedSaved(await post(action, withList(fields), job), action, before);
    if (!reply.address || FILLING_THE_FORM.includes(action) || before === edits) return reply;
    const page = await currentPage();
    return { ...page, parts: [...page.parts, ...reply.parts.slice(1)] };
  };
  changesDue += 1;
  byId("works").inert = true;
  queue = queue.then(async () => {
    await run(job, action, ask);
    changesDue -= 1;
    byId("works").inert = changesDue > 0;
  });
}
