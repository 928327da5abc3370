// A Stepper walks through a run. The server replays the program from its start
// and returns a batch of frames, so going back costs no more than going on.

import { fromBase64 } from "./bytes.js";
import { Channel } from "./channel.js";
import { $, count, number } from "./dom.js";
import { MemoryView } from "./memory.js";

const rates = [1, 3, 10, 30, 100, 1000, 10_000, 100_000]; // steps a second
const framesPerSecond = 50;
const batchSize = 256;

export class Stepper {
  #channel = new Channel("trace");
  #view = new MemoryView($("#memory"));
  #onFault;
  #subject = null; // {pane, request}
  #batch = null; // the server's last reply
  #wanted = 0; // the step to show; quick clicks add to it while a reply is awaited
  #ended = false;
  #playing = null; // a token for the one loop that may go on

  constructor(onFault) {
    this.#onFault = onFault;
    $("#step").addEventListener("click", () => this.#nudge(1));
    $("#back").addEventListener("click", () => this.#nudge(-1));
    $("#play").addEventListener("click", () => (this.#playing ? this.pause() : this.#play()));
    $("#reset").addEventListener("click", () => this.#reset());
    $("#speed").addEventListener("input", () => this.#showRate());
    this.#showRate();
  }

  // Makes a pane's program the one to step through.
  load(pane, request) {
    this.#stop();
    this.#subject = { pane, request };
    this.#showControls();
    this.#showStart();
  }

  // Leaves nothing to step through. Without a reason the memory stays in view,
  // so that it does not flicker as one types.
  unload(reason) {
    this.#stop();
    this.#subject = null;
    this.#showControls();
    if (reason) this.#view.clear(reason);
  }

  pause() {
    this.#playing = null;
    this.#showControls();
  }

  #stop() {
    this.#channel.cancel();
    this.#subject?.pane.editor.setCurrent(null);
    if (this.#batch) this.#subject.pane.showOutput(null);
    if (this.#ended) this.#onFault(this.#subject.pane, null);
    this.#playing = null;
    this.#batch = null;
    this.#wanted = 0;
    this.#ended = false;
    $("#progress").textContent = "";
  }

  #reset() {
    if (this.#subject) this.load(this.#subject.pane, this.#subject.request);
  }

  async #showStart() {
    const reply = await this.#channel.ask({ ...this.#subject.request, frames: 1 });
    if (reply?.frames) this.#view.showStart(reply.frames[0].memory);
    else if (reply) this.#view.clear(reply.error.text);
  }

  #nudge(by) {
    this.pause();
    this.#go(by, 1);
  }

  async #play() {
    if (this.#ended) this.#stop();
    const token = (this.#playing = Symbol());
    this.#showControls();
    while (this.#playing === token) {
      const stride = Math.ceil(this.#rate / framesPerSecond);
      const tick = new Promise((resolve) => setTimeout(resolve, (1000 * stride) / this.#rate));
      await Promise.all([tick, this.#go(stride, stride)]);
    }
  }

  async #go(by, stride) {
    if (!this.#subject) return;
    this.#wanted = Math.max(0, this.#wanted + by);
    this.#channel.cancel();
    if (!this.#frame()) {
      const from = by < 0 ? Math.max(0, this.#wanted - batchSize / 2) : this.#wanted;
      const reply = await this.#channel.ask({ ...this.#subject.request, from, stride, frames: batchSize });
      if (!reply) return;
      if (!reply.frames) return this.#fail(reply.error);
      this.#batch = { ...reply, output: fromBase64(reply.output) };
    }
    this.#show(this.#frame());
  }

  #frame() {
    if (!this.#batch) return undefined;
    const { frames, ended } = this.#batch;
    if (ended && this.#wanted >= frames.at(-1).step) return frames.at(-1);
    return frames.find(({ step }) => step === this.#wanted);
  }

  #show(frame) {
    const { pane } = this.#subject;
    const { frames, output, ended } = this.#batch;
    const wasEnded = this.#ended;
    this.#wanted = frame.step;
    this.#ended = ended && frame === frames.at(-1);
    const error = this.#ended ? this.#batch.error : null;
    if (this.#ended) this.#playing = null;
    if (this.#ended || wasEnded) this.#onFault(pane, error);
    pane.editor.setCurrent(this.#ended ? null : frame);
    pane.showOutput(output.subarray(0, frame.printed), { error, more: !this.#ended });
    this.#view.show(frame.memory);
    $("#progress").textContent = this.#ended
      ? `${error ? "Stopped" : "Ended"} after ${count(frame.step, "step")}`
      : `Step ${number(frame.step)}`;
    this.#showControls();
  }

  #fail(error) {
    this.#stop();
    this.#showControls();
    this.#subject.pane.showOutput(null, { error });
  }

  get #rate() {
    return rates[$("#speed").value];
  }

  #showRate() {
    $("#rate").textContent = $("#speed").ariaValueText = `${count(this.#rate, "step")}/s`;
  }

  // The buttons stay enabled at either end of a run, to keep the keyboard's focus.
  #showControls() {
    for (const button of document.querySelectorAll("#machine button")) button.disabled = !this.#subject;
    const [label, icon] = this.#playing ? ["Pause", "#i-pause"] : ["Play", "#i-play"];
    if ($("#play span").textContent === label) return;
    $("#play span").textContent = label;
    $("#play use").setAttribute("href", icon);
  }
}
