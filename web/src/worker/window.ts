/** Counts what was sent and is not yet used, so that the sender can wait. */
export class SendWindow {
  #unused = 0;
  #wake: (() => void) | undefined;

  constructor(private readonly signal: AbortSignal) {
    signal.addEventListener("abort", () => this.#wake?.());
  }

  /** Notes one more, and waits until fewer than `limit` are unused. Throws once the signal is aborted. */
  async sent(limit: number): Promise<void> {
    this.#unused++;
    while (this.#unused >= limit && !this.signal.aborted) await new Promise<void>((wake) => (this.#wake = wake));
    this.signal.throwIfAborted();
  }

  used(): void {
    this.#unused--;
    this.#wake?.();
  }
}
