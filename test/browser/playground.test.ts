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
async function open(url = PAGE, options = {}, allowed = "nothing else") {
  const page = await browser.newPage(options);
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
  for (const index of [2, 3, 4, 1]) {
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
  expect(await text("#tree li")).toContain('unexpected "the"');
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
  await type("#grammar-text", "S -> S S | /.+/");
  await page.click("#column-39");
  await text("#chart");
  await page.locator("#chart .more").first().click();
  expect([await text("#chart .more"), await text("#chart .note")]).toEqual([
    "",
    expect.stringContaining("S:1 is state 1"),
  ]);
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
  expect(await saved("Save the chart")).toContain(`flat,1,0,"'=A -> <b> .",0,scan`);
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

test("English is loaded when it is chosen", async () => {
  const { page, tree } = await open(PAGE, {}, "english.js");
  await page.selectOption("#examples", { index: 5 });
  expect(await tree()).toMatch(/^\(ROOT \(S \(NP \(DT The\) \(JJ old\) \(NN ferry\)\)/);
});
