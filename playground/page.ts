// Keeps the controls, the stored work and the worker in step, and shows each part of an answer.
import { CHOICES } from "../src/index";
import { Client } from "./client";
import { byId, note } from "./dom";
import { EXAMPLES } from "./examples";
import { fragmentOf, readFragment } from "./link";
import { forPage } from "./messages";
import { formatCount, formatProbability } from "./numbers";
import { englishBytes, workOfFile } from "./open-file";
import { ENGLISH, type Part, type Parts, type Reply, type Work } from "./protocol";
import { keep, kept, newId } from "./storage";
import { showAutomaton } from "./views/automaton";
import { showChart } from "./views/chart";
import { Editor } from "./views/editor";
import { showNext, showSurprisal } from "./views/prediction";
import { showProblems } from "./views/problems";
import { showTree } from "./views/tree";

const FIRST_ITEMS = 60;
/** Each is a control whose id is its name in `Work`, and in which "" stands for no choice. */
const FIELDS = ["format", "weights", "start", "split"] as const;

const anyStart = byId<HTMLInputElement>("any-start");
const examples = byId<HTMLSelectElement>("examples");
const fileInput = byId<HTMLInputElement>("file");
const status = byId("status");
const client = new Client(onReply);

let work: Work = { grammar: "", sentence: "" };
/** Of the entry in the browser's history that has this work. */
let id = newId();
let itemCount = FIRST_ITEMS;
let linkTimer: ReturnType<typeof setTimeout> | undefined;

const grammarEditor = new Editor("grammar-text", "Grammar", ({ isEdited, isReplaced }) => {
  if (isEdited)
    change({ grammar: grammarEditor.text, rank: 0, ...(isReplaced && { file: undefined, format: undefined }) });
});
const sentenceEditor = new Editor(
  "sentence",
  "Sentence",
  ({ isEdited }) => (isEdited ? change({ sentence: sentenceEditor.text, rank: 0 }) : void ask()),
  true,
);

const VIEWS: { readonly [Name in Part]: (value: Parts[Name]) => (Node | string)[] } = {
  grammar({ problems, isUsable, format }) {
    byId<HTMLSelectElement>("format").options[0].text = format && !work.format ? `found: ${format}` : "find it";
    const placed = problems.map(({ line, column, message }) => ({
      line,
      message,
      ...(line && grammarEditor.rangeOfLine(line, column)),
    }));
    return showProblems(grammarEditor, placed, isUsable ? "warning" : "error");
  },
  tree: (value) => showTree(value, sentenceEditor),
  next: (value) => showNext(value, sentenceEditor),
  surprisal: showSurprisal,
  automaton: showAutomaton,
  inside: (weight) => [formatProbability(weight)],
  count: (count) => [formatCount(count)],
  chart: (value) =>
    showChart(value, {
      choose(column) {
        itemCount = FIRST_ITEMS;
        change({ column });
      },
      showMore() {
        itemCount *= 5;
        void ask();
      },
    }),
};

function show<Name extends Part>(part: Name, value: Parts[Name]): (Node | string)[] {
  return VIEWS[part](value);
}

/** Each part has the element with its name for an id. */
function onReply(reply: Reply): void {
  if (reply.kind === "started") for (const part of reply.stale) byId(part).setAttribute("aria-busy", "true");
  document.body.dataset.state = reply.kind === "done" ? "done" : "busy";
  if (reply.kind !== "part" && reply.kind !== "refused") return;
  const [target, focused] = [byId(reply.part), document.activeElement];
  if (reply.kind === "part") target.replaceChildren(...show(reply.part, reply.value));
  else target.replaceChildren(target.tagName === "SPAN" ? "?" : note(forPage(reply.message)));
  if (focused && !focused.isConnected) document.getElementById(focused.id)?.focus();
  if (reply.part === "tree") byId("figures").hidden = reply.kind === "refused" || !reply.value.parse;
  target.removeAttribute("aria-busy");
}

async function ask(): Promise<void> {
  document.body.dataset.state = "busy";
  const asked = work;
  try {
    const bytes = asked.model === ENGLISH ? await englishBytes() : asked.bytes;
    if (asked === work) client.ask({ ...work, bytes, cursor: sentenceEditor.cursor, itemCount });
  } catch (error) {
    status.textContent = (error as Error).message;
    document.body.dataset.state = "done";
  }
}

function updateLink(): void {
  clearTimeout(linkTimer);
  history.replaceState({ id }, "", fragmentOf(work) ?? "#");
}

function change(changes: Partial<Work>): void {
  work = { ...work, ...changes };
  keep(id, work);
  for (const name of FIELDS) byId<HTMLInputElement>(name).value = work[name] ?? "";
  anyStart.checked = work.anyStart ?? false;
  examples.value =
    Object.keys(EXAMPLES).find(
      (name) => EXAMPLES[name].grammar === work.grammar && EXAMPLES[name].model === work.model,
    ) ?? "";
  byId("file-name").textContent = work.file ?? "";
  byId("model-name").textContent = work.model ?? "";
  document.body.classList.toggle("has-model", work.model !== undefined);
  status.textContent = "";
  void ask();
  // Browsers allow only so many changes of address a second.
  clearTimeout(linkTimer);
  linkTimer = setTimeout(updateLink, 300);
}

function load(loaded: Work, ownId: number): void {
  grammarEditor.load(loaded.grammar);
  sentenceEditor.load(loaded.sentence, true);
  [work, id, itemCount] = [loaded, ownId, FIRST_ITEMS];
  // The editor has one kind of line end, by which offsets must count.
  change({ sentence: sentenceEditor.text });
  updateLink();
}

/** Such that the browser's Back button brings the old work back. */
function loadAsNewEntry(loaded: Work): void {
  updateLink();
  history.pushState(null, "", "#");
  load(loaded, newId());
}

/** An entry of the history has its own work. A new one has that of its link, or else what was last worked on. */
async function loadEntry(): Promise<void> {
  clearTimeout(linkTimer);
  document.body.dataset.state = "busy";
  const [ownId, linked]: [number | undefined, Work?] = [history.state?.id, readFragment(location.hash)];
  const stored = ownId || !linked ? await kept(ownId) : undefined;
  if (ownId === history.state?.id) load(stored ?? linked ?? Object.values(EXAMPLES)[0], ownId ?? newId());
}

async function openFile(): Promise<void> {
  const [file] = fileInput.files ?? [];
  if (!file) return;
  try {
    loadAsNewEntry(await workOfFile(file));
  } catch (error) {
    status.textContent = `${file.name}: ${forPage((error as Error).message)}`;
  }
  fileInput.value = "";
}

async function copyLink(): Promise<void> {
  updateLink();
  try {
    if (location.hash !== "") await navigator.clipboard.writeText(location.href);
    status.textContent =
      location.hash === "" ? "This is too large for a link, but this browser keeps it." : "The link is copied.";
  } catch {
    status.textContent = "Copy the link from the address bar.";
  }
}

for (const name of [...FIELDS, "category"]) {
  const control = byId<HTMLInputElement>(name);
  control.addEventListener("input", () => change({ [name]: control.value || undefined }));
}
anyStart.addEventListener("input", () => change({ anyStart: anyStart.checked }));
for (const [name, step] of Object.entries({ "previous-tree": -1, "next-tree": 1 })) {
  byId(name).addEventListener("click", () => {
    if (byId(name).ariaDisabled !== "true") change({ rank: Number(byId("rank").textContent) - 1 + step });
  });
}
for (const name of ["format", "weights"] as const)
  byId(name).append(...CHOICES[name].map((choice) => new Option(choice)));
examples.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
examples.addEventListener("input", () => loadAsNewEntry(EXAMPLES[examples.value]));
byId("open").addEventListener("click", () => fileInput.click());
byId("widen").addEventListener("click", () =>
  byId("widen").setAttribute("aria-pressed", String(document.body.classList.toggle("wide"))),
);
fileInput.addEventListener("change", openFile);
byId("copy-link").addEventListener("click", copyLink);
addEventListener("popstate", loadEntry);
void loadEntry();
