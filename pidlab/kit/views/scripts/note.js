/* global patiently, remember, remembered */
export default patiently({
  render({ model }) {
    const key = `pidlab-note ${location.pathname} ${model.get("name")}`;
    if (remembered(key) && !model.get("text")) model.send({ text: remembered(key) });
    model.on("change:text", () => remember(key, model.get("text")));
  },
});
