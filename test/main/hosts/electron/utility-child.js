// Gives a forked script what a utility process has: `parentPort`, and a life that ends with its parent's.
import { EventEmitter } from 'node:events';
import { pathToFileURL } from 'node:url';

process.parentPort = Object.assign(new EventEmitter(), { postMessage: (message) => void process.send(message) });
process.on('disconnect', () => process.exit());
await import(pathToFileURL(process.argv[2]).href);
process.on('message', (data) => process.parentPort.emit('message', { data, ports: [] }));
