/** A worker thread's program: for each round that it is sent, it takes tickets until there are none. */
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { type InputOf, type Job, type TaskName, tasksFor } from "./tasks.js";
import { Tickets } from "./tickets.js";

export interface Order<Name extends TaskName> {
  readonly task: Name;
  readonly inputs: readonly InputOf<Name>[];
  readonly tickets: Tickets["state"];
  /** A ticket that the main thread took and found too slow. */
  readonly first: number | undefined;
  /** Where each ticket goes, with its output. */
  readonly port: MessagePort;
}

const tasks = tasksFor(workerData as Job);

function work<Name extends TaskName>({ task, inputs, tickets: state, first, port }: Order<Name>): void {
  const tickets = new Tickets(state);
  for (let ticket = first ?? tickets.take(); ticket !== undefined; ticket = tickets.take()) {
    port.postMessage([ticket, tasks[task](inputs[ticket])]);
    tickets.waitForRoom();
  }
}

parentPort?.on("message", work);
