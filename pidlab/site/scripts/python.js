/* exported DownloadError, startPython */
// Download Python and its files, and start it. `site` is what build.py wrote into the page.
class DownloadError extends Error {}

// The archives are gzipped already, since a plain file server compresses nothing.
async function download(address, count) {
  try {
    const reply = await fetch(address, { priority: "low" }); // the formulas' scripts go first
    if (!reply.ok) throw new Error(`${reply.status} for ${address}`);
    const counter = new TransformStream({
      transform(piece, next) {
        count(piece.length);
        next.enqueue(piece);
      },
    });
    const plain = reply.body.pipeThrough(counter).pipeThrough(new DecompressionStream("gzip"));
    return new Uint8Array(await new Response(plain).arrayBuffer());
  } catch (error) {
    throw new DownloadError(error.message);
  }
}

// As `packed` in runtime.py wrote it.
function unpack(FS, archive) {
  let at = archive.indexOf(10) + 1;
  const folders = new Set();
  for (const [name, size] of JSON.parse(new TextDecoder().decode(archive.subarray(0, at)))) {
    const folder = `/${name.slice(0, name.lastIndexOf("/"))}`;
    if (!folders.has(folder)) FS.mkdirTree(folder);
    folders.add(folder);
    FS.writeFile(`/${name}`, archive.subarray(at, (at += size)), { canOwn: true });
  }
}

// An import cannot wait, and a worker may block.
function fetchAtOnce(address) {
  try {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "arraybuffer" });
    request.open("GET", address, false);
    request.send();
    return request.status === 200 ? request.response : undefined;
  } catch {
    return undefined;
  }
}

async function startPython(site, showShare) {
  const address = (name) => new URL(site.files[name], site.address).href;
  let loaded = 0;
  const count = (bytes) => showShare((loaded += bytes) / site.size);
  const scripts = Promise.all([
    import(address("pyodide.js")),
    import(address("pyodide.asm.js")),
    fetch(address("lock.json")).then((reply) => reply.json()),
  ]).catch((error) => Promise.reject(new DownloadError(error.message)));
  const [machineCode, ...rest] = site.archives.map((name) => download(address(name), count));
  const archives = Promise.all(rest); // they may still come while the machine code is compiled
  const failure = archives.then(() => new Promise(() => {}));
  const [[{ loadPyodide }, machine, lock], wasm] = await Promise.race([
    Promise.all([scripts, machineCode]),
    failure,
  ]);

  // Pyodide asks for two files by name. Its library is among ours, so that one is an empty zip.
  const usualFetch = self.fetch,
    emptyZip = new Uint8Array([0x50, 0x4b, 5, 6, ...Array(18).fill(0)]);
  self.fetch = async (wanted) =>
    String(wanted).endsWith(".wasm")
      ? new Response(wasm, { headers: { "Content-Type": "application/wasm" } })
      : new Response(emptyZip);
  const loading = loadPyodide({
    indexURL: new URL(".", address("pyodide.js")).href,
    createPyodideModule: machine.default,
    lockFileContents: lock,
    env: { ...site.environment, PYTHONDONTWRITEBYTECODE: "1" },
    async fsInit(FS) {
      FS.mkdirTree("/course");
      // Without its files Python must not go on, and `failure` tells the page.
      for (const archive of await archives.catch(() => new Promise(() => {}))) unpack(FS, archive);
    },
  });
  const pyodide = await Promise.race([loading, failure]);
  self.fetch = usualFetch;
  pyodide.pyimport("gc").disable(); // imports make no garbage, and searching for it is slow
  const entry = pyodide.pyimport("pidlab.site.browser.entry");
  entry.prepare(() => fetchAtOnce(address("later.zip")), site.lacking);
  return entry;
}
