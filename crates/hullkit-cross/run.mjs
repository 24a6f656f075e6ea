// Runs the WebAssembly build of this program on standard input: node run.mjs hullkit-cross.wasm
import { readFileSync } from "node:fs";

const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]));
const { memory, buffer, report } = instance.exports;

// The memory may move whenever the program allocates.
function bytes(length) {
  const address = buffer(length) >>> 0;
  return new Uint8Array(memory.buffer, address, length);
}

const cases = readFileSync(0);
bytes(cases.length).set(cases);
process.stdout.write(bytes(report()));
