// The browser's own database: a record for each desk, and its files by digest.
const FORMAT = 1; // of a record. One of a later format is neither opened nor changed
let opening;

const outcomeOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

function database() {
  if (!opening) {
    const request = indexedDB.open("geoseis", 1);
    request.onupgradeneeded = () => ["desks", "files"].forEach((name) => request.result.createObjectStore(name));
    opening = outcomeOf(request);
  }
  return opening;
}

const filesOfDesk = (id) => IDBKeyRange.bound([id], [id, []]);
const store = async (name) => (await database()).transaction(name).objectStore(name);

// All of it or nothing: a full disk leaves the record that was there.
async function change(apply) {
  const transaction = (await database()).transaction(["desks", "files"], "readwrite");
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
    apply(transaction.objectStore("desks"), transaction.objectStore("files"));
  });
}

export async function readDesks() {
  const desks = await outcomeOf((await store("desks")).getAll());
  return desks.filter((desk) => desk.format === FORMAT).sort((a, b) => b.time - a.time);
}

export const readFiles = async (id) => outcomeOf((await store("files")).getAll(filesOfDesk(id)));

// `contents` are by digest. Only new ones are written, since this runs at every key.
export const writeDesk = (desk, contents) =>
  change((desks, files) => {
    desks.put({ ...desk, format: FORMAT }, desk.id);
    files.getAllKeys(filesOfDesk(desk.id)).onsuccess = ({ target }) => {
      const held = new Set(target.result.map(([, digest]) => digest));
      for (const digest of held) if (!contents.has(digest)) files.delete([desk.id, digest]);
      for (const [digest, file] of contents) if (!held.has(digest)) files.put(file, [desk.id, digest]);
    };
  });

export const removeDesk = (id) =>
  change((desks, files) => {
    desks.delete(id);
    files.delete(filesOfDesk(id));
  });
