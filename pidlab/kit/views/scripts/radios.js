/* global patiently */
export default patiently({
  render({ model, el }) {
    const name = `pidlab-${Math.random()}`;
    Object.assign(el, { role: "radiogroup", ariaLabel: "Your answer" });
    const tick = () =>
      el.querySelectorAll("input").forEach((input) => {
        input.checked = input.value === model.get("value");
      });
    const list = () => {
      el.replaceChildren(
        ...model.get("options").map((value) => {
          const onchange = () => {
            model.set("value", value);
            model.save_changes();
          };
          const label = document.createElement("label");
          label.append(
            Object.assign(document.createElement("input"), {
              type: "radio",
              name,
              value,
              onchange,
            }),
            value,
          );
          return label;
        }),
      );
      tick();
    };
    model.on("change:options", list);
    model.on("change:value", tick);
    list();
  },
});
