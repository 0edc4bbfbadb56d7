// What passes between the page, its worker and core.cpp.

interface Setting { name: string; usual: string; meaning: string }
interface LcdModule { id: string; summary: string; family: string; settings: Setting[] }
interface Example { path: string; summary: string }
interface Catalogue { modules: LcdModule[]; examples: Example[] }

/** A dropped file or an example's path, with options as `lcdsim replay` takes them. */
interface Job { trace: File | string; words: string[] }
type Outcome = { report: string } | { error: string };
type Reply = Catalogue | { progress: number } | Outcome;

declare module "lcdsim-core" {
  interface FileSystem {
    stream_ops: {
      read(stream: { node: { contents: Blob } }, heap: Int8Array, offset: number, length: number, position: number): number;
    };
  }
  interface Core {
    modules(): LcdModule[];
    examples(): Example[];
    replay(path: string, words: string[], showProgress: (share: number) => void): Outcome;
    WORKERFS: FileSystem;
    FS: {
      mkdir(path: string): void;
      mount(type: FileSystem, contents: { files: File[] }, path: string): void;
      unmount(path: string): void;
      ErrnoError: new (errno: number) => Error;
    };
  }
  export default function createCore(imports: { pako: object }): Promise<Core>;
}

declare module "lcdsim-worker.txt" {
  const source: string;
  export default source;
}

declare module "pako/*";
