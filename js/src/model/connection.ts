import { uniqueId } from "../util";
import type { Command, Model, Sent } from "./wire";

const GESTURE_INTERVAL = 120;
const PATIENCE = 1500;

interface Reply {
  id: string;
  answer?: unknown;
  error?: string;
}

/**
 * The way back to Python. Commands wait in the `_inbox` trait until Python acknowledges them,
 * and with no Python they are the page's own history.
 */
export class Connection {
  readonly id = uniqueId();
  private seq = 0;
  private timer = 0;
  private patience = 0;
  private undone: Sent[] = [];
  private readonly questions = new Map<string, (reply: Reply) => void>();
  /** Whether Python has let something wait. */
  isSlow = false;

  constructor(
    private readonly model: Model,
    private readonly listen: (event: string, listener: (message: unknown) => void) => void,
    private readonly changed: () => void,
  ) {
    this.listen("change:_inbox", changed);
    this.listen("change:_ack", () => {
      this.heard();
      changed();
    });
    this.listen("msg:custom", (message) => {
      const reply = message as Reply;
      this.questions.get(reply?.id)?.(reply);
    });
  }

  get isOffline(): boolean {
    return Boolean(this.model.get("_offline"));
  }

  get pending(): Sent[] {
    const done = (this.model.get("_ack") ?? {}) as Record<string, number>;
    const inbox = (this.model.get("_inbox") ?? []) as Sent[];
    return inbox.filter((command) => command.seq > (done[command.view] ?? 0));
  }

  get offlineHistory(): { undo: number; redo: number } {
    return { undo: this.pending.length, redo: this.undone.length };
  }

  send(command: Command, gesture?: string): void {
    if (this.isOffline && (command.type === "undo" || command.type === "redo")) {
      this.stepThroughHistory(command.type);
      return;
    }
    this.undone = [];
    const earlier = this.pending.filter((sent) => !gesture || sent.gesture !== gesture);
    this.model.set("_inbox", [...earlier, { ...command, gesture, view: this.id, seq: ++this.seq }]);
    this.changed();
    if (gesture) this.timer ||= window.setTimeout(() => this.flush(), GESTURE_INTERVAL);
    else this.flush();
  }

  flush(): void {
    window.clearTimeout(this.timer);
    this.timer = 0;
    if (this.isOffline || !this.pending.length) return;
    if (this.isAwaited) this.expect();
    try {
      this.model.save_changes();
    } catch {
      // Saved widget state has no kernel; the wait for it shows that.
    }
  }

  /** A question that nobody awaits never reports a busy kernel. */
  ask<T>(question: string, details: object = {}, isAwaited = true): Promise<T> {
    const id = uniqueId();
    return new Promise((resolve, reject) => {
      this.questions.set(id, (reply) => {
        this.questions.delete(id);
        this.heard();
        if (reply.error === undefined) resolve(reply.answer as T);
        else reject(new Error(reply.error));
      });
      if (isAwaited) this.expect();
      this.model.send({ ask: question, id, ...details });
    });
  }

  close(): void {
    this.flush();
    window.clearTimeout(this.patience);
    this.questions.clear();
  }

  private stepThroughHistory(direction: "undo" | "redo"): void {
    const inbox = this.pending;
    const [from, to] = direction === "undo" ? [inbox, this.undone] : [this.undone, inbox];
    to.push(...from.splice(-1));
    this.model.set("_inbox", inbox);
    this.changed();
  }

  /** Nobody waits for what the page sends of its own accord. */
  private get isAwaited(): boolean {
    return this.pending.some(({ type }) => !["pose", "menus", "count", "list"].includes(type));
  }

  private expect(): void {
    this.patience ||= window.setTimeout(() => {
      this.isSlow = true;
      this.changed();
    }, PATIENCE);
  }

  private heard(): void {
    window.clearTimeout(this.patience);
    this.patience = 0;
    if (this.isSlow) this.changed();
    this.isSlow = false;
    if (this.isAwaited) this.expect();
  }
}
