/** Sends commands and questions to Python, and tracks which commands it has applied. */
import { uniqueId } from "../util";
import { isAutomatic, needsPython } from "./optimistic";
import type { Command, Model, Sent } from "./wire";

/** The least time between the messages of one gesture, in milliseconds. */
const GESTURE_INTERVAL = 120;
/** How long Python may take to respond before it counts as slow, in milliseconds. */
const SLOW_AFTER = 1500;

const KERNEL_GONE = "This needs Python, and the kernel has ended.";

interface Reply {
  id: string;
  answer?: unknown;
  error?: string;
}

/** What a message may hold beside the commands. Python takes it in widgets/sync/widget.py. */
type Extras = { ask: string; id: string } | { view: string; isShown: boolean };

/**
 * The channel to Python. Everything goes as custom messages, which keep their order among the runs
 * of cells; a trait's updates are held back while the kernel is busy. Commands stay in the model's
 * `_inbox` until Python acknowledges them; with no Python they are the undo history.
 */
export class Connection {
  readonly id = uniqueId();
  private seq = 0;
  /** The number of the last command that has been sent to Python. */
  private posted = 0;
  private postedAt = 0;
  private timer = 0;
  private slowTimer = 0;
  private undone: Sent[] = [];
  private readonly questions = new Map<string, (reply: Reply) => void>();
  private readonly closing = new AbortController();
  /** Whether a command or a question has waited longer than `SLOW_AFTER` for Python. */
  isSlow = false;
  /** Whether the host has refused a message, as it does once the kernel has ended. */
  isGone = false;
  /** Whether the user has changed anything in this view. */
  isTouched = false;

  constructor(
    private readonly model: Model,
    private readonly listen: (event: string, listener: (message: unknown) => void) => void,
    private readonly changed: () => void,
  ) {
    this.listen("change:_inbox", changed);
    this.listen("change:_ack", () => {
      this.onResponse();
      changed();
    });
    this.listen("msg:custom", (message) => {
      const reply = message as Reply;
      this.questions.get(reply?.id)?.(reply);
    });
    // Any of these may run a cell or leave the page, so a gesture's last move has to go first.
    const options = { capture: true, signal: this.closing.signal };
    for (const event of ["keydown", "pointerdown", "pagehide"])
      window.addEventListener(event, () => this.flush(), options);
    this.post({ view: this.id, isShown: true });
  }

  /** Whether this is a saved page, which never had a kernel. */
  get isOffline(): boolean {
    return Boolean(this.model.get("_offline"));
  }

  /** Whether no command will ever be acknowledged. */
  get hasNoPython(): boolean {
    return this.isOffline || this.isGone;
  }

  /**
   * The commands that Python has yet to apply. If the kernel is gone, only those that need none.
   */
  get pending(): Sent[] {
    const done = (this.model.get("_ack") ?? {}) as Record<string, number>;
    const inbox = (this.model.get("_inbox") ?? []) as Sent[];
    return inbox.filter(
      (command) =>
        command.seq > (done[command.view] ?? 0) && !(this.isGone && needsPython(command)),
    );
  }

  /** The numbers of steps that can be undone and redone when there is no Python. */
  get localHistory(): { undo: number; redo: number } {
    return { undo: this.pending.length, redo: this.undone.length };
  }

  /** Queue a command, in place of any pending one of the same `gesture`. */
  send(command: Command, gesture?: string): void {
    if (this.hasNoPython && (command.type === "undo" || command.type === "redo")) {
      this.stepThroughHistory(command.type);
      return;
    }
    this.undone = [];
    this.isTouched ||= !isAutomatic(command);
    const earlier = this.pending.filter((sent) => !gesture || sent.gesture !== gesture);
    this.model.set("_inbox", [...earlier, { ...command, gesture, view: this.id, seq: ++this.seq }]);
    this.changed();
    // A gesture's moves would pile up behind a slow kernel, so they wait for an ack or a pause.
    const isDue = performance.now() - this.postedAt > GESTURE_INTERVAL && this.isAcknowledged;
    window.clearTimeout(this.timer);
    if (!gesture || isDue) this.flush();
    else this.timer = window.setTimeout(() => this.flush(), GESTURE_INTERVAL);
  }

  /** Send the commands that are still held back. */
  flush(): void {
    window.clearTimeout(this.timer);
    if (this.posted < this.seq) this.post();
  }

  /**
   * Ask Python a question, which it answers after all earlier commands. Unless `isAwaited`, a late
   * answer does not set `isSlow`.
   */
  ask<T>(question: string, details: object = {}, isAwaited = true): Promise<T> {
    const id = uniqueId();
    return new Promise((resolve, reject) => {
      this.questions.set(id, (reply) => {
        this.questions.delete(id);
        this.onResponse();
        if (reply.error === undefined) resolve(reply.answer as T);
        else reject(new Error(reply.error));
      });
      if (isAwaited) this.startSlowTimer();
      this.post({ ask: question, id, ...details });
    });
  }

  close(): void {
    window.clearTimeout(this.timer);
    this.questions.clear();
    this.post({ view: this.id, isShown: false });
    this.closing.abort();
    window.clearTimeout(this.slowTimer);
  }

  /**
   * Send a message with all pending commands, so nothing is lost if a host drops an earlier one.
   */
  private post(extras?: Extras): void {
    if (this.isOffline) return;
    [this.posted, this.postedAt] = [this.seq, performance.now()];
    if (this.isAwaited) this.startSlowTimer();
    try {
      this.model.send({ commands: this.pending, ...extras });
      // marimo runs the cells that depend on a widget only when one of its traits is saved.
      if (!extras && this.model.get("_is_reactive")) this.model.save_changes();
    } catch {
      this.isGone = true;
      this.changed();
      for (const [id, answer] of this.questions) answer({ id, error: KERNEL_GONE });
    }
  }

  private get isAcknowledged(): boolean {
    return (
      ((this.model.get("_ack") as Record<string, number> | null)?.[this.id] ?? 0) >= this.posted
    );
  }

  private stepThroughHistory(direction: "undo" | "redo"): void {
    const inbox = this.pending;
    const [from, to] = direction === "undo" ? [inbox, this.undone] : [this.undone, inbox];
    to.push(...from.splice(-1));
    this.model.set("_inbox", inbox);
    this.changed();
  }

  private get isAwaited(): boolean {
    return !this.pending.every(isAutomatic);
  }

  private startSlowTimer(): void {
    this.slowTimer ||= window.setTimeout(() => {
      this.isSlow = true;
      this.changed();
    }, SLOW_AFTER);
  }

  private onResponse(): void {
    window.clearTimeout(this.slowTimer);
    this.slowTimer = 0;
    if (this.isSlow) this.changed();
    this.isSlow = false;
    if (this.isAwaited) this.startSlowTimer();
  }
}
