/* global DownloadBar, packMessage, tryCode, unpackMessage */
// Stands in for the server. Voila's requests are answered here, and its kernel is a worker.
(() => {
  const FAILURES = {
    download: "The download did not finish. Check your connection, and try again.",
    crash: "Python could not start. If other tabs are open, close some, and try again.",
  };
  const TOO_OLD =
    "This browser is too old to run the panels. You can read the text. For the rest, use " +
    "Chrome or Edge 112, Firefox 115, Safari 16.4, or a later version.";
  const data = document.getElementById("jupyter-config-data"),
    config = JSON.parse(data.textContent);
  const site = Object.assign(config.site, { address: location.href.split("#")[0] });
  const folder = new URL(".", location).pathname;
  const bar = new DownloadBar();
  let becomeReady,
    isDead = false,
    socket = null;
  const python = (window.pidlabSite = {
    folder,
    isLoading: true,
    isReady: new Promise((resolve) => (becomeReady = resolve)),
    tryCode: (source, task) => tryCode(site, source, task),
  });

  // The site may lie under any path, which is known only now.
  config.baseUrl = folder;
  for (const name of ["fullStaticUrl", "fullLabextensionsUrl"])
    config[name] = folder + config[name];
  data.textContent = JSON.stringify(config);

  const usualFetch = window.fetch;
  window.fetch = (request, options) => {
    const path = new URL(request.url || request, location).pathname;
    if (!path.startsWith(`${folder}api/`) && !path.startsWith(`${folder}voila/api/`))
      return usualFetch(request, options);
    const kernel = { id: config.kernelId, name: "python3", execution_state: "idle" };
    const content = /kernels\/?$/.test(path) ? [kernel] : kernel;
    return Promise.resolve(new Response(JSON.stringify(content), { status: isDead ? 404 : 200 }));
  };
  navigator.sendBeacon = () => true; // Voila's goodbye to its kernel

  const deliver = (...message) => socket.onmessage({ data: packMessage(...message) });

  // Voila's opening questions need no Python, so formulas can be set while that is downloaded.
  let worker = null,
    early = []; // what the kernel says before the widgets' manager listens
  function hear(sent) {
    const message = unpackMessage(sent),
      { header: parent, content } = JSON.parse(message.text);
    const kind = parent.msg_type;
    if (kind === "comm_msg" && content.data.method !== "request_states")
      return worker.postMessage(message);
    if (kind === "comm_msg") {
      const none = { method: "update_states", states: {}, buffer_paths: [] };
      deliver({ kind, parent, content: { comm_id: content.comm_id, data: none } });
      setTimeout(() => {
        for (const [said, buffers] of early || []) deliver(said, buffers);
        early = null;
      });
    } else if (kind.endsWith("_request")) {
      const reply = {
        status: "ok",
        protocol_version: "5.3",
        language_info: { name: "python" },
        comms: {},
      };
      deliver({ kind: kind.replace("request", "reply"), parent, content: reply }, [], "shell");
    }
    deliver({ kind: "status", parent, content: { execution_state: "idle" } });
  }
  window.WebSocket = class {
    constructor() {
      socket = Object.assign(this, { protocol: "", readyState: 1 });
      setTimeout(() => this.onopen({}));
    }
    send(sent) {
      Promise.resolve(sent).then(hear);
    }
    close() {}
  };

  function start() {
    const fail = (kind) => (python.isLoading ? bar.fail(FAILURES[kind], true) : (isDead = true));
    addEventListener(
      "error",
      ({ target }) => target.tagName === "SCRIPT" && python.isLoading && fail("download"),
      true,
    );
    bar.show(0);
    worker = new Worker(site.files["worker.js"], { type: "module" });
    worker.onerror = () => python.isLoading && fail("download");
    worker.onmessage = ({ data: news }) => {
      if (news.text && early) early.push([JSON.parse(news.text), news.buffers]);
      else if (news.text) deliver(JSON.parse(news.text), news.buffers);
      else if (news.failure) fail(news.failure);
      else if (!news.isReady) bar.show(news.share);
      else {
        python.isLoading = false;
        bar.end();
        becomeReady();
        setTimeout(keepForOffline, 2000);
      }
    };
    worker.postMessage({ site });
  }

  // Only a page on HTTPS, or on this computer, may have a service worker.
  function keepForOffline() {
    if (navigator.serviceWorker)
      navigator.serviceWorker.register("service-worker.js").catch(() => {});
  }

  // The smallest module that uses a vector instruction and catches an exception, as Pyodide does.
  const PROBE = [
    0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 13, 1, 11, 0, 6, 64, 65, 0, 253,
    15, 26, 25, 11, 11,
  ];
  const isModern =
    window.WebAssembly && window.DecompressionStream && WebAssembly.validate(new Uint8Array(PROBE));
  if (location.protocol === "file:")
    bar.fail("The panels need a web server. In the site's folder, run: python3 -m http.server");
  else if (!isModern) bar.fail(TOO_OLD);
  else if (document.querySelector(".course-slot")) start();
  else {
    becomeReady();
    keepForOffline();
  }
})();
