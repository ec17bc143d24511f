/* exported DownloadBar */
// In the first panel's place: how far the download is, or why the page cannot start.
// An old browser must be able to read this file, so that it can be told that it is too old.
function DownloadBar() {
  const place = document.querySelector(".course-slot > .course-waiting");
  const words = document.createElement("span"),
    bar = document.createElement("progress"),
    button = document.createElement("button");
  let hasFailed = false;
  bar.setAttribute("aria-label", "The download");
  const edge = document.createElement("div"); // the first panel may be out of sight
  edge.className = "course-edge";
  button.textContent = "Try again";
  button.onclick = () => location.reload();
  if (place) {
    place.classList.add("course-download");
    place.textContent = "";
    place.append(words, bar);
    document.body.append(edge);
  }

  this.show = (share) => {
    if (hasFailed) return;
    words.textContent =
      share < 1
        ? `Loading Python into your browser: ${Math.floor(100 * share)} %`
        : "Starting Python…";
    edge.style.width = `${5 + 85 * share}%`;
    if (share < 1) bar.value = share;
    else bar.removeAttribute("value");
  };
  this.end = () => [bar, edge].forEach((each) => each.remove());
  this.fail = (reason, canRetry) => {
    hasFailed = true;
    words.textContent = reason;
    words.setAttribute("role", "alert");
    this.end();
    if (place && canRetry) place.append(button);
    for (const other of document.querySelectorAll(".course-slot > .course-waiting"))
      if (other !== place) other.remove();
  };
}
