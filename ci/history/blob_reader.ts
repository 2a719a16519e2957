import { InputError } from "../../support/errors.ts";

const NEWLINE = 0x0a;

/** Reads a repository's blobs, one after another, through a single `git cat-file --batch`. */
export class BlobReader {
  readonly #child: Deno.ChildProcess;
  readonly #requests: WritableStreamDefaultWriter<Uint8Array>;
  readonly #replies: ReadableStreamDefaultReader<Uint8Array>;
  #unread: Uint8Array = new Uint8Array();

  constructor(cwd: string) {
    const args = ["cat-file", "--batch"];
    this.#child = new Deno.Command("git", { args, cwd, stdin: "piped", stdout: "piped" }).spawn();
    this.#requests = this.#child.stdin.getWriter();
    this.#replies = this.#child.stdout.getReader();
  }

  /** A blob's content. Wait for it before asking for another. */
  async read(id: string): Promise<Uint8Array> {
    await this.#requests.write(new TextEncoder().encode(`${id}\n`));
    while (!this.#unread.includes(NEWLINE)) await this.#receive(this.#unread.length + 1);
    const header = new TextDecoder().decode(await this.#take(this.#unread.indexOf(NEWLINE)));
    const size = /^\w+ blob (\d+)$/.exec(header)?.[1];
    if (size === undefined) throw new InputError(`git cat-file failed: ${header}`);
    return await this.#take(Number(size));
  }

  /** Ends the git process. */
  async close(): Promise<void> {
    // If git has left already, the read that met its end has said so.
    await this.#requests.close().catch(() => {});
    await this.#replies.cancel();
    await this.#child.status;
  }

  /** The next `size` bytes. The newline that follows them is dropped. */
  async #take(size: number): Promise<Uint8Array> {
    if (this.#unread.length <= size) await this.#receive(size + 1);
    const bytes = this.#unread.subarray(0, size);
    this.#unread = this.#unread.subarray(size + 1);
    return bytes;
  }

  /** Waits until at least `size` bytes are unread. */
  async #receive(size: number): Promise<void> {
    const chunks = [this.#unread];
    let length = this.#unread.length;
    while (length < size) {
      const { value } = await this.#replies.read();
      if (!value) throw new InputError("git cat-file stopped early. Run `git fsck`.");
      chunks.push(value);
      length += value.length;
    }
    this.#unread = await new Blob(chunks as BlobPart[]).bytes();
  }
}
