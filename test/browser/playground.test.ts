// Drives the built page in Chromium: the one that CHROMIUM names, or else the first on the PATH.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { seededWorkload } from "../../bench/workload.mjs";

const PAGE = pathToFileURL("playground/site/index.html").href;
let browser;

beforeAll(async () => {
  execFileSync(process.execPath, ["playground/build.mjs"]);
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("install Chromium, or name it in the variable CHROMIUM");
  browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
});

afterAll(() => browser?.close());

/** Opens the page. The test fails if the page throws, or asks for anything but itself. */
async function open(url = PAGE, { context, ...options } = {}, allowed = "nothing else") {
  const page = await (context ? context.newPage() : browser.newPage(options));
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on(
    "request",
    (request) =>
      request.url().startsWith("blob:") ||
      request.isNavigationRequest() ||
      request.url().endsWith(allowed) ||
      faults.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  /** What an element says once the worker has answered. */
  const text = async (selector) => {
    await page.waitForSelector("body[data-state=done]");
    return (await page.locator(selector).allTextContents()).join("|");
  };
  await text("#tree");
  const tree = () => text("#tree").then(() => page.getAttribute("#tree svg", "aria-label"));
  /** Pastes over all of an editor's text. */
  const type = async (selector, content) => {
    await page.focus(selector);
    await page.keyboard.press("Control+a");
    await page.keyboard.insertText(content);
  };
  const upload = (name, content) =>
    page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(content) });
  return { page, text, tree, type, upload };
}

test("shows every part of the answer", async () => {
  const { text, tree, type } = await open();
  await type("#grammar-text", "S -> S S [0.25] | 'a' [0.75]");
  await type("#sentence", "a a a");
  expect(await tree()).toBe("(S (S (S a) (S a)) (S a))");
  expect(await text("#count, #tree-probability, #inside")).toBe("2|0.0264|0.0527");
  // A sentence goes on after its first word with probability 1/4.
  expect(await text("#surprisal small")).toMatch(/^0\.00\|2\.00\|/);
  expect(await text("#next button")).toMatch(/^a \d+%$/);
  expect(await text("#chart td")).toMatch(/S -> S \. S.*S:1/);
  expect(await text(".automaton text")).toContain("S/2");
  expect(await text("#automaton dd")).toMatch(/^2\|1\|1\|3\|/);
});

test("works by keyboard", async () => {
  const { page, text, tree } = await open();
  const best = await tree();
  await page.focus("#sentence");
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  expect([await text("#rank"), (await tree()) === best]).toEqual(["2", false]);
  for (const key of ["Shift+Tab", "Enter"]) await page.keyboard.press(key);
  expect(await tree()).toBe(best);
  await page.locator("#next button").first().press("Enter");
  await page.keyboard.type(" Sandy");
  expect(await tree()).toContain("(PP (P with) (NP Sandy))");
  await page.locator("#chart button").nth(2).press("Space");
  expect(await text("#chart td")).toContain("V -> saw .");
});

test("points at a faulty line, and at the word where a parse fails", async () => {
  const { page, text, type } = await open();
  await type("#sentence", "Kim the star");
  expect(await text("#sentence .cm-lintRange")).toBe("the");
  expect(await text("#tree li")).toMatch(/expected .*"sleeps"/);
  await type("#grammar-text", "1 ROOT a\nhalf ROOT b");
  expect(await text("#grammar-text .cm-lintRange")).toBe("half ROOT b");
  await page.click("#grammar button");
  expect(await page.evaluate(() => String(getSelection()))).toBe("half ROOT b");
});

test("a link restores the grammar and sentence, and their text is never markup", async () => {
  const word = "<img/src=x/onerror=alert(1)>&amp;";
  const first = await open();
  await first.type("#grammar-text", `1 ROOT <b> ${word}\n1 <b> ${word} ${word}`);
  await first.type("#sentence", `${word} ${word} ${word}`);
  await first.page.waitForFunction(() => location.hash.split("onerror").length === 7);
  const { page, text, type } = await open(first.page.url());
  expect(await text("#tree text")).toBe(`ROOT|<b>|${word}|${word}|${word}`);
  await type("#sentence", `${word} <i>`);
  expect(await text("#sentence .cm-lintRange")).toBe("<i>");
  expect(await page.locator("img:not(.cm-widgetBuffer), i, main b b").count()).toBe(0);
});

test("every example parses", async () => {
  const { page, text } = await open();
  for (const index of [2, 3, 4, 5, 1]) {
    await page.selectOption("#examples", { index });
    expect([await text("#rank"), await text("#grammar li")]).toEqual(["1", ""]);
  }
});

test("with a treebank-sized grammar, a slow sentence is dropped when the input changes", async () => {
  const { grammar, sentences } = seededWorkload(1);
  const { page, text, type } = await open();
  await page.setInputFiles("#file", { name: "large.gr", mimeType: "text/plain", buffer: Buffer.from(grammar) });
  await page.waitForFunction(() => document.getElementById("file-name").textContent === "large.gr");
  await text("#tree");
  const lines = sentences.split("\n");
  // A real sentence is slow only on some machines, so this worker is made to hang after its next tree.
  await page
    .workers()
    .at(-1)
    .evaluate(() => {
      const send = self.postMessage.bind(self);
      self.postMessage = (reply) => {
        send(reply);
        while (reply.part === "tree");
      };
    });
  await type("#sentence", lines[1]);
  await page.waitForSelector("#tree:not([aria-busy]) .word");
  expect(await page.getAttribute("body", "data-state")).toBe("busy");
  await type("#sentence", lines[0]);
  expect((await text("#tree .word")).split("|").sort()).toEqual(lines[0].split(" ").sort());
});

test("fits a phone, in light and dark, when it is served", async () => {
  const server = spawn(process.execPath, ["playground/build.mjs", "--serve", "--port", "0"]);
  onTestFinished(() => server.kill());
  const [url] = String((await once(server.stdout, "data"))[0]).match(/http:\S+/);
  const backgrounds = [];
  for (const colorScheme of ["light", "dark"]) {
    const { page } = await open(url, { viewport: { width: 340, height: 700 }, colorScheme });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    const scale = await page.$eval(".automaton", (own) => own.getBoundingClientRect().width / own.width.baseVal.value);
    expect(scale).toBeGreaterThan(0.8);
    backgrounds.push(
      await page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0])),
    );
  }
  expect([backgrounds[0] > 200, backgrounds[1] < 50]).toEqual([true, true]);
});

test("no work is lost to a reload, or to an example and Back", async () => {
  const { page, text, tree, type, upload } = await open();
  const large = `1 ROOT big\n${"# padding\n".repeat(150_000)}`;
  const medium = `1 ROOT medium\n${"# padding".repeat(2000)}`;
  await type("#grammar-text", medium);
  await type("#sentence", "medium");
  await page.reload();
  expect(await tree()).toBe("(ROOT medium)");
  await upload("large.gr", large);
  await page.waitForSelector("#file-name:has-text('large.gr')");
  await type("#sentence", "big");
  await page.selectOption("#examples", "Arithmetic");
  expect(await tree()).toMatch(/^\(Sum/);
  await page.goBack();
  await page.waitForSelector("#file-name:has-text('large.gr')");
  expect(await tree()).toBe("(ROOT big)");
  // Until the database has it, leaving asks first.
  const asks = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  await expect.poll(asks).toBe(false);
  await page.reload();
  expect([await tree(), await text("#file-name")]).toEqual(["(ROOT big)", "large.gr"]);
  await page.goBack();
  await expect.poll(tree).toBe("(ROOT medium)");
});

test("a link has the tree, the column and the automaton; and one of the first release still opens", async () => {
  const first = await open();
  await first.page.click("#next-tree");
  await first.page.click("#column-3");
  await first.page.selectOption("#category", "PP");
  await first.page.click("#copy-link");
  const { page, text } = await open(first.page.url());
  expect([await text("#rank"), await text("#chart [aria-pressed=true]"), await page.inputValue("#category")]).toEqual([
    "2",
    "3 the",
    "PP",
  ]);
  const old = await open(
    `${PAGE}#sentence=ab&split=terminals&file=g.ebnf&anyStart=&grammar=S+-%3E+T+T%0AT+-%3E+%27a%27+%27b%27`,
  );
  expect(await old.tree()).toBe("(T a b)");
});

test("a choice mends one word, and can be undone; and a fault is marked where it is explained", async () => {
  const { page, text, type } = await open();
  await type("#sentence", "Kim saw the strr with a telescope");
  await text("#next");
  await page.click("#next button:has-text('star')");
  expect(await text("#sentence")).toBe("Kim saw the star with a telescope");
  await page.keyboard.press("Control+z");
  expect(await text("#sentence")).toBe("Kim saw the strr with a telescope");
  await type("#sentence", "Kim the saw strr");
  expect([await text("#sentence .cm-lintRange"), await text("#next .note")]).toEqual(["the", "After “Kim”"]);
  expect(await text("#tree li")).toContain('"the" cannot stand here');
});

test("a pasted grammar has its own format, which is shown", async () => {
  const { page, text, type } = await open();
  await page.selectOption("#examples", "Arithmetic");
  expect(await text("#file-name, #format :checked")).toBe("calculator.ebnf|found: ebnf");
  await type("#grammar-text", "1 ROOT a");
  expect([await text("#grammar li"), await text("#file-name, #format :checked")]).toEqual(["", "|found: gr"]);
});

test("messages name controls, lines and causes", async () => {
  const { page, text, tree, type, upload } = await open();
  await type("#grammar-text", "1 S NP\n1 NP a");
  expect(await text("#grammar li")).toContain("name another with the Start box");
  await page.fill("#start", "S");
  await type("#sentence", "a");
  expect(await tree()).toBe("(S (NP a))");
  await type("#grammar-text", "# rules\nS > NP VP");
  expect(await text("#grammar li")).toBe('Line 2 no line looks like a rule, such as "S -> NP VP"');
  await upload("g.gr.gz", [0x1f, 0x8b, 8, 0, 1, 2, 3]);
  await expect.poll(() => text("#status")).toBe("g.gr.gz: the gzip data is damaged or cut short");
});

test("a large tree fits and zooms, the editor widens, and all items can be listed", async () => {
  const { page, text, type } = await open();
  const widthOf = async (selector) => (await page.locator(selector).boundingBox()).width;
  await type("#sentence", `Kim saw Sandy${" with a telescope".repeat(12)}`);
  await text("#tree");
  expect(await widthOf("#tree svg")).toBeGreaterThan(await widthOf("#tree"));
  await page.click("[aria-label='Fit: Tree']");
  const fitted = await widthOf("#tree svg");
  expect(fitted).toBeLessThanOrEqual(await widthOf("#tree"));
  await page.click("[aria-label='Zoom in: Tree']");
  expect((await widthOf("#tree svg")) / fitted).toBeCloseTo(1.25, 2);
  const narrow = await widthOf(".grammar");
  await page.click("#widen");
  expect(await widthOf(".grammar")).toBeGreaterThan(1.5 * narrow);
  await type("#grammar-text", "S -> S S | /[a-zA-Z]+/");
  await text("#chart");
  await page.click("#column-39");
  await text("#chart");
  const table = page.locator("#chart .items").first();
  await table.evaluate((own) => own.scrollTo(0, 500));
  await page.locator("#chart .more").first().press("Enter");
  expect(await text("#chart .more")).toBe("");
  expect(await table.evaluate((own) => [own.scrollTop, own === document.activeElement])).toEqual([500, true]);
  expect(await page.locator("#chart table").first().locator("tr").count()).toBeGreaterThan(61);
});

test("a tree and a chart can be saved, and text stays text", async () => {
  const { page, text, type } = await open();
  await type("#grammar-text", "1 ROOT =A\n1 =A <b>");
  await type("#sentence", "<b>");
  await text("#chart");
  const saved = async (label) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText(label).click()]);
    return readFileSync(await download.path(), "utf8");
  };
  expect(await saved("Save SVG")).toContain(">&lt;b&gt;</text>");
  expect(await saved("Save the chart")).toContain(`"flat",1,0,"'=A -> <b> .",0,"scan"`);
});

test("a program has all its errors marked, and completion at the cursor", async () => {
  const { page, text, type } = await open();
  await page.selectOption("#examples", "A programming language");
  await type("#sentence", "let a = 1 2;\nprint a ? ;\npr");
  expect(await text("#tree li button")).toBe("Line 1|Line 2|Line 3");
  await page.click("#next button:has-text('print')");
  expect(await text("#sentence .cm-line")).toMatch(/\|print$/);
  await page.keyboard.type(" ");
  expect(await text("#next .chip")).toContain("Expression");
});

test("English draws each sentence with its arcs, offers real words, and says why a later tree is lighter", async () => {
  const { page, text, tree, type } = await open(PAGE, {}, "english.js");
  await page.selectOption("#examples", "Real English");
  expect(await tree()).toMatch(/^\(ROOT \(S \(NP \(DT The\) \(JJ old\) \(NN ferry\)\)/);
  await type("#sentence", "It rains. We (two) left. They have");
  expect(await text("#tree .note")).toContain("sentence 3 of 3");
  expect([await page.locator("#tree [aria-label=Tree] svg").count(), await text("#tree-probability")]).toEqual([3, ""]);
  expect(await text("#tree [aria-label=Dependencies] text")).toContain("nsubj");
  expect((await text("#tree [aria-label=Tree] .word")).split("|")).toContain("(");
  expect([await page.locator("#next button").count(), await text("#next")]).toEqual([
    expect.toSatisfy((count) => count > 9),
    expect.not.stringMatching(/UNK|-LRB-/),
  ]);
  await page.click("#next-tree");
  expect(await text("#tree .note")).toContain("need not be the lightest");
});

test("a model that fails to load leaves no answers of the last example", async () => {
  const { page, text, tree } = await open(PAGE, {}, "english.js");
  await page.evaluate(() => {
    document.head.append = (script) => script.onerror();
  });
  await page.selectOption("#examples", "Real English");
  expect([await text("#tree"), await text("#surprisal li, #chart td, #next button")]).toEqual([
    expect.stringContaining("english.js"),
    "",
  ]);
  await page.goBack();
  await expect.poll(tree).toContain("telescope");
});

const LONG = `1 ROOT mine\n${"# padding".repeat(2000)}`;
const newContext = async () => {
  const context = await browser.newContext();
  onTestFinished(() => context.close());
  return context;
};

test("a duplicated tab and its original each keep their own work", async () => {
  const context = await newContext();
  const first = await open(PAGE, { context });
  await first.type("#grammar-text", LONG);
  // A duplicate has its original's history.
  const state = await first.page.evaluate(() => history.state);
  const second = await open(PAGE, { context });
  await second.page.evaluate((own) => history.replaceState(own, ""), state);
  await second.page.reload();
  await first.type("#sentence", "mine");
  await expect.poll(() => second.text("#grammar-text")).toContain("mine");
  await second.type("#grammar-text", "1 ROOT other");
  await first.page.reload();
  expect(await first.tree()).toBe("(ROOT mine)");
});

test("edited work outlasts a link and any number of examples, and is listed beside what the last release saved", async () => {
  const context = await newContext();
  const first = await open(PAGE, { context });
  await first.page.evaluate(() => {
    const saved = { grammar: "S -> 'a' 'b'", sentence: "ab", split: "terminals", file: "old.ebnf" };
    const opening = indexedDB.open("earley-fsa playground");
    opening.onupgradeneeded = () => opening.result.createObjectStore("works");
    opening.onsuccess = () =>
      opening.result
        .transaction("works", "readwrite")
        .objectStore("works")
        .put(saved, 1.7e12 + 0.5);
  });
  await first.type("#grammar-text", LONG);
  await first.type("#sentence", "mine");
  const linked = await open(`${PAGE}#sentence=x&grammar=1+ROOT+x`, { context });
  await linked.page.$eval("#examples", (menu) => {
    for (let turn = 0; turn < 45; turn++) {
      menu.selectedIndex = 1 + (turn % 2);
      menu.dispatchEvent(new Event("input"));
    }
  });
  const { page, text, tree } = await open(PAGE, { context });
  expect(await tree()).toBe("(ROOT mine)");
  await page.click("#list-earlier");
  await expect.poll(() => text("#earlier b")).toBe("1 ROOT mine|old.ebnf");
  await page.click("#earlier button:has-text('old.ebnf')");
  expect(await tree()).toBe("(S a b)");
});

test("with storage blocked, the page does not say that it keeps anything", async () => {
  const context = await newContext();
  await context.addInitScript(() => {
    const get = () => {
      throw new Error("blocked");
    };
    for (const name of ["localStorage", "indexedDB"]) Object.defineProperty(window, name, { get });
  });
  const { page, text, type } = await open(PAGE, { context });
  await type("#grammar-text", LONG);
  await page.click("#copy-link");
  await expect.poll(() => text("#status")).toContain("does not let the page keep it");
});

test("a choice is put in before a word, once for a double click, and where a word is missing", async () => {
  const { page, text, type } = await open();
  const choose = async (word, click = "click") => {
    await text("#next");
    await page[click](`#next button:has-text('${word}')`);
    return text("#sentence");
  };
  await type("#sentence", "Kim saw the star");
  await page.keyboard.press("Control+ArrowLeft");
  expect(await choose("bright")).toBe("Kim saw the bright star");
  await type("#sentence", "Kim saw the teles");
  expect(await choose("telescope", "dblclick")).toBe("Kim saw the telescope");
  await type("#sentence", "Kim the star");
  expect(await choose("saw")).toBe("Kim saw the star");
  await type("#sentence", "Kim saw the hjll");
  expect(await text("#next button")).toMatch(/^hill/);
  await page.selectOption("#examples", "A programming language");
  await type("#sentence", "let a = 1;\na = 2;");
  await page.keyboard.press("Home");
  expect(await choose("print")).toBe("let a = 1;print a = 2;");
});

test("Ctrl+Space completes at the cursor, and a program's lines are numbered", async () => {
  const { page, text, type } = await open();
  expect(await page.isVisible("#sentence-editor .cm-lineNumbers")).toBe(false);
  await page.selectOption("#examples", "A programming language");
  await type("#sentence", "let a = 1;\npri");
  await page.keyboard.press("Control+Space");
  await page.click(".cm-tooltip-autocomplete li:has-text('print')");
  expect([await text("#sentence .cm-line"), await page.isVisible("#sentence-editor .cm-lineNumbers")]).toEqual([
    "let a = 1;|print",
    true,
  ]);
});

test("figures mislead nowhere: not for one tree, a mended text, or a long one", async () => {
  const { page, text, type } = await open();
  await page.selectOption("#examples", "A garden path");
  expect(await text("#inside")).toBe(await text("#tree-probability"));
  await page.selectOption("#examples", "A programming language");
  await type("#sentence", "let a = 1 2;");
  expect([await text("#tree .note"), await page.isVisible("#figures"), await text("#surprisal li")]).toEqual([
    expect.stringContaining("mended"),
    false,
    "",
  ]);
  await type("#grammar-text", "S -> 'a'+");
  await type("#sentence", "a ".repeat(400));
  expect(await text("#surprisal .note, #chart .note")).toBe("The first 300 of 401 bars.|The first 300 of 400 words.");
});

test("a pasted grammar drops the last one's settings, and keeps a chosen format", async () => {
  const { page, type } = await open();
  const chosen = { split: "characters", weights: "cost", format: "nltk" };
  for (const [id, value] of Object.entries(chosen)) await page.selectOption(`#${id}`, value);
  await page.fill("#start", "NP");
  await type("#grammar-text", "S -> 'a'");
  expect(await Promise.all(["split", "weights", "start", "format"].map((id) => page.inputValue(`#${id}`)))).toEqual([
    "",
    "",
    "",
    "nltk",
  ]);
});

test("a state of the chart leads to its automaton, and the legend names what is shown", async () => {
  const { page, text } = await open();
  await text("#chart");
  await page.locator("#chart td button:has-text('S:')").first().click();
  await expect.poll(() => page.getAttribute(".automaton", "aria-label")).toBe("The automaton of S");
  expect(await text("#chart-legend")).toMatch(/column.*step.*lexicon.*Product\.1\.2.*look-ahead/s);
});

test("a tall tree fits, zooming moves no button, and the next tree starts afresh", async () => {
  const { page, text, type } = await open();
  await type("#grammar-text", "S -> 'a' S | 'a'");
  await type("#sentence", "a ".repeat(30));
  await text("#tree");
  await page.click("[aria-label='Fit: Tree']");
  expect(await page.$eval("#tree .picture", (own) => own.scrollHeight - own.clientHeight)).toBe(0);
  const zoom = page.locator("[aria-label='Zoom in: Tree']");
  const before = await zoom.boundingBox();
  await zoom.click({ clickCount: 3 });
  expect(await zoom.boundingBox()).toEqual(before);
  await type("#sentence", "a a");
  await text("#tree");
  expect(await page.$eval("#tree svg", (own) => own.getBoundingClientRect().width / own.width.baseVal.value)).toBe(1);
});

test("features show a meaning and a clash, and can be ignored", async () => {
  const { page, text } = await open();
  await page.selectOption("#examples", "Features and a meaning");
  expect(await text("#tree .note")).toContain("all x.(owl(x) -> exists");
  await page.selectOption("#examples", "A clash of features");
  expect([await text("#tree li"), await text("#surprisal")]).toEqual([
    expect.stringContaining('NUM is pl for "some owls"'),
    expect.stringContaining("Ignore features"),
  ]);
  await page.check("#ignore-features");
  expect(await text("#rank")).toBe("1");
});
