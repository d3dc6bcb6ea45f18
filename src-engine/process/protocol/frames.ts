// Packets over a pipe. Node's own channel between processes copies an array several times over; here its bytes go from
// the array to the pipe, and from the pipe to their place.
// A frame is two lengths, the serialised packet, then its `bytes`.
import type { Writable } from 'node:stream';
import { deserialize, serialize } from 'node:v8';
import type { Packet } from './channel.ts';

/** The engine process's descriptors. One pipe each way, as on Windows a pending read would block a write. */
export const [TO_ENGINE, FROM_ENGINE] = [3, 4];

export function writeFrame(pipe: Writable, packet: Packet): Promise<void> {
  const bytes = packet.kind === 'piece' ? packet.bytes : new Uint8Array();
  const head = serialize({ ...packet, bytes: undefined });
  const lengths = new Uint8Array(Uint32Array.of(head.length, bytes.length).buffer);
  return new Promise((sent, failed) => {
    pipe.cork();
    pipe.write(lengths);
    pipe.write(head);
    pipe.write(bytes, (error) => (error ? failed(error) : sent()));
    pipe.uncork();
  });
}

/** Takes the pipe's chunks. A piece comes out as smaller pieces, each good only until `onPacket` returns. */
export function frameReader(onPacket: (packet: unknown) => void): (chunk: Uint8Array) => void {
  const lengths = new Uint32Array(2);
  /** What is being read: a frame's lengths, then its packet. */
  let target = new Uint8Array(lengths.buffer);
  let filled = 0;
  let piece = { offset: 0 };
  let bytesLeft = 0;

  function finishTarget(): void {
    filled = 0;
    if (target.buffer === lengths.buffer) {
      target = new Uint8Array(lengths[0]);
      return;
    }
    [piece, bytesLeft] = [deserialize(target) as typeof piece, lengths[1]];
    target = new Uint8Array(lengths.buffer);
    if (bytesLeft === 0) onPacket(piece);
  }

  return (chunk) => {
    for (let at = 0; at < chunk.length;) {
      const bytes = chunk.subarray(at, at + (bytesLeft || target.length - filled));
      at += bytes.length;
      if (bytesLeft > 0) {
        onPacket({ ...piece, bytes });
        piece.offset += bytes.length;
        bytesLeft -= bytes.length;
      } else {
        target.set(bytes, filled);
        if ((filled += bytes.length) === target.length) finishTarget();
      }
    }
  };
}
