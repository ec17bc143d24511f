/* exported packMessage, unpackMessage */
// Jupyter's first protocol: JSON, or a table of offsets and then the JSON and its buffers.
let messageCount = 0;
function packMessage({ kind, content, metadata, parent }, buffers = [], channel = "iopub") {
  const header = {
    msg_id: `site-${messageCount++}`,
    msg_type: kind,
    session: "site",
    username: "",
    version: "5.3",
    date: "",
  };
  const text = JSON.stringify({
    channel,
    header,
    parent_header: parent,
    metadata: metadata || {},
    content,
    buffers: [],
  });
  if (!buffers.length) return text;
  const parts = [new TextEncoder().encode(text), ...buffers];
  let at = 4 * (parts.length + 1);
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, at));
  const table = new DataView(bytes.buffer);
  table.setUint32(0, parts.length);
  parts.forEach((part, i) => {
    table.setUint32(4 * (i + 1), at);
    bytes.set(part, at);
    at += part.length;
  });
  return bytes.buffer;
}

function unpackMessage(sent) {
  if (typeof sent === "string") return { text: sent, buffers: [] };
  const table = new DataView(sent);
  const starts = Array.from({ length: table.getUint32(0) }, (_, i) => table.getUint32(4 * (i + 1)));
  const [text, ...buffers] = starts.map((at, i) => sent.slice(at, starts[i + 1]));
  return { text: new TextDecoder().decode(text), buffers };
}
