import { expect, test } from "vitest";
import { earley } from "../helpers/programs";

test("LaTeX gets users' text as text", () => {
  const { out } = earley(["draw", "--latex"], String.raw`(S (PRP$ \input{x}%) (A_1 a,b=]--~))`);
  expect(out).toBe(String.raw`\begin{forest}
  [{S}
    [{PRP\$} [{\textbackslash{}input\{x\}\%}, font=\itshape]]
    [{A\_1} [{a,b=]-{}-\textasciitilde{}}, font=\itshape]]]
\end{forest}
`);
});
