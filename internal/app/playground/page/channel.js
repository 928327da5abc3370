// A Channel asks the server one question at a time. A new question cancels the
// one before, so a slow reply can never overwrite a newer one, and the server
// drops the work.
export class Channel {
  #path;
  #pending = null;

  constructor(name) {
    this.#path = `api/${name}`;
  }

  cancel() {
    this.#pending?.abort();
    this.#pending = null;
  }

  // Resolves to the reply, or to null if it is no longer wanted. Any failure is
  // a reply with an `error`. With a delay, the next key press can cancel the
  // question before it is sent.
  async ask(request, delay = 0) {
    this.cancel();
    const controller = new AbortController();
    this.#pending = controller;
    if (delay) await new Promise((resolve) => setTimeout(resolve, delay));
    const reply = await this.#send(request, controller.signal);
    if (this.#pending !== controller) return null;
    this.#pending = null;
    return reply;
  }

  async #send(request, signal) {
    try {
      const response = await fetch(this.#path, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(request),
        signal,
      });
      return response.ok ? await response.json() : failure((await response.text()).trim());
    } catch {
      return failure("the playground's server does not answer", "start it again with esotr playground");
    }
  }
}

const failure = (text, hint) => ({ error: { kind: "error", text, hint } });
