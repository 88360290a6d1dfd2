// Builds playground/site/index.html: one file, which opens without a server; only the English example needs
// english.js beside it. With --serve, serves it on localhost.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { parseArgs } from "node:util";
import { build } from "esbuild";
import { bundling, noticesOf } from "../scripts/bundling.mjs";

const { values: flags } = parseArgs({
  options: { serve: { type: "boolean" }, port: { type: "string", default: "8000" } },
});

const metafiles = [];

async function bundle(entry, constants = {}) {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const { outputFiles, metafile } = await build({
    ...bundling,
    entryPoints: [`playground/${entry}`],
    define,
    minify: true,
    metafile: true,
    write: false,
  });
  metafiles.push(metafile);
  return outputFiles[0].text;
}

const grammars = readdirSync("examples").filter((name) => /\.(gr|pcfg|fcfg|ebnf|script)$/.test(name));
const script = await bundle("page.ts", {
  WORKER_SOURCE: await bundle("worker.ts"),
  EXAMPLE_FILES: Object.fromEntries(grammars.map((name) => [name, readFileSync(`examples/${name}`, "utf8")])),
});
const style = await bundle("style.css");
const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
// The page may load and run nothing but its own scripts. CodeMirror writes its styles into it.
const policy = `default-src 'none'; script-src ${hash(script)} 'self' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; worker-src blob:; img-src data:`;
const assets = `<meta http-equiv="Content-Security-Policy" content="${policy}" /><style>${style}</style><script type="module">${script}</script>`;
const notices = noticesOf(metafiles).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const page = readFileSync("playground/index.html", "utf8")
  .replace("<!-- assets -->", () => assets)
  .replace("<!-- notices -->", () => notices);
mkdirSync("playground/site", { recursive: true });
writeFileSync("playground/site/index.html", page);
const english = `ENGLISH_MODEL = "${readFileSync("models/english.model", "base64")}";`;
writeFileSync("playground/site/english.js", english);

if (flags.serve) {
  const server = createServer(({ url }, response) => {
    const [type, content] = url === "/english.js" ? ["javascript", english] : ["html", page];
    response.setHeader("Content-Type", `text/${type}; charset=utf-8`).end(content);
  });
  server.on("listening", () =>
    console.log(`The playground is at http://localhost:${server.address().port}/ (Ctrl-C ends it)`),
  );
  // If the port is taken, any free one will do.
  server.once("error", () => server.listen(0, "127.0.0.1"));
  server.listen(Number(flags.port), "127.0.0.1");
}
