/** The frame of the page, and the files that it holds. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { HeldFile, Workspace } from "../protocol.js";
import { Explorer } from "./explorer.js";
import type { WorkerClient } from "./worker-client.js";

export interface Offer extends Workspace {
  readonly title: string;
  readonly about: string;
}

interface Props {
  readonly client: WorkerClient;
  readonly offers: readonly Offer[];
  /** Whether the page was made for the one model on offer. */
  readonly opens: boolean;
}

const read = async (file: File): Promise<HeldFile> => ({
  name: file.name,
  bytes: new Uint8Array(await file.arrayBuffer()),
});

export function App({ client, offers, opens }: Props): JSX.Element {
  const [workspace, setWorkspace] = useState<Workspace | null>(opens ? offers[0] : null);
  // Each model that is opened starts with its sliders at rest.
  const [opening, setOpening] = useState(0);
  const [isLacking, setLacking] = useState(false);
  const [isOver, setOver] = useState(false);

  const begin = (next: Workspace | null): void => {
    client.stop();
    setWorkspace(next);
    setLacking(false);
    setOpening(opening + 1);
  };
  const take = async (list: FileList | null | undefined): Promise<void> => {
    const files = await Promise.all(Array.from(list ?? [], read));
    const models = files.filter(({ name }) => /\.jsonc?$/i.test(name));
    // A scenario may come along with its model.
    const model = models.find(({ bytes }) => new TextDecoder().decode(bytes).includes('"game"')) ?? models.at(0);
    if (files.length === 0) return;
    if (!model && workspace && isLacking) begin({ ...workspace, files: [...workspace.files, ...files] });
    else begin({ files, entry: (model ?? files[0]).name });
  };

  useEffect(() => {
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover");
      if (event.type === "drop") void take(event.dataTransfer.files);
    };
    const types = ["dragover", "dragleave", "drop"] as const;
    for (const type of types) addEventListener(type, follow);
    return () => types.forEach((type) => removeEventListener(type, follow));
  });

  const choose = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void =>
    void take(input.files).then(() => {
      // Or the same file could not be chosen again.
      input.value = "";
    });
  const picker = (label: string, look: string): JSX.Element => (
    <label class={`button ${look}`}>
      {label}
      <input class="unseen" type="file" multiple accept=".csv,.tsv,.txt,.xlsx,.json,.jsonc" onChange={choose} />
    </label>
  );

  return (
    <div class={isOver ? "page over" : "page"}>
      <header class="bar">
        <strong class="brand">Oligo</strong>
        <span class="promise">{opens ? "This file holds the model's data. " : ""}Nothing leaves this page.</span>
        {workspace && (
          <span class="actions">
            <button type="button" onClick={() => begin(opens ? offers[0] : null)}>
              {opens ? "Start again" : "Examples"}
            </button>
            {picker("Open files", "")}
          </span>
        )}
      </header>
      {workspace ? (
        <Explorer key={opening} client={client} workspace={workspace} onEdit={setWorkspace} onLacking={setLacking} />
      ) : (
        <main class="welcome">
          <h1>Watch a market move</h1>
          <p>Every equilibrium is found and certified in this browser, as you drag.</p>
          <div class="drop">
            <p>
              <strong>Drop a table of firms here</strong>, as CSV or XLSX. Or drop a model file together with its
              tables.
            </p>
            {picker("Choose files", "primary")}
          </div>
          <h2>Or try an example</h2>
          <ul class="offers">
            {offers.map((offer) => (
              <li key={offer.entry}>
                <button type="button" onClick={() => begin(offer)}>
                  <strong>{offer.title}</strong>
                  <small>{offer.about}</small>
                </button>
              </li>
            ))}
          </ul>
        </main>
      )}
    </div>
  );
}
