// Moving and zooming the map. geoseis draws it.
const map = () => document.getElementById("map");
const settings = () => JSON.parse(map().dataset.settings);
const box = () => mapView().split(" ").map(Number);
const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOMS = { "+": 0.5, "=": 0.5, "-": 2 };
let redraw, drag, followed, wasPicked;

export const mapView = () => map().getAttribute("viewBox");

function setView(view) {
  map().setAttribute("viewBox", view.join(" "));
  clearTimeout(redraw);
  redraw = setTimeout(async () => {
    const asked = mapView();
    const detail = await (await fetch(`/map?view=${encodeURIComponent(asked)}`)).text();
    if (asked === mapView()) document.getElementById("towns").innerHTML = detail;
  }, 120);
}

function centre() {
  const [x, y, width, height] = box();
  return { x: x + width / 2, y: y + height / 2 };
}

function zoom(factor, around = centre()) {
  const [x, y, width, height] = box();
  const k = Math.min(Math.max(width * factor, settings().narrowest), settings().widest) / width;
  setView([around.x + (x - around.x) * k, around.y + (y - around.y) * k, width * k, height * k]);
}

function move(across, down) {
  const [x, y, width, height] = box();
  setView([x + across, y + down, width, height]);
}

const pointOf = (event) =>
  new DOMPoint(event.clientX, event.clientY).matrixTransform(map().getScreenCTM().inverse());

// The map goes to a site that was typed, and stays put for one that was picked on it.
export function followSite(mayMove) {
  const view = map().querySelector("[data-view]")?.dataset.view;
  if (view && view !== followed && mayMove && !wasPicked) setView(view.split(" ").map(Number));
  [followed, wasPicked] = [view, false];
}

export function watchMap(onPick) {
  const pick = ({ x, y }) => {
    const { north, west, perLat, perLon } = settings();
    wasPicked = true;
    onPick(`${(north - y / perLat).toFixed(5)}, ${(west + x / perLon).toFixed(5)}`);
  };
  const on = (type, handle) =>
    document.addEventListener(type, (event) => event.target.closest?.("#map") && handle(event), {
      passive: false,
    });
  followSite(false);
  on("pointerdown", (event) => {
    if (event.button) return;
    drag = { from: pointOf(event), x: event.clientX, y: event.clientY, hasMoved: false };
    map().setPointerCapture(event.pointerId);
  });
  on("pointermove", (event) => {
    if (!drag) return;
    drag.hasMoved ||= Math.hypot(event.clientX - drag.x, event.clientY - drag.y) > 5;
    if (drag.hasMoved) move(drag.from.x - pointOf(event).x, drag.from.y - pointOf(event).y);
  });
  on("pointerup", () => {
    if (drag && !drag.hasMoved) pick(drag.from);
    drag = null;
  });
  on("pointercancel", () => (drag = null));
  on("wheel", (event) => {
    event.preventDefault();
    zoom(event.deltaY < 0 ? 0.8 : 1.25, pointOf(event));
  });
  on("keydown", (event) => {
    if (event.key in MOVES) move(...MOVES[event.key].map((step) => (step * box()[2]) / 8));
    else if (event.key in ZOOMS) zoom(ZOOMS[event.key]);
    else if (event.key === "Enter") pick(centre());
    else return;
    event.preventDefault();
  });
  document.addEventListener("click", ({ target }) => target.dataset.zoom && zoom(+target.dataset.zoom));
}
