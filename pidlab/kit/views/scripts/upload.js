/* global patiently */
// A button, and perhaps a box to paste into, that sends its file to the kernel piece by piece.
const PIECE = 2 ** 21; // Jupyter servers and proxies drop a message of 10 MiB, without a word
const PATIENCE = 10000,
  TRIES = 4;

export default patiently({
  render({ model, el }) {
    const make = (tag, properties) =>
      el.appendChild(Object.assign(document.createElement(tag), properties));
    const label = model.get("description"),
      limit = model.get("limit");
    const input = make("input", { type: "file", hidden: true });
    const button = make("button", {
      className: "jupyter-button",
      textContent: label,
      onclick: () => input.click(),
    });
    const refusal = make("div", {
      className: "pidlab-status pidlab-error",
      role: "alert",
      hidden: true,
    });
    const refuse = (text) => Object.assign(refusal, { textContent: text, hidden: !text });
    let latest = null;

    const confirmed = (piece, bytes) =>
      new Promise((resolve) => {
        const finish = (arrived) => {
          model.off("msg:custom", listen);
          clearTimeout(timer);
          resolve(arrived);
        };
        const listen = (reply) => reply.id === piece.id && reply.at === piece.at && finish(true);
        const timer = setTimeout(finish, PATIENCE, false);
        model.on("msg:custom", listen);
        try {
          model.send(piece, undefined, [bytes]);
        } catch {
          finish(false);
        }
      });

    const send = async (file, name) => {
      const id = (latest = Math.random());
      refuse("");
      try {
        if (file.size > limit) throw new Error(`is larger than the limit of ${limit / 1e6} MB`);
        for (let at = 0; id === latest && (at < file.size || !at); at += PIECE) {
          if (at) button.textContent = `Sending, ${Math.round((100 * at) / file.size)} %`;
          const bytes = await file
            .slice(at, at + PIECE)
            .arrayBuffer()
            .catch(() => null);
          if (!bytes) throw new Error("could not be read");
          for (
            let tries = 1;
            !(await confirmed({ id, name, size: file.size, at }, bytes));
            tries++
          ) {
            if (tries === TRIES) throw new Error("did not reach the server");
          }
        }
      } catch (error) {
        if (id === latest)
          refuse(`${name} ${error.message}. It was not opened, and nothing here comes from it.`);
      }
      button.textContent = label;
    };

    input.onchange = () => {
      if (input.files.length) send(input.files[0], input.files[0].name);
      input.value = "";
    };
    if (model.get("paste")) {
      const box = make("textarea", {
        placeholder: model.get("paste"),
        ariaLabel: model.get("paste"),
        rows: 1,
      });
      const pasted = (text) => text.trim() && send(new Blob([text]), "pasted text");
      box.oninput = () => pasted(box.value);
      box.onpaste = (event) => {
        // a long table would take the box seconds to lay out
        event.preventDefault();
        pasted(event.clipboardData.getData("text"));
      };
      el.append(refusal);
    }
    refusal.onclick = () => refuse("");
  },
});
