// Reads the controls, asks the worker, and shows each part of its answer.
import { Client } from "./client";
import { byId, note } from "./dom";
import { EXAMPLES } from "./examples";
import { fragmentOf, readFragment, type Shared } from "./link";
import { formatCount, formatProbability } from "./numbers";
import { textOfFile } from "./open-file";
import type { Part, Parts, Reply, Request } from "./protocol";
import { showAutomaton } from "./views/automaton";
import { showChart } from "./views/chart";
import { editor, numberLines, showProblems } from "./views/editor";
import { showNext, showSurprisal } from "./views/prediction";
import { showTree } from "./views/tree";

const sentence = byId<HTMLInputElement>("sentence");
const split = byId<HTMLSelectElement>("split");
const anyStart = byId<HTMLInputElement>("any-start");
const examples = byId<HTMLSelectElement>("examples");
const fileInput = byId<HTMLInputElement>("file");
const categories = byId<HTMLSelectElement>("category");
const status = byId("status");

/** What no control holds. */
const choices: { file?: string; rank: number; category?: string } = { rank: 0 };

const VIEWS: { readonly [Name in Part]: (value: Parts[Name]) => (Node | string)[] } = {
  grammar: showProblems,
  tree: showTree,
  next: (value) => showNext(value, setSentence),
  surprisal: showSurprisal,
  automaton: showAutomaton,
  inside: (weight) => [formatProbability(weight)],
  count: (count) => [formatCount(count)],
  chart: showChart,
};

function show<Name extends Part>(part: Name, value: Parts[Name]): (Node | string)[] {
  return VIEWS[part](value);
}

/** Each part has the element with its name for an id. */
function onReply(reply: Reply): void {
  if (reply.kind === "started") for (const part of reply.stale) byId(part).setAttribute("aria-busy", "true");
  document.body.dataset.state = reply.kind === "done" ? "done" : "busy";
  if (reply.kind !== "part" && reply.kind !== "refused") return;
  const target = byId(reply.part);
  if (reply.kind === "part") target.replaceChildren(...show(reply.part, reply.value));
  else target.replaceChildren(target.tagName === "SPAN" ? "?" : note(reply.message));
  if (reply.part === "tree") byId("figures").hidden = reply.kind === "refused" || "failure" in reply.value;
  target.removeAttribute("aria-busy");
}

const client = new Client(onReply);
let linkTimer: ReturnType<typeof setTimeout> | undefined;

function currentRequest(): Request {
  const controls = { grammar: editor.value, sentence: sentence.value, anyStart: anyStart.checked };
  return { ...choices, ...controls, split: split.value as Request["split"] };
}

function updateLink(): void {
  history.replaceState(null, "", fragmentOf(currentRequest()) ?? "#");
}

function ask(rank = 0): void {
  choices.rank = rank;
  status.textContent = "";
  document.body.dataset.state = "busy";
  client.ask(currentRequest());
  // Browsers allow only so many changes of address a second.
  clearTimeout(linkTimer);
  linkTimer = setTimeout(updateLink, 300);
}

function setSentence(text: string): void {
  sentence.value = text;
  sentence.focus();
  ask();
}

function load(shared: Omit<Shared, "anyStart"> & Partial<Shared>): void {
  [editor.value, sentence.value, split.value] = [shared.grammar, shared.sentence, shared.split];
  [anyStart.checked, choices.file, choices.category] = [shared.anyStart ?? false, shared.file, undefined];
  examples.value = Object.keys(EXAMPLES).find((name) => EXAMPLES[name].grammar === shared.grammar) ?? "";
  editor.scrollTo(0, 0);
  numberLines();
  ask();
}

/** Loads a grammar such that the browser's Back button brings the old one back. */
function replaceGrammar(shared: Parameters<typeof load>[0]): void {
  updateLink();
  history.pushState(null, "", "#");
  load(shared);
}

async function openFile(): Promise<void> {
  const [file] = fileInput.files ?? [];
  if (!file) return;
  try {
    replaceGrammar({ grammar: await textOfFile(file), file: file.name, sentence: "", split: "spaces" });
  } catch (error) {
    status.textContent = `${file.name}: ${(error as Error).message}`;
  }
  fileInput.value = "";
}

async function copyLink(): Promise<void> {
  updateLink();
  try {
    if (location.hash !== "") await navigator.clipboard.writeText(location.href);
    status.textContent = location.hash === "" ? "This grammar is too large for a link." : "The link is copied.";
  } catch {
    status.textContent = "Copy the link from the address bar.";
  }
}

for (const control of [editor, sentence, split, anyStart]) control.addEventListener("input", () => ask());
editor.addEventListener("input", () => {
  // A grammar that is typed over an example may have another format, which its text will tell.
  if (examples.value !== "") choices.file = undefined;
  examples.value = "";
});
categories.addEventListener("input", () => {
  choices.category = categories.value;
  ask(choices.rank);
});
for (const [id, step] of [
  ["previous-tree", -1],
  ["next-tree", 1],
] as const) {
  byId(id).addEventListener("click", () => {
    if (byId(id).ariaDisabled !== "true") ask(Number(byId("rank").textContent) - 1 + step);
  });
}
examples.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
examples.addEventListener("input", () => replaceGrammar(EXAMPLES[examples.value]));
byId("open").addEventListener("click", () => fileInput.click());
fileInput.addEventListener("change", openFile);
byId("copy-link").addEventListener("click", copyLink);
addEventListener("hashchange", () => load(readFragment(location.hash) ?? currentRequest()));
load(readFragment(location.hash) ?? Object.values(EXAMPLES)[0]);
