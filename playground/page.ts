// Keeps the controls, the stored work and the worker in step, and shows each part of an answer.
import { CHOICES } from "../src/index";
import { Client } from "./client";
import { byId, note, replaceInPlace } from "./dom";
import { Entries } from "./entries";
import { EXAMPLES } from "./examples";
import { forPage } from "./messages";
import { formatCount, formatProbability } from "./numbers";
import { englishBytes, workOfFile } from "./open-file";
import { ENGLISH, type Part, type Parts, type Reply, type Work } from "./protocol";
import { isKept } from "./storage";
import { showAutomaton } from "./views/automaton";
import { showChart } from "./views/chart";
import { showEarlier } from "./views/earlier";
import { Editor } from "./views/editor";
import { showNext, showSurprisal } from "./views/prediction";
import { showProblems } from "./views/problems";
import { showTree } from "./views/tree";

const FIRST_ITEMS = 60;
/** Each is a control whose id is its name in `Work`, and in which "" stands for no choice. */
const FIELDS = ["format", "weights", "start", "split"] as const;
const SWITCHES = { anyStart: "any-start", ignoreFeatures: "ignore-features" } as const;
/** What belongs to one grammar, and goes when another is pasted over it. A format is chosen for what is to come. */
const OF_ONE_GRAMMAR: Partial<Work> = {
  file: undefined,
  weights: undefined,
  start: undefined,
  anyStart: undefined,
  ignoreFeatures: undefined,
  split: undefined,
};

const examples = byId<HTMLSelectElement>("examples");
const fileInput = byId<HTMLInputElement>("file");
const earlier = byId<HTMLDialogElement>("earlier");
const status = byId("status");
const client = new Client(onReply);
const entries = new Entries();

let work: Work = { grammar: "", sentence: "" };
let itemCount = FIRST_ITEMS;

const grammarEditor = new Editor("grammar-text", "Grammar", ({ isEdited, isReplaced }) => {
  if (isEdited) change({ grammar: grammarEditor.text, rank: 0, ...(isReplaced && OF_ONE_GRAMMAR) });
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
    byId("features-setting").hidden = !work.ignoreFeatures && format !== "gra" && format !== "fcfg";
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
        change({ column }, false);
      },
      showMore() {
        itemCount *= 5;
        void ask();
      },
      draw(category) {
        change({ category }, false);
        byId("category").scrollIntoView({ block: "center" });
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
  const target = byId(reply.part);
  if (reply.kind === "part") replaceInPlace(target, show(reply.part, reply.value));
  else {
    target.replaceChildren(target.tagName === "SPAN" ? "?" : note(forPage(reply.message)));
    if (reply.part === "tree") byId("figures").hidden = true;
    if (reply.part === "next") sentenceEditor.offer(undefined);
  }
  if (reply.part === "inside") byId("sentence-figure").hidden = reply.kind === "refused";
  target.removeAttribute("aria-busy");
}

async function ask(): Promise<void> {
  document.body.dataset.state = "busy";
  const asked = work;
  try {
    const bytes = asked.model === ENGLISH ? await englishBytes() : asked.bytes;
    if (asked === work) client.ask({ ...work, bytes, cursor: sentenceEditor.cursor, itemCount });
  } catch (error) {
    if (asked !== work) return;
    const { message } = error as Error;
    client.forget();
    for (const part of Object.keys(VIEWS) as Part[])
      onReply({ kind: "refused", part, message: part === "tree" ? message : "" });
    onReply({ kind: "done" });
  }
}

/** `isEdit` says that more has changed than the view. */
function change(changes: Partial<Work>, isEdit = true): void {
  work = { ...work, ...changes };
  entries.update(work, isEdit);
  for (const name of FIELDS) byId<HTMLInputElement>(name).value = work[name] ?? "";
  for (const [name, id] of Object.entries(SWITCHES))
    byId<HTMLInputElement>(id).checked = work[name as keyof typeof SWITCHES] ?? false;
  const alike = Object.keys(EXAMPLES).filter(
    (name) => EXAMPLES[name].grammar === work.grammar && EXAMPLES[name].model === work.model,
  );
  examples.value = alike.find((name) => EXAMPLES[name].sentence === work.sentence) ?? alike[0] ?? "";
  byId("file-name").textContent = work.file ?? "";
  byId("model-name").textContent = work.model ?? "";
  document.body.classList.toggle("has-model", work.model !== undefined);
  status.textContent = "";
  void ask();
}

function load(loaded: Work, isEdit = false): void {
  grammarEditor.load(loaded.grammar);
  sentenceEditor.load(loaded.sentence, true);
  work = loaded;
  itemCount = FIRST_ITEMS;
  // The editor has one kind of line end, by which offsets must count.
  change({ sentence: sentenceEditor.text }, isEdit);
}

function loadAsNewEntry(loaded: Work, id?: number): void {
  entries.push(loaded, id);
  load(loaded);
}

async function loadEntry(): Promise<void> {
  document.body.dataset.state = "busy";
  const found = await entries.visit();
  if (found) load(found);
}

async function openFile(): Promise<void> {
  const [file] = fileInput.files ?? [];
  if (!file) return;
  try {
    const opened = await workOfFile(file);
    entries.push(opened);
    load(opened, true);
  } catch (error) {
    status.textContent = `${file.name}: ${forPage((error as Error).message)}`;
  }
  fileInput.value = "";
}

async function listEarlier(): Promise<void> {
  const list = await showEarlier((chosen, id) => {
    earlier.close();
    loadAsNewEntry(chosen, id);
  });
  byId("earlier-list").replaceChildren(...list);
  earlier.showModal();
}

async function copyLink(): Promise<void> {
  entries.updateLink();
  if (location.hash === "") {
    const fate = (await isKept()) ? "but this browser keeps it" : "and this browser does not let the page keep it";
    status.textContent = `This is too large for a link, ${fate}.`;
    return;
  }
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = "The link is copied.";
  } catch {
    status.textContent = "Copy the link from the address bar.";
  }
}

for (const name of [...FIELDS, "category"]) {
  const control = byId<HTMLInputElement>(name);
  control.addEventListener("input", () => change({ [name]: control.value || undefined }, name !== "category"));
}
for (const [name, id] of Object.entries(SWITCHES))
  byId(id).addEventListener("input", () => change({ [name]: byId<HTMLInputElement>(id).checked }));
for (const [name, step] of Object.entries({ "previous-tree": -1, "next-tree": 1 })) {
  byId(name).addEventListener("click", () => {
    if (byId(name).ariaDisabled !== "true") change({ rank: Number(byId("rank").textContent) - 1 + step }, false);
  });
}
for (const name of ["format", "weights"] as const)
  byId(name).append(...CHOICES[name].map((choice) => new Option(choice)));
examples.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
examples.addEventListener("input", () => loadAsNewEntry(EXAMPLES[examples.value]));
byId("open").addEventListener("click", () => fileInput.click());
byId("list-earlier").addEventListener("click", listEarlier);
byId("widen").addEventListener("click", () =>
  byId("widen").setAttribute("aria-pressed", String(document.body.classList.toggle("wide"))),
);
fileInput.addEventListener("change", openFile);
byId("copy-link").addEventListener("click", copyLink);
addEventListener("popstate", loadEntry);
void loadEntry();
