// Run by Node while a site is built, in a folder that holds Pyodide and, under in/, the sources.
import { loadPyodide } from "./pyodide.mjs";

const packages = process.argv[2];
const pyodide = await loadPyodide({ env: { PYTHONDONTWRITEBYTECODE: "1", PYTHONHASHSEED: "0" } });
pyodide.mountNodeFS("/build", process.cwd());
pyodide.pyimport("sys").path.insert(0, `/build/in/${packages}`);
try {
  const library = packages.replace("/site-packages", "");
  pyodide
    .pyimport("pidlab.site.browser.rehearsal")
    .save("/build/in", library, "/build/compiled.zip");
} catch (error) {
  console.error(error.message); // Node would print all of Pyodide's one line of source
  process.exitCode = 1;
}
