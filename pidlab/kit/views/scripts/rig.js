/* global Scene, Strip, patiently */
// A rig's buttons and its clock. It asks the kernel for time only while it runs and is in sight.
const TICK = 250,
  QUICK_TICK = 50,
  LOST = 3000; // milliseconds
const html = (tag, properties) => Object.assign(document.createElement(tag), properties);

export default patiently({
  render({ model, el }) {
    const state = () => model.get("state");
    const stillness = matchMedia("(prefers-reduced-motion: reduce)");
    const scene = new Scene(model.get("scene"));
    const strip = new Strip();
    let run = null,
      isInSight = false,
      timer = 0,
      frame = 0,
      letSleep = null;
    let askedAt = 0,
      isWaiting = false; // for the kernel's answer
    let hand = null,
      isHandNew = false,
      touchedAt = -Infinity,
      movedAt = -Infinity,
      wasOver = false;
    let glide = { from: 0, to: 0, since: 0, lasts: 1 }; // the picture's time, on its way to the kernel's

    const isLive = () => state().isRunning && isInSight && !document.hidden;
    const isInHand = () => performance.now() - touchedAt < 400;
    const shownTime = () =>
      glide.from +
      (glide.to - glide.from) * Math.min((performance.now() - glide.since) / glide.lasts, 1);

    const ask = (action, value) => {
      const now = performance.now();
      const seconds = isLive() && askedAt ? (now - askedAt) / 1000 : 0;
      try {
        model.send({
          do: action,
          value,
          seconds,
          run,
          from: strip.rows.length,
          ...(isHandNew ? { hand } : {}),
        });
      } catch {
        return; // the kernel has gone, which the page itself reports
      }
      [askedAt, isWaiting, isHandNew] = [now, true, false];
      plan();
    };
    const plan = () => {
      clearTimeout(timer);
      const wait = isWaiting ? LOST : isHandNew || isInHand() ? QUICK_TICK : TICK;
      if (isHandNew || (isLive() && !state().isReal))
        timer = setTimeout(ask, wait - (performance.now() - askedAt), "tick");
      else if (!isWaiting) askedAt = 0;
    };

    const paint = () => {
      frame = 0;
      const { rest, setpoint, limits } = state(),
        time = shownTime();
      const resting = { u: rest[0], y: rest[1], load: 0, r: setpoint ?? NaN };
      for (const name of state().more) resting[name] = 0;
      const at = (moment) => strip.at(moment) ?? resting;
      const now = { ...at(time), ...(isInHand() && { u: hand }) };
      scene.show(time, now, at, rest[0], stillness.matches);
      strip.draw(el.parentElement?.querySelectorAll(".bqplot") ?? [], state(), time);
      if (!isInHand()) slider.value = now.u;
      slider.style.setProperty("--share", (now.u - limits[0]) / (limits[1] - limits[0]));
      el.dataset.time = strip.end;
      el.dataset.input = strip.rows.at(-1)?.u ?? "";
      if (time < glide.to && isInSight) soon();
    };
    const soon = () => {
      frame ||= requestAnimationFrame(paint);
    };

    const move = (value) => {
      if (slider.disabled) return;
      // A hand that is still moving when the run ends must not start the next.
      const now = performance.now(),
        startsAnew = state().isOver && now - movedAt > 2500;
      movedAt = now;
      if (state().isOver && !startsAnew) return soon();
      [hand, isHandNew, touchedAt, slider.value] = [value, true, now, value];
      slider.focus({ preventScroll: true });
      if (startsAnew) ask("start");
      soon();
      plan();
    };
    const button = (action, value) =>
      html("button", { type: "button", onclick: () => ask(action(), value) });
    const slider = html("input", { type: "range", oninput: () => move(+slider.value) });
    const label = html("label", { className: "pidlab-hand" });
    const play = button(() => (state().isRunning ? "pause" : "start"));
    const [restart, kick] = ["restart", "kick"].map((action) => button(() => action));
    const speeds = html("span", { role: "group", ariaLabel: "Speed" });
    const transport = html("div", { className: "pidlab-transport" });
    const ending = html("div", { className: "pidlab-ending", role: "alert" });
    play.className = "pidlab-play";
    restart.textContent = "Restart";
    label.append(html("span"), slider);
    transport.append(play, restart, kick, speeds);
    el.append(scene.element, label, transport, ending);
    scene.onTurn((share) => move(Math.round(+slider.min + share * (slider.max - slider.min))));

    const changed = () => {
      const now = state();
      if (!now.run) return;
      if (now.run !== run)
        [run, strip.rows, touchedAt, glide] = [
          now.run,
          [],
          -Infinity,
          { from: 0, to: 0, since: 0, lasts: 1 },
        ];
      if (now.isOver && !wasOver) movedAt = performance.now();
      wasOver = now.isOver;
      const stop = now.isReal ? "■ Stop" : "❚❚ Pause";
      play.textContent = now.isRunning
        ? stop
        : now.isOver
          ? "▶ Run again"
          : now.drawn
            ? "▶ Go on"
            : "▶ Start";
      restart.disabled = now.isReal ? !now.isOver : !now.drawn && !now.isRunning;
      Object.assign(kick, {
        textContent: now.kick,
        hidden: !now.kick || now.isReal,
        disabled: !now.isRunning,
      });
      Object.assign(slider, {
        min: now.limits[0],
        max: now.limits[1],
        step: now.hasHand ? 1 : "any",
        disabled: !now.hasHand || (now.isOver && now.isReal),
      });
      label.firstChild.textContent = now.hand;
      label.classList.toggle("pidlab-hidden", now.isReplay);
      el.classList.toggle("pidlab-in-hand", !slider.disabled);
      if (!speeds.children.length)
        speeds.append(
          ...now.speeds.map((speed) =>
            Object.assign(
              button(() => "speed", speed),
              { textContent: `${speed}×` },
            ),
          ),
        );
      now.speeds.forEach((speed, i) => {
        speeds.children[i].ariaPressed = speed === now.speed;
      });
      speeds.hidden = now.isReal;
      if (ending.textContent !== now.ending) ending.textContent = now.ending;
      // A browser does not freeze a hidden tab that holds a lock.
      if (now.isReal && now.isRunning) letSleep ??= stayAwake();
      else letSleep = letSleep?.();
      scene.lay(now.delay);
      if (now.drawn > strip.rows.length && !isWaiting) ask("tick");
      soon();
      plan();
    };
    const received = (news, buffers) => {
      if (news.call) return ask("tick");
      isWaiting = false;
      if (news.run === run) {
        strip.take(news.from, buffers[0], news.more);
        const lasts =
          stillness.matches || !isLive()
            ? 1
            : isInHand()
              ? 1.2 * QUICK_TICK
              : state().isReal
                ? 1
                : 1.1 * TICK;
        glide = {
          from: lasts === 1 ? strip.end : shownTime(),
          to: strip.end,
          since: performance.now(),
          lasts,
        };
        soon();
      } else if (news.run > run) ask("tick");
      plan();
    };
    const sightChanged = () => {
      askedAt = 0;
      if (run) soon();
      plan();
    };
    const leave = () => state().isReal && state().isRunning && ask("leave");

    const sight = new IntersectionObserver((entries) => {
      isInSight = entries.at(-1).isIntersecting;
      sightChanged();
    });
    const size = new ResizeObserver(() => run && setTimeout(soon, 400)); // bqplot follows a moment later
    // On a phone the charts are a screen away from the drawing, and either is reason to run.
    let search = 0;
    const watch = () => {
      const stage = el.closest(".pidlab-stage");
      if (stage) sight.observe(stage);
      else search = setTimeout(watch, 30);
    };
    watch();
    size.observe(el);
    document.addEventListener("visibilitychange", sightChanged);
    for (const kind of ["pagehide", "beforeunload"]) addEventListener(kind, leave);
    model.on("change:state", changed);
    model.on("msg:custom", received);
    changed();
    return () => {
      leave();
      for (const each of [timer, search]) clearTimeout(each);
      letSleep?.();
      for (const observer of [sight, size]) observer.disconnect();
      document.removeEventListener("visibilitychange", sightChanged);
      for (const kind of ["pagehide", "beforeunload"]) removeEventListener(kind, leave);
      model.off("change:state", changed);
      model.off("msg:custom", received);
    };
  },
});

function stayAwake() {
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  navigator.locks?.request("pidlab-board", { mode: "shared" }, () => held);
  return release;
}
