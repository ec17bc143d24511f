/* exported keepGuides, keptGuides */
// What this browser knows of each lesson's guides: how far they are, and the guesses that were wrong.
const GUIDES = "pidlab-guides",
  GUIDES_VERSION = 1;
const GUIDES_KEY = window.pidlabSite ? `${GUIDES} ${window.pidlabSite.folder}` : GUIDES; // sites share a host

function keptGuides() {
  try {
    const kept = JSON.parse(localStorage.getItem(GUIDES_KEY)) ?? {
      version: GUIDES_VERSION,
      pages: {},
    };
    return kept.version === GUIDES_VERSION && kept.pages instanceof Object ? kept.pages : null;
  } catch {
    return null;
  }
}

// What cannot be read, such as a newer version, is left as it is.
function keepGuides(change) {
  const pages = keptGuides();
  if (!pages) return;
  try {
    change(pages);
    localStorage.setItem(
      GUIDES_KEY,
      JSON.stringify({ format: GUIDES, version: GUIDES_VERSION, pages }),
    );
  } catch {
    /* private mode, or a damaged entry */
  }
}
