// Carries messages that hold large typed arrays between two processes. Arrays travel in pieces, as Electron copies
// whole buffers, and only once: one that the other side has sent or been sent goes as a reference.
import * as z from 'zod';
import {
  ARRAY_NAMES,
  arrayName,
  bytesOf,
  isNumberArray,
  replaceParts,
  viewOf,
  type NumberArray,
} from '../../table/arrays.ts';

const PIECE_BYTES = 2 ** 22;
/** Arrays up to this size go inside their message. */
const INLINE_BYTES = 1024;

const packetSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('piece'),
    id: z.number(),
    type: z.enum(ARRAY_NAMES),
    byteLength: z.number(),
    offset: z.number(),
    bytes: z.custom<Uint8Array>(isNumberArray),
  }),
  z.object({ kind: z.literal('message'), body: z.unknown(), endsJob: z.boolean() }),
]);

export type Packet = z.infer<typeof packetSchema>;

/** Resolves, if it can tell, when the packet has left, so that pieces do not pile up in memory. */
export type Post = (packet: Packet) => void | Promise<void>;

/** For a transport that clones, and so would copy the whole buffer behind a piece. */
export function byCloning(post: Post): Post {
  const isPart = ({ buffer }: Uint8Array) => !(buffer instanceof ArrayBuffer) || buffer.byteLength > PIECE_BYTES;
  return (packet) =>
    post(packet.kind === 'piece' && isPart(packet.bytes) ? { ...packet, bytes: packet.bytes.slice() } : packet);
}

interface Reference {
  sentArray: number;
}

const isReference = (part: unknown): part is Reference =>
  typeof part === 'object' && part !== null && 'sentArray' in part;

export class Channel {
  private readonly post: Post;
  private readonly side: 'main' | 'engine';
  private readonly arrays = new Map<number, NumberArray>();
  private readonly ids = new Map<NumberArray, number>();
  /** Why an array could not be taken in. It waits for the array's message, so that one message fails, and only once. */
  private failure?: Error;

  constructor(side: 'main' | 'engine', post: Post) {
    this.side = side;
    this.post = post;
  }

  async send(message: unknown, { endsJob = false } = {}): Promise<void> {
    const unsent: NumberArray[] = [];
    const body = replaceParts(message, isNumberArray, (array): Reference | NumberArray => {
      if (array.byteLength <= INLINE_BYTES) return array.slice();
      if (!this.ids.has(array)) {
        this.remember((this.side === 'main' ? 1 : -1) * (this.ids.size + 1), array);
        unsent.push(array);
      }
      return { sentArray: this.ids.get(array)! };
    });
    for (const array of unsent) {
      const header = { id: this.ids.get(array)!, type: arrayName(array), byteLength: array.byteLength };
      for (let offset = 0; offset < array.byteLength; offset += PIECE_BYTES) {
        await this.post({
          kind: 'piece',
          ...header,
          offset,
          bytes: bytesOf(array).subarray(offset, offset + PIECE_BYTES),
        });
      }
    }
    if (endsJob) this.forget();
    await this.post({ kind: 'message', body, endsJob });
  }

  /** The message that a packet completes, if it does. */
  receive(received: unknown): unknown {
    const packet = packetSchema.parse(received);
    if (packet.kind === 'piece') {
      try {
        if (!this.failure) this.takePiece(packet);
      } catch (error) {
        this.failure = error as Error;
      }
      return undefined;
    }
    const { failure } = this;
    const message = replaceParts(packet.body, isReference, (part) => this.arrays.get(part.sentArray));
    this.failure = undefined;
    if (packet.endsJob) this.forget();
    if (failure) throw failure;
    return message;
  }

  private takePiece(packet: Extract<Packet, { kind: 'piece' }>): void {
    if (packet.offset === 0) {
      // The engine's threads then read the data without a copy.
      const buffer = new (this.side === 'engine' ? SharedArrayBuffer : ArrayBuffer)(packet.byteLength);
      this.remember(packet.id, viewOf(packet.type, buffer));
    }
    bytesOf(this.arrays.get(packet.id)!).set(packet.bytes, packet.offset);
  }

  private forget(): void {
    this.arrays.clear();
    this.ids.clear();
  }

  private remember(id: number, array: NumberArray): void {
    this.arrays.set(id, array);
    this.ids.set(array, id);
  }
}
