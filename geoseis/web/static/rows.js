// Rows of fields: adding, moving, removing and pasting them, and what geoseis says of each.
const CONTROLS = "input, select, textarea";
let count = 0;

function added(rows) {
  const line = rows.querySelector("template").content.firstElementChild.cloneNode(true);
  const id = (line.querySelector(".said").id = `said-${(count += 1)}`);
  for (const control of line.querySelectorAll(CONTROLS)) control.setAttribute("aria-describedby", id);
  return rows.querySelector(".lines").appendChild(line);
}

const tell = (rows) => rows.dispatchEvent(new Event("input", { bubbles: true }));

function move(button) {
  const [rows, line] = [button.closest(".rows"), button.closest(".line")];
  const way = button.dataset.move;
  // Its neighbour moves, so that the button keeps the focus.
  if (way === "up" && line.previousElementSibling) line.after(line.previousElementSibling);
  else if (way === "down" && line.nextElementSibling) line.before(line.nextElementSibling);
  else if (way === "in") added(rows).querySelector(CONTROLS).focus();
  else if (way === "out") {
    line.remove();
    rows.querySelector("[data-move=in]").focus({ preventScroll: true });
  } else return;
  tell(rows);
}

// Cells of a spreadsheet fill the fields to the right, and the rows below.
function paste(event) {
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  const rows = event.target.closest(".rows");
  if (!(rows?.querySelector("template") && event.target.matches("input") && /[\t\n]/.test(text))) return;
  event.preventDefault();
  const inputsOf = (line) => [...line.querySelectorAll("label:not([hidden]) > input")];
  let line = event.target.closest(".line");
  const first = inputsOf(line).indexOf(event.target);
  for (const [at, row] of text.split(/\r?\n/).entries()) {
    if (at) line = line.nextElementSibling ?? added(rows);
    const [inputs, cells] = [inputsOf(line).slice(first), row.split("\t")];
    // Cells with no field stay in sight in the last one, where they are refused.
    if (cells.length > inputs.length) cells.push(cells.splice(inputs.length - 1).join(" | "));
    for (const [column, cell] of cells.entries()) inputs[column].value = cell;
  }
  tell(rows);
}

export function showAtRows(refusals, remarks) {
  for (const lines of document.querySelectorAll(".lines")) {
    for (const [at, line] of [...lines.children].entries()) {
      const said = [];
      for (const control of line.querySelectorAll(CONTROLS)) {
        const spot = `${control.name}#${at}`;
        control.setAttribute("aria-invalid", Boolean(refusals[spot] && control.value));
        for (const [kind, textContent] of [["refusal", refusals[spot]], ["remark", remarks[spot]]]) {
          const className = control.value ? `${kind} given` : kind;
          if (textContent) said.push(Object.assign(document.createElement("p"), { textContent, className }));
        }
      }
      line.querySelector(".said").replaceChildren(...said);
    }
  }
}

// A link to a refusal leads to a field by its id, or to one of a row by its name and position.
function goTo(spot) {
  const [name, at] = spot.split("#");
  const field = at ? document.getElementsByName(name)[at] : document.getElementById(`field-${name}`);
  field?.scrollIntoView({ block: "center" });
  field?.focus({ preventScroll: true });
}

export function watchRows() {
  document.addEventListener("paste", paste);
  document.addEventListener("click", (event) => {
    const { move: way, spot } = event.target.dataset;
    if (way) move(event.target);
    if (!spot) return;
    event.preventDefault();
    goTo(spot);
  });
  document.addEventListener("input", ({ target }) => {
    for (const label of target.closest(".line")?.querySelectorAll("[data-with]") ?? []) {
      if (label.dataset.with === target.name) label.hidden = !label.dataset.words.split(" ").includes(target.value);
    }
  });
}
