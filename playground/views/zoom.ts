// A picture that scrolls, with buttons for its size.
import { button, html } from "../dom";

const STEP = 1.25;
/** Unless it is asked to fit, a picture is never too small to read. */
const LEAST_READABLE = 0.85;

/** By the picture's name: what was last chosen. */
const sizes = new Map<string, number | "fit">();

export function zoomable(name: string, picture: SVGElement, tools: readonly Node[] = []): Node[] {
  const width = Number(picture.getAttribute("width"));
  const resize = (size: number | "fit" | undefined): void => {
    if (size) sizes.set(name, size);
    const least = size === "fit" ? 0 : (size ?? LEAST_READABLE);
    picture.style.width = `clamp(${least * width}px, 100%, ${(typeof size === "number" ? size : 1) * width}px)`;
  };
  const zoom = (label: string, sign: string, factor: number): Node =>
    button({ "aria-label": `${label}: ${name}` }, [sign], () =>
      resize(Math.min(4, (factor * picture.getBoundingClientRect().width) / width)),
    );
  resize(sizes.get(name));
  const fit = button({ "aria-label": `Fit: ${name}` }, ["Fit"], () => resize("fit"));
  return [
    html("div", { class: "scroll picture", tabindex: 0, role: "group", "aria-label": name }, [picture]),
    html("div", { class: "tools" }, [zoom("Zoom out", "−", 1 / STEP), zoom("Zoom in", "+", STEP), fit, ...tools]),
  ];
}
