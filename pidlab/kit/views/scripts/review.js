/* global keepGuides, keptGuides, patiently */
// The front page's list of finished guides, and a review of the guesses that were wrong.
const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
const linkTo = (page, words) => make("a", { href: `./${encodeURIComponent(page)}` }, words);

function lessonRow([page, { title, panels }]) {
  const guides = Object.values(panels);
  const [done, all] = [(x) => x.finished.length, (x) => x.steps].map((count) =>
    guides.reduce((sum, guide) => sum + count(guide), 0),
  );
  const words = done < all ? `${done} of ${all} steps` : "✓ guides finished";
  return make("li", {}, linkTo(page, title), make("span", {}, words));
}

// A question that is answered rightly leaves the review.
function question(page, title, missed, next) {
  const reply = make("p", { role: "status" });
  const buttons = missed.guesses.map((guess, index) => {
    const onclick = () => {
      const isRight = index === missed.right;
      reply.textContent = isRight
        ? `✓ Right. ${missed.explanation}`
        : `Not so. ${missed.replies[index]}`;
      if (!isRight) return;
      keepGuides((pages) => delete pages[page]?.missed[missed.ask]);
      reply.append(" ", make("button", { type: "button", onclick: next }, "Go on"));
    };
    return make("button", { type: "button", onclick }, guess);
  });
  return [
    make("p", {}, "From ", linkTo(page, title), ": ", missed.ask),
    make("p", { className: "pidlab-guesses" }, ...buttons),
    reply,
  ];
}

export default patiently({
  render({ el }) {
    const show = (isReviewing) => {
      const pages = Object.entries(keptGuides() ?? {}).sort();
      const missed = pages.flatMap(([page, { title, missed }]) =>
        Object.values(missed).map((each) => [page, title, each]),
      );
      const button = (words, onclick) => make("button", { type: "button", onclick }, words);
      const parts = [make("ul", {}, ...pages.map(lessonRow))];
      if (!pages.length) parts.push("The lessons that you open will be listed here.");
      if (isReviewing && missed.length) parts.push(...question(...missed[0], () => show(true)));
      else if (missed.length)
        parts.push(button(`Review wrong guesses (${missed.length})`, () => show(true)));
      else if (isReviewing) parts.push("No wrong guess is left to review.");
      const forget = () => {
        keepGuides((kept) => Object.keys(kept).forEach((page) => delete kept[page]));
        show(false);
      };
      if (pages.length && !isReviewing) parts.push(" ", button("Clear this list", forget));
      el.replaceChildren(...parts);
    };
    show(false);
  },
});
