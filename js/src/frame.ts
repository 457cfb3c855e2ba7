/** Fits a saved page to the iframe that shows it, in height and in theme. */

/** Set the theme from the host's text colour: light text means dark, whatever the theme's name. */
function followTextColor(color: string): void {
  const context = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  if (!context) return;
  context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  const [red, green, blue] = context.getImageData(0, 0, 1, 1).data;
  const theme = red + green + blue > 3 * 140 ? "dark" : "light";
  const { dataset } = document.documentElement;
  if (dataset.theme !== theme) dataset.theme = theme;
}

/** Make the page fill its iframe, and call `setHeight` whenever its height changes. */
function fillFrame(main: HTMLElement, setHeight: (height: number) => void): void {
  // The plot paints its own background. An iframe is opaque if its colour scheme differs.
  document.documentElement.style.cssText = "overflow-y:hidden;color-scheme:light";
  document.body.style.margin = "0";
  const report = (): void => {
    const isLaidOut = main.querySelector("[data-theme]") && main.offsetWidth;
    if (isLaidOut) setHeight(Math.ceil(main.getBoundingClientRect().height));
  };
  new ResizeObserver(report).observe(main);
}

/** Follow a same-origin host, whose document can be read directly. */
function joinSameOriginHost(main: HTMLElement, frame: HTMLElement): void {
  const host = frame.ownerDocument;
  const follow = (): void => followTextColor(parent.getComputedStyle(frame).color);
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
  fillFrame(main, (height) => {
    frame.style.height = `${height}px`;
  });
}

/** Connect to the page around the iframe, if any: directly, or by messages across origins. */
export function joinHost(main: HTMLElement): void {
  if (parent === window) return;
  const frame = window.frameElement as HTMLElement | null;
  if (frame) {
    if (frame.classList.contains("pcp-frame")) joinSameOriginHost(main, frame);
    return;
  }
  addEventListener("message", ({ source, data, ports: [port] }) => {
    if (source !== parent || !port || typeof data?.pcpHostInk !== "string") return;
    followTextColor(data.pcpHostInk);
    fillFrame(main, (height) => port.postMessage(height));
  });
}
