// Run and Verify. Each button turns into Stop while its work goes on.

import { fromBase64 } from "./bytes.js";
import { Channel } from "./channel.js";
import { $, element } from "./dom.js";
import { describe } from "./pane.js";

const tones = { identical: "good", equivalent: "good", different: "error", inconclusive: "warning" };

export class Runner {
  #workspace;
  #stepper;
  #channels;
  #verifier = new Channel("verify");
  #active = null; // {button, label} of the work that goes on

  constructor(workspace, stepper) {
    this.#stepper = stepper;
    this.#workspace = workspace;
    this.#channels = new Map([workspace.source, workspace.translation].map((pane) => [pane, new Channel("run")]));
    for (const [button, task] of [[$("#run"), this.#run], [$("#verify"), this.#verify]]) {
      button.addEventListener("click", async () => {
        if (this.#active?.button === button) return this.#stop();
        this.#stop();
        stepper.pause();
        const started = { button, label: button.textContent };
        this.#active = started;
        button.textContent = "Stop";
        await task.call(this, () => this.#active === started);
        if (this.#active === started) this.#stop();
      });
    }
  }

  // Drops all results, when the programs have changed or another run begins.
  clear() {
    this.#stop();
    for (const pane of this.#channels.keys()) {
      pane.showOutput(null);
      this.#workspace.showFault(pane, null);
    }
    showVerdict(null);
  }

  #stop() {
    this.#verifier.cancel();
    for (const [pane, channel] of this.#channels) {
      channel.cancel();
      pane.running = false;
    }
    if (this.#active) this.#active.button.textContent = this.#active.label;
    this.#active = null;
  }

  async #run(isWanted) {
    const { source, translation, translated } = this.#workspace;
    showVerdict(null);
    this.#stepper.reset();
    const [a, b] = await Promise.all([this.#runPane(source), translated.then((ok) => ok && isWanted() && this.#runPane(translation))]);
    if (!isWanted()) return;
    this.#stepper.showEnd();
    if (!a || !b || a.error || b.error) return;
    if (a.output !== b.output) showVerdict("error", "different", ": the two outputs are not the same bytes");
  }

  async #runPane(pane) {
    pane.running = true;
    const reply = await this.#channels.get(pane).ask(this.#workspace.request(pane));
    if (!reply) return null;
    pane.running = false;
    pane.showOutput(fromBase64(reply.output), reply);
    this.#workspace.showFault(pane, reply.error);
    return reply;
  }

  async #verify(isWanted) {
    const workspace = this.#workspace;
    showVerdict(null);
    const translated = await workspace.translated;
    if (!isWanted()) return;
    if (!translated) return showVerdict("warning", "nothing to verify", ": there is no translation");
    const reply = await this.#verifier.ask({ ...workspace.translateRequest(), translation: translated.text, evaluated: translated.evaluated });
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
