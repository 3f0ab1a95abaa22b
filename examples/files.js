// What `fluxfield invert` does, from a program: `node examples/files.js CONFIG OUT`.
import process from "node:process";
import { diskFiles, InputError, invertProject, openOutputFolder } from "fluxfield";

const [config, out] = process.argv.slice(2);
try {
  const folder = openOutputFolder(out);
  const { posterior, files } = await invertProject(diskFiles, config, {
    onProgress: ({ step, detail }) => detail && console.error(`${step}: ${detail}`),
    signal: AbortSignal.timeout(3_600_000),
  });
  await folder.write(files);
  console.log(`Log-likelihood: ${posterior.fit.logLikelihood}`);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
