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

// What a desk keeps of them, given the `values` of its fields by name.
export function heldFiles(values) {
  const used = [...chosen].filter(([field]) => values.get(field));
  const files = used.flatMap(([, own]) => own);
  return {
    choices: used.map(([field, own]) => [field, own.map((file) => [file.name, digests.get(file)])]),
    contents: new Map([...files, ...keptFor(values.get("_project"), files)].map((f) => [digests.get(f), f])),
  };
}

export async function holdAgain(choices, stored) {
  const copy = async (name, file) => copyOf(name, await file.arrayBuffer());
  hold("", await Promise.all(stored.map((file) => copy("", file))));
  for (const [field, own] of choices) {
    hold(field, await Promise.all(own.map(([name, digest]) => copy(name, contents.get(digest)))));
  }
}
