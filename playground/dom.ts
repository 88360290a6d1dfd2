// Builds elements. Strings always become text, never markup.

type Attributes = Readonly<Record<string, string | number | undefined>>;
type Child = Node | string | undefined | false;

function filled<Made extends Element>(made: Made, attributes: Attributes, children: readonly Child[]): Made {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, String(value));
  for (const child of children) if (child) made.append(child);
  return made;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  children: readonly Child[] = [],
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(
  tag: keyof SVGElementTagNameMap,
  attributes: Attributes = {},
  children: readonly Child[] = [],
): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** What has an id keeps its scrolling and the focus. The focus of what is gone passes to the element that its `data-heir` names. */
export function replaceInPlace(target: HTMLElement, children: readonly (Node | string)[]): void {
  const focused = document.activeElement as HTMLElement | null;
  const scrolled = Array.from(target.querySelectorAll(".scroll[id]"), ({ id, scrollTop, scrollLeft }) => ({
    id,
    scrollTop,
    scrollLeft,
  }));
  target.replaceChildren(...children);
  for (const { id, scrollTop, scrollLeft } of scrolled) document.getElementById(id)?.scrollTo(scrollLeft, scrollTop);
  if (!focused || focused.isConnected) return;
  (document.getElementById(focused.id) ?? document.getElementById(focused.dataset.heir ?? ""))?.focus({
    preventScroll: true,
  });
}

export function button(
  attributes: Attributes,
  children: readonly Child[],
  onClick: (event: MouseEvent) => void,
): HTMLButtonElement {
  const made = html("button", { type: "button", ...attributes }, children);
  made.addEventListener("click", onClick);
  return made;
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function note(text: string): HTMLElement {
  return html("p", { class: "note" }, [text]);
}

export function saveButton(label: string, name: string, content: BlobPart): HTMLButtonElement {
  return button({}, [label], () => {
    const link = html("a", { download: name, href: URL.createObjectURL(new Blob([content])) });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  });
}
