/** Keeps the worker's answers in step with the page. */
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { HeldFile, Opened, Progress, Settings, View, Workspace } from "../protocol.js";
import { WorkerClient } from "./worker-client.js";

interface Answers {
  /** For the workspace as it was last read, and the settings as they were last solved. */
  readonly opened: Opened | null;
  readonly view: (View & { readonly settings: Settings }) | null;
  /** Whether those are for the present ones. */
  readonly isCurrent: boolean;
  readonly progress: Progress | null;
  /** Why no answer is coming. */
  readonly halt: string | null;
  stop(this: void): void;
  resume(this: void): void;
  download(this: void, extension: string): void;
}

/** `settings` must be a new object only when something in it has changed. */
export function useAnswers(client: WorkerClient, workspace: Workspace, settings: Settings): Answers {
  const [read, setRead] = useState<{ workspace: Workspace; opened: Opened } | null>(null);
  const [view, setView] = useState<(View & { settings: Settings; workspace: Workspace }) | null>(null);
  const [progress, setProgress] = useState<Progress | null>(null);
  const [halt, setHalt] = useState<string | null>(null);
  const [attempt, setAttempt] = useState(0);
  const fail = ({ message }: Error): void => setHalt(message);
  client.onProgress = setProgress;

  const isRead = read?.workspace === workspace;
  const isSound = isRead && read.opened.problems.length === 0;
  useLayoutEffect(() => {
    setHalt(null);
    if (!isRead)
      client.ask(workspace, "open", workspace).then((opened) => opened && setRead({ workspace, opened }), fail);
  }, [workspace, attempt]);
  // A search that was stopped stays so until the market is changed, whichever tab is opened.
  const market = JSON.stringify([settings.set, settings.merge, attempt]);
  const stopped = useRef<{ read: unknown; market: string }>(null);
  useLayoutEffect(() => {
    if (stopped.current?.read === read && stopped.current.market === market) return;
    stopped.current = null;
    setHalt(null);
    if (isSound)
      client
        .ask(workspace, "view", settings)
        .then((answer) => answer && setView({ ...answer, settings, workspace }), fail);
  }, [read, settings, attempt]);

  return {
    opened: read?.opened ?? null,
    view,
    isCurrent: isRead && (!isSound || (view?.settings === settings && view.workspace === workspace)),
    progress,
    halt,
    stop() {
      client.stop();
      if (settings.tab !== "sweep") stopped.current = { read, market };
      setHalt("Stopped. Nothing is known of the market with these settings.");
    },
    resume: () => setAttempt(attempt + 1),
    download: (extension) =>
      void client.ask(workspace, "download", { ...settings, extension }).then((file) => file && save(file), fail),
  };
}

/** Long enough for any browser to have taken the bytes. */
const MILLISECONDS_TO_SAVE = 60_000;

function save({ name, bytes }: HeldFile): void {
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_SAVE);
}
