// Run and Verify. Each button turns into Stop while its work goes on.

import { fromBase64 } from "./bytes.js";
import { Channel } from "./channel.js";
import { $, element } from "./dom.js";
import { describe } from "./pane.js";

const tones = { identical: "good", equivalent: "good", different: "error", inconclusive: "warning" };

export class Runner {
  #work;
  #stepper;
  #channels;
  #verifier = new Channel("verify");
  #job = null; // {button, label}

  constructor(work, stepper) {
    this.#stepper = stepper;
    this.#work = work;
    this.#channels = new Map([work.source, work.translation].map((pane) => [pane, new Channel("run")]));
    for (const [button, task] of [[$("#run"), this.#run], [$("#verify"), this.#verify]]) {
      button.addEventListener("click", async () => {
        if (this.#job?.button === button) return this.#stop();
        this.#stop();
        stepper.pause();
        const job = (this.#job = { button, label: button.textContent });
        button.textContent = "Stop";
        await task.call(this, () => this.#job === job);
        if (this.#job === job) this.#stop();
      });
    }
  }

  // Drops all results, when the programs have changed or another run begins.
  clear() {
    this.#stop();
    for (const pane of this.#channels.keys()) {
      pane.showOutput(null);
      this.#work.showFault(pane, null);
    }
    showVerdict(null);
  }

  #stop() {
    this.#verifier.cancel();
    for (const [pane, channel] of this.#channels) {
      channel.cancel();
      pane.running = false;
    }
    if (this.#job) this.#job.button.textContent = this.#job.label;
    this.#job = null;
  }

  async #run(wanted) {
    const { source, translation, translated } = this.#work;
    showVerdict(null);
    this.#stepper.reset();
    const [a, b] = await Promise.all([this.#runPane(source), translated.then((ok) => ok && wanted() && this.#runPane(translation))]);
    if (!wanted()) return;
    this.#stepper.showEnd();
    if (!a || !b || a.error || b.error) return;
    if (a.output !== b.output) showVerdict("error", "different", ": the two outputs are not the same bytes");
  }

  async #runPane(pane) {
    pane.running = true;
    const reply = await this.#channels.get(pane).ask(this.#work.request(pane));
    if (!reply) return null;
    pane.running = false;
    pane.showOutput(fromBase64(reply.output), reply);
    this.#work.showFault(pane, reply.error);
    return reply;
  }

  async #verify(wanted) {
    const work = this.#work;
    showVerdict(null);
    const translated = await work.translated;
    if (!wanted()) return;
    if (!translated) return showVerdict("warning", "nothing to verify", ": there is no translation");
    const reply = await this.#verifier.ask({ ...work.translateRequest(), translation: translated.text, evaluated: translated.evaluated });
    if (!reply) return;
    if (reply.error) return showVerdict("error", "error", `: ${describe(reply.error)}`);
    const [headline, ...details] = reply.report.split("\n");
    const rest = headline.startsWith(reply.verdict) ? headline.slice(reply.verdict.length) : `: ${headline}`;
    showVerdict(tones[reply.verdict], reply.verdict, rest, details.length ? element("pre", "", details.join("\n")) : "");
  }
}

function showVerdict(tone, word, ...rest) {
  const box = $("#verdict");
  box.className = tone ?? "";
  if (!tone) return box.replaceChildren();
  box.replaceChildren(element("b", "", word), ...rest);
  box.scrollIntoView({ block: "nearest" });
}
