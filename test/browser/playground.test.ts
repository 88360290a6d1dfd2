// Drives the built page in Chromium: the one that CHROMIUM names, or else the first on the PATH.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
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
async function open(url = PAGE, options = {}) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on(
    "request",
    (request) => request.url().startsWith("blob:") || request.isNavigationRequest() || faults.push(request.url()),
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
  return { page, text, tree };
}

test("shows every part of the answer", async () => {
  const { page, text, tree } = await open();
  await page.fill("#grammar-text", "S -> S S [0.25] | 'a' [0.75]");
  await page.fill("#sentence", "a a a");
  expect(await tree()).toBe("(S (S (S a) (S a)) (S a))");
  expect(await text("#count, #tree-probability, #inside")).toBe("2|0.0264|0.0527");
  // A sentence goes on after its first word with probability 1/4.
  expect(await text("#surprisal small")).toMatch(/^0\.00\|2\.00\|/);
  expect(await text("#next button")).toMatch(/^a \d+%$/);
  expect(await text("#chart td")).toMatch(/S -> S \. S.*S:1/);
  expect(await text(".automaton text")).toContain("S/2");
  expect(await text("dd")).toMatch(/^2\|1\|1\|3\|/);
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
  const { page, text } = await open();
  await page.fill("#sentence", "Kim the star");
  expect(await text("mark")).toBe("the");
  expect(await text(".failure")).toMatch(/expected .*"sleeps"/);
  await page.fill("#grammar-text", "1 ROOT a\nhalf ROOT b");
  expect(await text("#gutter .error")).toBe("2");
  await page.click("#grammar button");
  const selection = await page.$eval("#grammar-text", (area) =>
    area.value.slice(area.selectionStart, area.selectionEnd),
  );
  expect(selection).toBe("half ROOT b");
});

test("a link restores the grammar and sentence, and their text is never markup", async () => {
  const word = "<img/src=x/onerror=alert(1)>&amp;";
  const first = await open();
  await first.page.fill("#grammar-text", `1 ROOT <b> ${word}\n1 <b> ${word} ${word}`);
  await first.page.fill("#sentence", `${word} ${word} ${word}`);
  await first.page.waitForFunction(() => location.hash.split("onerror").length === 7);
  const { page, text } = await open(first.page.url());
  expect(await text("#tree text")).toBe(`ROOT|<b>|${word}|${word}|${word}`);
  await page.fill("#sentence", `${word} <i>`);
  expect(await text("mark")).toBe("<i>");
  expect(await page.locator("img, i, main b b").count()).toBe(0);
});

test("every example parses", async () => {
  const { page, text } = await open();
  for (const index of [2, 3, 1]) {
    await page.selectOption("#examples", { index });
    expect([await text("#rank"), await text("#grammar li")]).toEqual(["1", ""]);
  }
});

test("with a treebank-sized grammar, a slow sentence is dropped when the input changes", async () => {
  const { grammar, sentences } = seededWorkload(1);
  const { page, text } = await open();
  await page.setInputFiles("#file", { name: "large.gr", mimeType: "text/plain", buffer: Buffer.from(grammar) });
  await page.waitForFunction(() => document.getElementById("sentence").value === "");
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
  await page.fill("#sentence", lines[1]);
  await page.waitForSelector("#tree:not([aria-busy]) .word");
  expect(await page.getAttribute("body", "data-state")).toBe("busy");
  await page.fill("#sentence", lines[0]);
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
    backgrounds.push(
      await page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0])),
    );
  }
  expect([backgrounds[0] > 200, backgrounds[1] < 50]).toEqual([true, true]);
});
