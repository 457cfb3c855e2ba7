/** Steering the tour by hand, through the arrows of its compass. */
import { hasFocus, html, pointIn, setAttributes, svg } from "../../dom/elements";
import { drag } from "../../interact/drag";
import { circlePath } from "../../marks/axisPaths";
import { scoreText } from "../../util";
import type { View } from "../../view";
import type { Arrow, Dial } from "./compass";
import type { Player } from "./player";

/** How near to a tip a press must be, in pixels; a key's step, as a share of the radius. */
const [REACH, KEY_STEP] = [12, 0.1];
export const COMPASS_KEYS = "Enter picks the next column, and the arrows move its arrow";
const NUDGES: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** The manual tour: a column's arrow is dragged, by its tip or its name, or moved by keys. */
export class ManualTour {
  /** The element that takes the keyboard's focus. */
  readonly element = html("div", "dial", {
    tabindex: 0,
    role: "application",
    "aria-description": COMPASS_KEYS,
    onkeydown: (event: KeyboardEvent) => this.key(event),
    onfocus: () => this.mark(),
    onblur: () => this.mark(),
  });
  readonly marker = svg("path", "grabbed", { "data-unpictured": true });
  private dial: Dial = { x: 0, y: 0, radius: 1, arrows: [] };
  /** The indices of the arrow that the keys move, and of the one under the pointer. */
  private picked = 0;
  private pointed = -1;

  constructor(
    private readonly view: View,
    private readonly player: Player,
    private readonly surface: HTMLElement,
  ) {
    const point = (event: PointerEvent): void => {
      if (player.isSteering) return;
      this.pointed = event.type === "pointerleave" ? -1 : this.arrowAt(event);
      this.mark();
    };
    setAttributes(surface, { onpointermove: point, onpointerleave: point });
  }

  show(dial: Dial): void {
    const { x, y, radius } = dial;
    this.dial = dial;
    if (this.picked >= dial.arrows.length) this.picked = 0;
    const position = `left:${x - radius}px;top:${y - radius}px`;
    setAttributes(this.element, {
      style: `${position};width:${2 * radius}px;height:${2 * radius}px`,
    });
    this.mark();
  }

  /** Start dragging the arrow under a press. Return false if there is none. */
  grab(press: PointerEvent): boolean {
    const { player, view } = this;
    const index = this.arrowAt(press);
    if (index < 0) return false;
    const { column } = this.dial.arrows[index];
    [this.picked, this.pointed] = [index, index];
    drag(view, press, {
      move: (event) => {
        const [x, y] = pointIn(this.surface, event);
        const { dial } = this;
        this.aim(column, (x - dial.x) / dial.radius, (dial.y - y) / dial.radius);
      },
      end: () => player.commitSteering(),
      cancel: () => player.cancelSteering(),
    });
    return true;
  }

  private aim(column: number, x: number, y: number): void {
    const { view, player } = this;
    if (view.store.state.playing) view.store.set({ playing: false });
    player.aim(column, x, y, this.dial.arrows.length);
    view.invalidate();
  }

  private key(event: KeyboardEvent): void {
    const { arrows } = this.dial;
    const nudge = NUDGES[event.key];
    if (event.key === "Enter") {
      this.picked = (this.picked + arrows.length + (event.shiftKey ? -1 : 1)) % arrows.length;
      this.pointed = -1;
      this.mark();
    } else if (nudge) {
      const { column } = arrows[this.picked];
      const [across, up] = this.player.arrowOf(column);
      this.aim(column, across + KEY_STEP * nudge[0], up + KEY_STEP * nudge[1]);
      this.player.commitSteering();
    } else return;
    event.preventDefault();
    const { name, column } = arrows[this.picked];
    const [x, y] = [...this.player.arrowOf(column)].map((share) => scoreText(share, 2));
    this.view.announce(`${name}: ${x} across, ${y} up`);
  }

  /**
   * Return the index of the arrow under the pointer, or -1. Labels come first, as tips may overlap.
   */
  private arrowAt(event: PointerEvent): number {
    const [x, y] = pointIn(this.surface, event);
    const { arrows } = this.dial;
    const isOnName = ({ label }: Arrow): boolean => {
      const box = label?.getBoundingClientRect();
      const { clientX, clientY } = event;
      if (!box || clientY < box.top || clientY > box.bottom) return false;
      return clientX >= box.left && clientX <= box.right;
    };
    const distances = arrows.map((tip) => Math.hypot(tip.x - x, tip.y - y));
    const least = Math.min(...distances);
    const named = arrows.findIndex(isOnName);
    return named < 0 && least <= REACH ? distances.indexOf(least) : named;
  }

  /** Highlight the arrow that is hovered, or picked by keyboard. */
  private mark(): void {
    const { x, y, arrows } = this.dial;
    const tip = arrows[this.pointed] ?? (hasFocus(this.element) ? arrows[this.picked] : null);
    const d = tip && `M${x},${y}L${tip.x},${tip.y}${circlePath(tip.x, tip.y, 4)}`;
    setAttributes(this.marker, { d });
    for (const each of arrows)
      if (each.label) setAttributes(each.label, { "data-held": each === tip });
    setAttributes(this.surface, { "data-grabs": this.pointed >= 0 });
    setAttributes(this.element, { "aria-label": `Compass: ${arrows[this.picked]?.name}` });
  }
}
