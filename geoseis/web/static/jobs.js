// A request while it waits and runs: its progress, and its end. Hanging up stops it on the server.
const TICK = 250; // ms; a quicker answer shows nothing, and is not worth hanging up on
const SILENT_TICKS = 6; // before an answer gives way to the bar, if its successor tells no progress
const running = new Set();

const copyOfTemplate = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);

export class Job {
  #controller = new AbortController();
  #panel = copyOfTemplate("busy");
  #timer = setInterval(() => this.#tick(), TICK);
  #ticks = 0;
  #share = 0;
  #isPolling = false;
  #again;
  #onSlow;
  id = crypto.randomUUID();
  signal = this.#controller.signal;
  isWanted = true;
  stopped = new Promise((resolve) => this.signal.addEventListener("abort", () => resolve()));

  // It shows in the element `place`, which the page may draw anew meanwhile. Only with `again`,
  // which starts it anew, can it be stopped. `onSlow` clears the place of an answer for the bar.
  constructor(place, { again, onSlow }) {
    [this.place, this.#again, this.#onSlow] = [place, again, onSlow];
    const button = this.#panel.querySelector("button");
    button.hidden = !again;
    button.addEventListener("click", () => this.stop());
    running.add(this);
    if (onSlow && !this.#element.childElementCount) this.show();
  }

  get #element() {
    return document.getElementById(this.place);
  }

  stop() {
    if (!this.#again) return;
    const wasWanted = this.isWanted;
    this.isWanted = false;
    this.#controller.abort();
    this.end();
    if (wasWanted) this.#sayStopped();
  }

  supersede() {
    this.isWanted = false;
    this.#panel.remove();
    if (this.#ticks) this.stop();
  }

  end() {
    running.delete(this);
    clearInterval(this.#timer);
    this.#panel.remove();
  }

  #sayStopped() {
    const notice = copyOfTemplate("stopped");
    const button = notice.querySelector("button");
    button.addEventListener("click", () => this.#again());
    this.#element?.replaceChildren(notice);
    this.#element?.setAttribute("aria-busy", false);
    if (document.activeElement === document.body) button.focus({ preventScroll: true });
  }

  // Stop must not wait for a poll, which a browser holds back while six requests are open.
  #tick() {
    this.#ticks += 1;
    if (!this.isWanted) return this.stop();
    if (this.#share || this.#ticks > SILENT_TICKS || !this.#onSlow) this.show();
    if (!this.#isPolling) this.#poll();
  }

  async #poll() {
    this.#isPolling = true;
    const asked = fetch(`/progress?job=${this.id}`).then((response) => response.json());
    const { share } = await asked.catch(() => ({}));
    this.#isPolling = false;
    if (!(share && this.isWanted && running.has(this))) return;
    this.#share = this.#panel.querySelector("progress").value = share;
    this.#panel.querySelector(".share").textContent = `${Math.min(Math.floor(100 * share), 99)}%`;
    this.show();
  }

  show() {
    if (this.#panel.isConnected || !this.#element) return;
    this.#onSlow?.();
    this.#element.prepend(this.#panel);
    if (!this.#onSlow && this.#ticks === 1) this.#panel.scrollIntoView({ block: "nearest" });
  }
}

// A browser may keep a page that was left, with its requests.
addEventListener("pagehide", () => running.forEach((job) => job.stop()));
