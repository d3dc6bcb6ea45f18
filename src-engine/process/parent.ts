// The engine process's link to the process that started it.
import { Socket, type SocketConstructorOpts } from 'node:net';
import { byCloning, type Post } from './protocol/channel.ts';
import { frameReader, FROM_ENGINE, TO_ENGINE, writeFrame } from './protocol/frames.ts';

interface ElectronPort {
  postMessage(message: unknown): void;
  on(event: 'message', listener: (event: { data: unknown }) => void): void;
}

const CHUNK_BYTES = 2 ** 18;

export function linkToParent(onPacket: (packet: unknown) => void): Post {
  const electronPort = (process as unknown as { parentPort?: ElectronPort }).parentPort;
  if (electronPort) {
    electronPort.on('message', ({ data }) => onPacket(data));
    return byCloning((packet) => electronPort.postMessage(packet));
  }
  const read = frameReader(onPacket);
  const onread: SocketConstructorOpts['onread'] = {
    buffer: new Uint8Array(CHUNK_BYTES),
    callback: (length, buffer) => (read(buffer.subarray(0, length)), true),
  };
  const incoming = new Socket({ fd: TO_ENGINE, readable: true, writable: false, onread });
  const outgoing = new Socket({ fd: FROM_ENGINE, readable: false, writable: true });
  // The parent has gone, and nobody else would end this process.
  const end = () => process.exit(0);
  incoming.on('end', end).on('error', end);
  outgoing.on('error', end);
  return (packet) => writeFrame(outgoing, packet);
}
