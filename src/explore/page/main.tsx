/** Starts the page from what the build and the command put in it. */
import { render } from "preact";
import type { PageData } from "../protocol.js";
import { App } from "./app.js";
import { WorkerClient } from "./worker-client.js";

const textOf = (id: string): string => document.getElementById(id)!.textContent;

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
}

async function start(): Promise<void> {
  const { opens, models } = JSON.parse(textOf("models")) as PageData;
  const packed = new Blob([bytesOf(textOf("solver"))]).stream();
  const code = await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  const client = new WorkerClient(URL.createObjectURL(new Blob([code], { type: "text/javascript" })));
  const offers = models.map(({ files, ...model }) => ({
    ...model,
    files: files.map(({ name, bytes }) => ({ name, bytes: bytesOf(bytes) })),
  }));
  render(<App client={client} offers={offers} opens={opens} />, document.getElementById("app")!);
}

void start();
