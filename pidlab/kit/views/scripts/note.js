/* global notesOf, patiently, remember, remembered */
export default patiently({
  render({ model }) {
    const name = `${location.pathname} ${model.get("name")}`;
    // The tab's own copy comes first, since another tab may have gone on differently.
    const copies = () => [
      [`pidlab-note ${name}`, "sessionStorage"],
      ...(model.get("owner") ? [[notesOf(model.get("owner")) + name, "localStorage"]] : []),
    ];
    const reopen = () => {
      const text = copies()
        .map(([key, place]) => remembered(key, place))
        .find(Boolean);
      if (text && !model.get("text")) model.send({ text });
    };
    reopen();
    model.on("change:owner", () => model.get("owner") && reopen());
    model.on("change:text", () => {
      for (const [key, place] of copies()) remember(key, model.get("text"), place);
    });
  },
});
