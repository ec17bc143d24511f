/* exported explainTerms */
// Give the terms and symbols of earlier lessons their meaning, in the text round a panel.
function explainTerms(root, glossary) {
  const page = root.closest("#rendered_cells, .jp-Notebook");
  if (!page) return;
  const lesson = parseInt(page.querySelector("h1")?.textContent) || Infinity;
  const known = glossary.filter((term) => term.lesson < lesson && !term.not_in?.includes(lesson));
  const meaning = (term) => `${term.name}: ${term.meaning} (Lesson ${term.lesson})`;
  const mark = (element, term) => {
    Object.assign(element, { title: meaning(term), tabIndex: -1 }).classList.add("pidlab-term");
    element.dataset.meaning = meaning(term);
  };

  for (const text of page.querySelectorAll(".jp-RenderedMarkdown:not([data-explained])")) {
    if (text.textContent.includes("$")) continue; // its formulas are still to be set
    text.dataset.explained = "";
    for (const formula of text.querySelectorAll("mjx-container:not([display])")) {
      const symbol = formula.querySelector("mjx-assistive-mml")?.textContent.trim();
      const term = known.find((each) => each.symbol === symbol);
      if (symbol && term) mark(formula, term);
    }
    for (const term of known.filter((each) => !each.symbol_only)) {
      const pattern = new RegExp(
        `(?<![\\w-])${term.name}s?(?![\\w-])`,
        /[A-Z]/.test(term.name) ? "" : "i",
      );
      const walker = document.createTreeWalker(text, NodeFilter.SHOW_TEXT);
      while (walker.nextNode()) {
        const node = walker.currentNode,
          found = pattern.exec(node.data);
        if (
          !found ||
          node.parentElement.closest("a, code, h1, h2, h3, strong, mjx-container, .pidlab-term")
        )
          continue;
        const range = new Range(),
          word = document.createElement("abbr");
        range.setStart(node, found.index);
        range.setEnd(node, found.index + found[0].length);
        range.surroundContents(word);
        mark(word, term);
        break;
      }
    }
  }
  for (const name of root.querySelectorAll("th:not([title])")) {
    const words = name.textContent.replace(/ \(.*\)$/, "");
    const term = glossary.find(
      (each) => !each.not_in?.includes(lesson) && [each.symbol, each.name].includes(words),
    );
    name.title = term ? meaning(term) : "";
  }
}
