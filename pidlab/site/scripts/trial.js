/* exported tryCode */
// Runs a student's code in a second worker, since only ending a worker stops an endless loop.
let spareWorker = null;
function tryCode(site, source, task) {
  const runner = spareWorker || new Worker(site.files["worker.js"], { type: "module" });
  let end;
  const outcome = new Promise((resolve) => {
    let hasEnded = false;
    end = (result, isSound) => {
      if (hasEnded) return;
      hasEnded = true;
      if (isSound) spareWorker = runner;
      else runner.terminate();
      resolve(result);
    };
  });
  const fail = (kind) =>
    end({
      failure:
        kind === "crash"
          ? "Your code made Python crash. Nothing is lost."
          : "Python could not be downloaded. Go online, and try again.",
    });
  spareWorker = null;
  runner.onerror = () => fail("download");
  runner.onmessage = ({ data: news }) =>
    news.outcome ? end(news.outcome, true) : news.failure && fail(news.failure);
  runner.postMessage({ site, trial: [source, task] });
  return { outcome, stop: () => end(null) };
}
