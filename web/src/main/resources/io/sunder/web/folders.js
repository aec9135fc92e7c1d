"use strict";
/* exported droppedFiles */

/** What is taken from a folder, in which recorders also keep notes and settings. */
const SOUND_OR_FILTERS = /^[^.].*\.(wave?|bwf|rf64|aif[fc]?|flac|mp3|m4a|aac|ogg|opus|sofa|mat|np[yz])$/i;

/** Promises the sound and filter files that lie directly in a folder. */
async function filesWithin(folder) {
  const reader = folder.createReader(), entries = [];
  const next = () => new Promise((resolve, reject) => { reader.readEntries(resolve, reject); });
  for (let batch = await next(); batch.length; batch = await next()) entries.push(...batch);
  return Promise.all(entries.filter(entry => entry.isFile && SOUND_OR_FILTERS.test(entry.name))
    .map(entry => new Promise((resolve, reject) => { entry.file(resolve, reject); })));
}

/** Promises the files of a drop, with each folder's in its place. It must be called during the drop's event. */
async function droppedFiles(transfer) {
  const items = [...transfer.items].filter(item => item.kind === "file").map(item => [item.webkitGetAsEntry(), item.getAsFile()]);
  const groups = await Promise.all(items.map(async ([entry, file]) => {
    if (!entry?.isDirectory) return [file];
    const files = await filesWithin(entry).catch(cause => {
      throw new Error(`The folder ${entry.name} cannot be read; drop the files themselves.`, { cause });
    });
    if (!files.length) throw new Error(`The folder ${entry.name} holds no sound files; drop the one that holds them directly.`);
    return files;
  }));
  return groups.flat();
}
