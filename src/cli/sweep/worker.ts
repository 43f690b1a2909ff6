/** A worker thread's program: for each round that it is sent, it takes tickets until there are none. */
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { type InputOf, type Job, type OutputOf, type TaskName, tasksFor } from "./tasks.js";
import { Tickets } from "./tickets.js";

export interface Order<Name extends TaskName> {
  readonly task: Name;
  readonly inputs: readonly InputOf<Name>[];
  readonly tickets: Tickets["state"];
  /** A ticket that the main thread took and found too slow. */
  readonly first: number | undefined;
  /** Where lists of `Finished` go. */
  readonly port: MessagePort;
}

export type Finished<Name extends TaskName> = readonly [ticket: number, output: OutputOf<Name>];

/** Outputs are sent in lists this many milliseconds apart, since a message costs as much as a small market. */
const SENDING_PERIOD = 20;

const tasks = tasksFor(workerData as Job);

function work<Name extends TaskName>({ task, inputs, tickets: state, first, port }: Order<Name>): void {
  const tickets = new Tickets(state);
  const finished: Finished<Name>[] = [];
  let due = 0;
  const send = (): void => {
    if (finished.length > 0) port.postMessage(finished.splice(0));
    due = performance.now() + SENDING_PERIOD;
  };
  // The search polls this, so that a slow item does not hold back those before it.
  const sendIfDue = (): false => {
    if (performance.now() > due) send();
    return false;
  };
  for (let ticket = first ?? tickets.take(); ticket !== undefined; ticket = tickets.take()) {
    finished.push([ticket, tasks[task](inputs[ticket], sendIfDue)]);
    if (tickets.hasRoom) sendIfDue();
    else {
      send();
      tickets.waitForRoom();
    }
  }
  send();
}

parentPort?.on("message", work);
