// Runs lcdsim away from the page's thread, on files that it reads where they lie.

import createCore from "lcdsim-core";
import crc32 from "pako/lib/zlib/crc32.js";
import zlib from "pako/lib/zlib/inflate.js";

const FOLDER = "/dropped";
const BLOCK_BYTES = 4 << 20;
/** In WASI's numbering, which Emscripten uses. */
const EIO = 29;

/** @param {Reply} reply */
const send = (reply) => postMessage(reply);

const ready = createCore({ pako: { ...zlib, crc32 } }).then((core) => {
  // Each read is a round trip to another process, so the small ones are served from one large block.
  let block = { file: new Blob(), start: 0, bytes: new Int8Array() };
  core.WORKERFS.stream_ops.read = ({ node: { contents: file } }, heap, offset, length, start) => {
    if (file !== block.file || start < block.start || start >= block.start + block.bytes.length) {
      try {
        const buffer = new FileReaderSync().readAsArrayBuffer(file.slice(start, start + BLOCK_BYTES));
        block = { file, start, bytes: new Int8Array(buffer) };
      } catch (error) {
        throw new core.FS.ErrnoError(EIO);
      }
    }
    const bytes = block.bytes.subarray(start - block.start, start - block.start + length);
    heap.set(bytes, offset);
    return bytes.length;
  };
  core.FS.mkdir(FOLDER);
  send({ modules: core.modules(), examples: core.examples() });
  return core;
});

/** @param {MessageEvent<Job>} event */
onmessage = async ({ data: { trace, words } }) => {
  const core = await ready;
  const isExample = typeof trace === "string";
  core.FS.mount(core.WORKERFS, { files: isExample ? [] : [trace] }, FOLDER);
  send(core.replay(isExample ? trace : `${FOLDER}/${trace.name}`, words, (progress) => send({ progress })));
  core.FS.unmount(FOLDER);
};

// The page hears only of errors that are thrown.
onunhandledrejection = (event) => {
  throw event.reason;
};
