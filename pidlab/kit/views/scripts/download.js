/* exported download, receiveFiles */
function download(name, bytes) {
  const address = URL.createObjectURL(new Blob([bytes]));
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

// A notebook may show one widget twice, so only the view that `isInUse` saves what the kernel sends.
// Returns a function that stops it.
function receiveFiles(model, isInUse, save = download) {
  const received = (news, buffers) => news.file && isInUse() && save(news.file, buffers[0]);
  model.on("msg:custom", received);
  return () => model.off("msg:custom", received);
}
