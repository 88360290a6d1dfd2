// A picture that scrolls, with buttons for its size. They stand above it, so that it cannot push them away.
import { button, html } from "../dom";

const STEP = 1.25;
const MOST_SCALE = 4;
/** Until a button is used, a picture is never too small to read. */
const LEAST_READABLE = 0.85;

export function zoomable(name: string, picture: SVGElement, tools: readonly Node[] = []): Node {
  const [width, height] = ["width", "height"].map((side) => Number(picture.getAttribute(side)));
  const frame = html("div", { class: "scroll picture", tabindex: 0, role: "group", "aria-label": name }, [picture]);
  picture.style.width = `clamp(${LEAST_READABLE * width}px, 100%, ${width}px)`;
  /** What was in the middle of the frame stays there. */
  const resize = (scale: number): void => {
    const across = (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
    const down = (frame.scrollTop + frame.clientHeight / 2) / frame.scrollHeight;
    // If the page got shorter, it might have to scroll.
    frame.style.minHeight = `${frame.offsetHeight}px`;
    picture.style.width = `${Math.floor(scale * width)}px`;
    frame.scrollTo(
      across * frame.scrollWidth - frame.clientWidth / 2,
      down * frame.scrollHeight - frame.clientHeight / 2,
    );
  };
  const zoom = (label: string, sign: string, factor: number): Node =>
    button({ "aria-label": `${label}: ${name}` }, [sign], () =>
      resize(Math.min(MOST_SCALE, (factor * picture.getBoundingClientRect().width) / width)),
    );
  const fit = button({ "aria-label": `Fit: ${name}` }, ["Fit"], () =>
    resize(
      Math.min(
        1,
        frame.getBoundingClientRect().width / width,
        Number.parseFloat(getComputedStyle(frame).maxHeight) / height,
      ),
    ),
  );
  return html("div", {}, [
    html("div", { class: "tools" }, [zoom("Zoom out", "−", 1 / STEP), zoom("Zoom in", "+", STEP), fit, ...tools]),
    frame,
  ]);
}
