/** Fits a saved page into the frame that a cell shows it in: its height, and its host's theme. */

/** Light text means a dark page, whatever the host calls its themes. */
function followInk(color: string): void {
  const context = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  if (!context) return;
  context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  const [red, green, blue] = context.getImageData(0, 0, 1, 1).data;
  const theme = red + green + blue > 3 * 140 ? "dark" : "light";
  const { dataset } = document.documentElement;
  if (dataset.theme !== theme) dataset.theme = theme;
}

function fill(main: HTMLElement, setHeight: (height: number) => void): void {
  // The plot paints its own background. With another scheme than its frame's, a page is opaque.
  document.documentElement.style.cssText = "overflow-y:hidden;color-scheme:light";
  document.body.style.margin = "0";
  const report = (): void => {
    const isLaidOut = main.querySelector("[data-theme]") && main.offsetWidth;
    if (isLaidOut) setHeight(Math.ceil(main.getBoundingClientRect().height));
  };
  new ResizeObserver(report).observe(main);
}

function joinOpenHost(main: HTMLElement, frame: HTMLElement): void {
  const host = frame.ownerDocument;
  const follow = (): void => followInk(parent.getComputedStyle(frame).color);
  const leaving = new AbortController();
  const { signal } = leaving;
  const observer = new MutationObserver(follow);
  for (const each of [host.documentElement, host.body])
    observer.observe(each, { attributes: true });
  parent.matchMedia("(prefers-color-scheme: dark)").addEventListener("change", follow, { signal });
  // Some hosts fade from one theme to the other.
  const onFaded = (event: TransitionEvent): unknown => event.propertyName === "color" && follow();
  host.addEventListener("transitionend", onFaded, { signal });
  addEventListener("pagehide", ({ persisted }) => {
    if (persisted) return;
    leaving.abort();
    observer.disconnect();
  });
  follow();
  frame.style.colorScheme = "light";
  fill(main, (height) => {
    frame.style.height = `${height}px`;
  });
}

export function joinHost(main: HTMLElement): void {
  if (parent === window) return;
  const frame = window.frameElement as HTMLElement | null;
  if (frame) {
    if (frame.classList.contains("pcp-frame")) joinOpenHost(main, frame);
    return;
  }
  addEventListener("message", ({ source, data, ports: [port] }) => {
    if (source !== parent || !port || typeof data?.pcpHostInk !== "string") return;
    followInk(data.pcpHostInk);
    fill(main, (height) => port.postMessage(height));
  });
}
