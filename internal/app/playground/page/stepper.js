// A Stepper walks through a run. The server replays the program from its start
// and returns a batch of frames, so going back costs no more than going on.

import { fromBase64 } from "./bytes.js";
import { Channel } from "./channel.js";
import { $, count, number } from "./dom.js";
import { MemoryView } from "./memory.js";

const rates = [1, 3, 10, 30, 100, 1000, 10_000, 100_000]; // steps a second
const framesPerSecond = 50;
const batchSize = 256;
const lastStep = Number.MAX_SAFE_INTEGER;
const restTime = 120; // after this many ms at one step, more of the tape is fetched

// A Stepper dispatches "start" when it takes over the outputs, which Run also writes.
export class Stepper extends EventTarget {
  #channel = new Channel("trace");
  #tapeChannel = new Channel("trace");
  #view = new MemoryView($("#memory"));
  #workspace;
  #subject = null; // {pane, request}
  #batch = null; // the server's last reply
  #wanted = 0; // the step to show; quick clicks add to it while a reply is awaited
  #ended = false;
  #started = false; // whether the outputs belong to the stepper
  #playing = null; // identifies the one loop of #play that may go on

  constructor(workspace) {
    super();
    this.#workspace = workspace;
    $("#continue").addEventListener("click", () => this.#continue());
    $("#step").addEventListener("click", () => this.#stepBy(1));
    $("#back").addEventListener("click", () => this.#stepBy(-1));
    $("#play").addEventListener("click", () => (this.#playing ? this.pause() : this.#play()));
    $("#reset").addEventListener("click", () => this.reset());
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

  get started() {
    return this.#started;
  }

  // A batch may run past a breakpoint that was set after it was fetched.
  dropBatch() {
    this.#batch = null;
  }

  reset() {
    if (this.#subject) this.load(this.#subject.pane, this.#subject.request);
  }

  // Shows the memory that Run has left, and leaves its outputs alone.
  async showEnd() {
    if (!this.#subject) return;
    const reply = await this.#channel.ask({ ...this.#subject.request, from: lastStep, frames: 1 });
    if (!reply?.frames) return;
    const [{ step, memory }] = reply.frames;
    this.#wanted = step;
    this.#ended = true;
    this.#view.show(memory);
    $("#progress").textContent = reply.limited ? `Memory after the first ${count(step, "step")}` : ending(step, reply.error);
  }

  // Drops the run, and all that it shows but the memory.
  #stop() {
    this.#channel.cancel();
    this.#tapeChannel.cancel();
    if (this.#started) {
      const { pane } = this.#subject;
      this.#markCurrent(null);
      pane.showOutput(null);
      this.#workspace.showFault(pane, null);
    }
    this.#playing = null;
    this.#batch = null;
    this.#wanted = 0;
    this.#ended = false;
    this.#started = false;
    $("#progress").textContent = "";
  }

  async #showStart() {
    const reply = await this.#channel.ask({ ...this.#subject.request, frames: 1 });
    if (reply?.frames) this.#view.showStart(reply.frames[0].memory);
    else if (reply) this.#view.clear(reply.error.text);
  }

  #stepBy(by) {
    this.pause();
    if (by > 0 && this.#ended && !this.#started) this.#stop(); // after Run
    this.#move(by, 1);
  }

  #continue() {
    this.pause();
    if (this.#ended) this.#stop();
    this.dropBatch();
    $("#progress").textContent = "Running…";
    this.#move(lastStep - this.#wanted, lastStep, this.#stops());
  }

  // Where the server is to pause. A breakpoint in the other pane stands for the code that matches it.
  #stops() {
    const { pane } = this.#subject;
    const { matcher } = this.#workspace;
    const other = matcher.other(pane);
    const matched = other.editor.breakpoints.flatMap((start) => matcher.matches(other, { start, end: start + 1 })[0]?.start ?? []);
    return { breakpoints: [...pane.editor.breakpoints, ...matched], after: this.#started ? this.#wanted : -1 };
  }

  async #play() {
    if (this.#ended) this.#stop();
    this.dropBatch();
    const token = Symbol();
    this.#playing = token;
    this.#showControls();
    while (this.#playing === token) {
      const stride = Math.ceil(this.#rate / framesPerSecond);
      const tick = new Promise((resolve) => setTimeout(resolve, (1000 * stride) / this.#rate));
      await Promise.all([tick, this.#move(stride, stride, this.#stops())]);
    }
  }

  // Moves by a number of steps, which is negative to go back. If it must fetch a
  // batch, its frames are `stride` steps apart. With `stops`, it pauses at breakpoints.
  async #move(by, stride, stops) {
    if (!this.#subject) return;
    if (!this.#started) this.dispatchEvent(new Event("start"));
    this.#started = true;
    // Only single steps add up while a reply is awaited: a breakpoint may cut a longer move short.
    const wanted = Math.max(0, this.#wanted + by);
    if (!stops) this.#wanted = wanted;
    if (!stops && this.#batch?.paused && wanted > this.#batch.frames.at(-1).step) this.dropBatch();
    this.#channel.cancel();
    this.#tapeChannel.cancel();
    if (!this.#frame(wanted)) {
      const from = by < 0 ? Math.max(0, wanted - batchSize / 2) : wanted;
      const reply = await this.#channel.ask({ ...this.#subject.request, ...stops, from, stride, frames: batchSize });
      if (!reply) return;
      if (!reply.frames) return this.#fail(reply.error);
      this.#batch = { ...reply, output: fromBase64(reply.output) };
    }
    this.#show(this.#frame(wanted));
  }

  // Returns the batch's frame for a step, or its last if the run stops before that.
  #frame(wanted) {
    if (!this.#batch) return undefined;
    const { frames, ended, paused } = this.#batch;
    if ((ended || paused) && wanted >= frames.at(-1).step) return frames.at(-1);
    return frames.find(({ step }) => step === wanted);
  }

  #show(frame) {
    const { pane } = this.#subject;
    const { frames, output, ended } = this.#batch;
    const paused = this.#batch.paused && frame === frames.at(-1);
    const wasEnded = this.#ended;
    this.#wanted = frame.step;
    this.#ended = ended && frame === frames.at(-1);
    const error = this.#ended ? this.#batch.error : null;
    if (this.#ended || paused) this.#playing = null;
    if (this.#ended || wasEnded) this.#workspace.showFault(pane, error);
    this.#markCurrent(this.#ended ? null : frame);
    pane.showOutput(output.subarray(0, frame.printed), { error, more: !this.#ended });
    this.#view.show(frame.memory);
    $("#progress").textContent = this.#ended ? ending(frame.step, error) : `${paused ? "Breakpoint at step" : "Step"} ${number(frame.step)}`;
    this.#showControls();
    if (!frame.memory.stacks) this.#widenTape(frame.step);
  }

  #markCurrent(range) {
    const { pane } = this.#subject;
    pane.editor.setCurrent(range);
    this.#workspace.matcher.showStep(pane, range);
  }

  // The frames of a batch hold few cells. A single frame holds enough to scroll through.
  async #widenTape(step) {
    const reply = await this.#tapeChannel.ask({ ...this.#subject.request, from: step, frames: 1 }, restTime);
    if (reply?.frames) this.#view.show(reply.frames[0].memory, { follow: false });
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
    const rate = `${count(this.#rate, "step")}/s`;
    $("#rate").textContent = rate;
    $("#speed").ariaValueText = rate;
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

const ending = (steps, error) => `${error ? "Stopped" : "Ended"} after ${count(steps, "step")}`;
