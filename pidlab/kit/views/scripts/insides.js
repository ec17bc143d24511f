/* exported canDeliver, deliver, layOutNow, patiently */
// All that leans on the insides of ipywidgets, anywidget and bqplot. `insides.py` is Python's half.
// Each part tests for what it needs, and without that the page is only slower, or less tidy.

// anywidget hands a widget a view of its model. Setting nothing returns the model itself.
const modelBehind = (view) => view.set({});

// Whether a message can be handed to a widget as if it had come by itself.
const canDeliver = (view) => typeof modelBehind(view)?._handle_comm_msg === "function";

const deliver = async (model, data, buffers) =>
  model._handle_comm_msg({ content: { data }, buffers, parent_header: {} });

// anywidget drops a widget's messages for good if its script took over 2 s to load, as it may on a
// busy computer. Such a widget is given the plain handler of ipywidgets, and asks for its state again.
const patiently = (widget) => ({
  ...widget,
  initialize(context) {
    const model = modelBehind(context.model);
    if (canDeliver(context.model))
      deliver(model, {}).catch(() => {
        const plain = Object.getPrototypeOf(model.constructor.prototype)._handle_comm_msg;
        if (!plain) return;
        model._handle_comm_msg = plain.bind(model);
        model.comm?.on_msg(model._handle_comm_msg);
        model.comm?.send({ method: "request_state" });
      });
    return widget.initialize?.(context);
  },
});

// bqplot leaves a figure at its old size while it is out of view, and a printer would cut it off.
async function layOutNow(figure) {
  for (const view of await Promise.all(Object.values(figure.views ?? {}))) {
    if (view.visible !== false || !view.el.offsetWidth || !view.relayout) continue;
    view.visible = true;
    view.relayout();
  }
}
