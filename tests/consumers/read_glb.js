// read_glb.js FILE OUT prints the Khronos validator's issues, and writes each compressed view, unpacked by the decoder
// that three.js uses, to OUT/view0 and so on.
const fs = require("node:fs");
const validator = require("gltf-validator");
const { MeshoptDecoder } = require("meshoptimizer");

async function main(path, folder) {
  const file = new Uint8Array(fs.readFileSync(path));
  const jsonEnd = 20 + new DataView(file.buffer).getUint32(12, true);
  const document = JSON.parse(String.fromCharCode(...file.subarray(20, jsonEnd)));

  await MeshoptDecoder.ready;
  document.bufferViews.forEach((view, index) => {
    const packing = view.extensions?.EXT_meshopt_compression;
    if (!packing) return;
    const start = jsonEnd + 8 + packing.byteOffset;
    const bytes = new Uint8Array(view.byteLength);
    const packed = file.subarray(start, start + packing.byteLength);
    MeshoptDecoder.decodeGltfBuffer(bytes, packing.count, packing.byteStride, packed, packing.mode, packing.filter);
    fs.writeFileSync(`${folder}/view${index}`, bytes);
  });
  console.log(JSON.stringify({ document, issues: (await validator.validateBytes(file)).issues }));
}

main(process.argv[2], process.argv[3]);
