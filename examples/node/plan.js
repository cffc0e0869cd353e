// Uploads a folder of tables, plans one state and prints where to build, using nothing of epiplan but proto/.
//   node plan.js PROTO_FOLDER DATA_FOLDER STATE
// Reads EPIPLAN_SERVER, and if they are set, EPIPLAN_API_KEY and EPIPLAN_CA_FILE.
import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import loader from "@grpc/proto-loader";

const CHUNK_BYTES = 1024 * 1024;
const [protoFolder, dataFolder, state] = process.argv.slice(2);
const { EPIPLAN_SERVER: server = "127.0.0.1:50051", EPIPLAN_API_KEY: key, EPIPLAN_CA_FILE: caFile } = process.env;

const protos = ["ingestion", "coordinator", "file"].map((name) => `epiplan/v1/${name}.proto`);
const definition = loader.loadSync(protos, { includeDirs: [protoFolder], enums: String, defaults: true });
const api = grpc.loadPackageDefinition(definition).epiplan.v1;

const isLocal = /^(127\.|localhost:)/.test(server);
const credentials =
  isLocal && !caFile ? grpc.credentials.createInsecure() : grpc.credentials.createSsl(caFile && readFileSync(caFile));
const metadata = new grpc.Metadata();
if (key) metadata.set("authorization", `Bearer ${key}`);

function upload(folder) {
  return new Promise((resolve, reject) => {
    const ingestion = new api.IngestionService(server, credentials);
    const call = ingestion.uploadDataset(metadata, (error, dataset) => (error ? reject(error) : resolve(dataset)));
    call.write({ header: { kind: "DATASET_KIND_OPIOID" } });
    for (const fileName of readdirSync(folder)) {
      const bytes = readFileSync(join(folder, fileName));
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
        call.write({ chunk: { fileName, content: bytes.subarray(start, start + CHUNK_BYTES) } });
      }
    }
    call.end();
  });
}

async function plan(dataset) {
  const coordinator = new api.CoordinatorService(server, credentials);
  // Sending the same request id again, after a timeout say, cannot start a second run.
  const request = { requestId: randomUUID(), spec: { dataset: dataset.id, opioidPlan: { states: [state] } } };
  let run = await promisify(coordinator.createRun).call(coordinator, request, metadata);
  for await (run of coordinator.watchRun({ id: run.id }, metadata));
  if (run.status.state !== "STATE_SUCCEEDED") throw new Error(run.status.error?.message ?? run.status.state);
  return run.parts.find((part) => part.name === state);
}

async function download(file) {
  const replies = await new api.FileService(server, credentials).readFile({ id: file.id }, metadata).toArray();
  return Buffer.concat(replies.map((reply) => reply.chunk));
}

try {
  const part = await plan(await upload(dataFolder));
  const result = JSON.parse(await download(part.files.find((file) => file.name.endsWith("result.json"))));
  for (const line of [...part.headlines, ...part.warnings]) console.error(line);
  for (const county of result.plan.counties.filter((county) => county.new_facilities > 0)) {
    console.log(`${county.fips}\t${county.new_facilities}\t${county.name}`);
  }
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
