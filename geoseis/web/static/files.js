// The files that were chosen. The server keeps none, so each request carries those it may read.
const chosen = new Map(); // by field: the files last chosen there, together
const contents = new Map(); // by digest, which is how the list of works names them
const digests = new WeakMap();

// A copy, since a browser will not send a file that has been saved again since.
export async function copyOf(name, bytes) {
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  const file = new File([bytes], name);
  digests.set(file, Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join(""));
  return file;
}

export function hold(field, files) {
  chosen.set(field, files);
  for (const file of files) contents.set(digests.get(file), file);
}

export const forgetChoices = () => chosen.clear();

export const filesOf = (fields) => fields.flatMap((f) => (f.value && chosen.get(f.name)) || []);

// Those that the list names, and that are not `sent` already.
export function keptFor(list, sent) {
  const known = new Set(sent.map((file) => digests.get(file)));
  return [...contents.keys()].filter((d) => list.includes(d) && !known.has(d)).map((d) => contents.get(d));
}

export const sizeOf = (files) => files.reduce((sum, file) => sum + file.size, 0);
