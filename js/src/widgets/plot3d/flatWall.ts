/** Shows one wall of the 3D plot face on, as an ordinary pair of axes. */
import { titlesOf } from "../../a11y/aria";
import { button, type Option, Select } from "../../controls/controls";
import { html, setAttributes, setText } from "../../dom/elements";
import type { View } from "../../view";

/** Which wall is shown flat, if any, and the controls that choose it. */
export class FlatWall {
  readonly menu: Select;
  readonly bar: HTMLElement;
  private readonly counter = html("span", "hint");
  private chosen: string[] | null = null;

  constructor(
    private readonly view: View,
    private readonly surface: HTMLElement,
  ) {
    this.menu = new Select("Wall shown flat", (value) => this.show(this.walls[Number(value)]));
    this.menu.element.classList.add("pcp-wall-menu");
    const step = (label: string, name: string, by: number): HTMLElement =>
      button(label, () => this.step(by), "quiet square", { "aria-label": name, title: name });
    this.bar = html(
      "div",
      "wall-bar",
      { "data-unpictured": true },
      button("← Back to 3D", () => this.close(), "", { title: "Escape" }),
      step("‹", "Previous wall", -1),
      this.counter,
      step("›", "Next wall", 1),
    );
    // Escape goes first to a drag, which has already seen it, or to a menu, which has yet to.
    const onkeydown = (event: KeyboardEvent): void => {
      const isTaken = event.defaultPrevented || view.root.querySelector(".pcp-menu");
      if (event.key !== "Escape" || !this.names || isTaken) return;
      event.preventDefault();
      this.close();
    };
    view.root.addEventListener("keydown", onkeydown, { capture: true });
  }

  /**
   * The wall's left and right axes; null if none is chosen, or a new layout or table removed it.
   */
  get names(): string[] | null {
    if (this.index < 0) this.chosen = null;
    return this.chosen;
  }

  show(names: string[] | undefined): void {
    this.chosen = names ?? null;
    this.view.announce(names ? `Wall of ${titlesOf(this.view, names)}` : "All walls");
    this.view.setHover(null);
    this.view.moved(false);
  }

  step(by: number): void {
    const { walls } = this;
    this.show(walls[(this.index + by + walls.length) % walls.length]);
  }

  update(): void {
    const { index, walls } = this;
    const label = (names: string[]): string =>
      names.map((name) => this.view.store.title(name)).join(" – ");
    const options = walls.map((names, i): Option => [String(i), label(names)]);
    this.menu.show([["-1", "All walls", "Show one wall flat"], ...options], String(index));
    setAttributes(this.menu.element, { hidden: !walls.length });
    setAttributes(this.bar, { hidden: index < 0 });
    setText(this.counter, index < 0 ? "" : `wall ${index + 1} of ${walls.length}`);
  }

  private close(): void {
    this.show(undefined);
    this.surface.focus({ preventScroll: true });
  }

  private get walls(): string[][] {
    const { names, edges } = this.view.store.state._floor;
    return edges.map((ends) => ends.map((end) => names[end]));
  }

  private get index(): number {
    const { chosen } = this;
    return chosen ? this.walls.findIndex((wall) => wall.every((end) => chosen.includes(end))) : -1;
  }
}
