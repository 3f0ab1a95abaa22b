// fluxfield in your own page. Bundle it, put index.html beside it, and serve the folder:
//   npx esbuild examples/page/main.js --bundle --splitting --format=esm --outdir=site
import { invertProject, memoryFiles, toBlob } from "fluxfield";

const output = document.querySelector("output");

document.querySelector("input").onchange = async ({ target }) => {
  const chosen = Object.fromEntries([...target.files].map((file) => [file.name, file]));
  const config = Object.keys(chosen).find((name) => name.endsWith(".toml")) ?? "fluxfield.toml";
  try {
    const { posterior, files } = await invertProject(memoryFiles(chosen), config, {
      threads: 2,
      onProgress: ({ step }) => output.replaceChildren(step),
    });
    output.replaceChildren(`Log-likelihood: ${posterior.fit.logLikelihood}`);
    for (const { name, content } of files) {
      const href = URL.createObjectURL(toBlob(content));
      output.append(" ", Object.assign(document.createElement("a"), { href, download: name, textContent: name }));
    }
  } catch (error) {
    output.replaceChildren(`Error: ${error.message}`);
  }
};
