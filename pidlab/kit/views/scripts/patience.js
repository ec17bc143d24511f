/* exported patiently */
// anywidget drops a widget's messages for good if its script took over 2 s to load, as it may on a
// busy computer. Such a widget is given the plain handler of ipywidgets, and asks for its state again.
const patiently = (widget) => ({
  ...widget,
  initialize(context) {
    const model = context.model.set({}); // which returns the model itself, in place of anywidget's view of it
    model._handle_comm_msg({ content: { data: {} } }).catch(() => {
      model._handle_comm_msg = Object.getPrototypeOf(
        model.constructor.prototype,
      )._handle_comm_msg.bind(model);
      model.comm?.on_msg(model._handle_comm_msg);
      model.comm?.send({ method: "request_state" });
    });
    return widget.initialize?.(context);
  },
});
