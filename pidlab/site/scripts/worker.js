/* global DownloadError, startPython */
// A worker is either a page's kernel, or the place where a student's code is tried.
let python = null,
  hear = null;

async function answer({ site, trial, text, buffers }) {
  if (!site) return hear(text, buffers);
  const entry = await (python ??= startPython(site, (share) => postMessage({ share })));
  if (trial) return postMessage({ outcome: JSON.parse(entry.try_code(...trial)) });
  hear = entry.open_page(site.address, site.page, (text, buffers) =>
    postMessage({ text, buffers }),
  );
  postMessage({ isReady: true });
}

onmessage = ({ data }) =>
  answer(data).catch((error) => {
    const isDownload = error instanceof DownloadError;
    if (!isDownload) console.error(error);
    if (data.site || error.pyodide_fatal_error)
      postMessage({ failure: isDownload ? "download" : "crash" });
  });
