/** The small components of the explorer, which hold no state: problems, the summary, tabs, downloads and progress. */

import type { JSX } from "preact";
import { cardsAcross } from "../../report/formats/html-style.js";
import { capitalised } from "../../words/phrases.js";
import type { Problem, Progress, Tab, View } from "../protocol.js";

export function Problems({ problems }: { readonly problems: readonly Problem[] }): JSX.Element {
  return (
    <div class={problems.length > 0 ? "problems" : undefined} role="alert">
      {problems.map(({ text }) => (
        <p key={text}>{text}</p>
      ))}
    </div>
  );
}

function changeInWords(change: string | undefined): string {
  if (change === undefined) return "";
  return change === "0" ? "no change" : `${change} from the start`;
}

export function Summary({ view: { status, finding, cards } }: { readonly view: View }): JSX.Element {
  const [verdict, ...rest] = finding;
  return (
    <div class="summary">
      <p class={`verdict ${status ?? ""}`} role="status">
        {verdict}
      </p>
      <dl style={`--across:${cardsAcross(cards.length)}`}>
        {cards.map(({ label, value, unit, change }) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>
              {value} <small>{unit}</small>
              <small class="change">{changeInWords(change)}</small>
            </dd>
          </div>
        ))}
      </dl>
      <p class="further">{rest.join(" ")}</p>
    </div>
  );
}

const TABS: readonly Tab[] = ["result", "changes", "sweep", "data"];

export function Tabs({ tab, onChoose }: { readonly tab: Tab; readonly onChoose: (tab: Tab) => void }): JSX.Element {
  const turn = ({ key }: KeyboardEvent): void => {
    const step = { ArrowRight: 1, ArrowLeft: TABS.length - 1 }[key];
    if (!step) return;
    const next = TABS[(TABS.indexOf(tab) + step) % TABS.length];
    onChoose(next);
    document.getElementById(`tab-${next}`)!.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={turn}>
      {TABS.map((each) => (
        <button
          key={each}
          type="button"
          role="tab"
          id={`tab-${each}`}
          aria-controls="panel"
          aria-selected={each === tab}
          tabIndex={each === tab ? 0 : -1}
          onClick={() => onChoose(each)}
        >
          {capitalised(each)}
        </button>
      ))}
    </div>
  );
}

const REPORTS = {
  ".html": "HTML report",
  ".xlsx": "Workbook",
  ".csv": "CSV",
  ".json": "JSON",
  ".md": "Markdown",
  ".zip": "Edited model",
};

interface DownloadsProps {
  readonly command: string;
  readonly isReady: boolean;
  readonly onDownload: (extension: string) => void;
}

export function Downloads({ command, isReady, onDownload }: DownloadsProps): JSX.Element {
  return (
    <section class="downloads">
      <h2>Download</h2>
      <div class="buttons">
        {Object.entries(REPORTS).map(([extension, label]) => (
          <button key={extension} type="button" disabled={!isReady} onClick={() => onDownload(extension)}>
            {label}
          </button>
        ))}
      </div>
      <p class="note">The edited model comes with the files that this command needs to give the same figures:</p>
      <pre>{command}</pre>
    </section>
  );
}

export function Working({
  progress: { text, part },
  onStop,
}: {
  readonly progress: Progress;
  readonly onStop: () => void;
}): JSX.Element {
  return (
    <div class="working">
      <label>
        {text}
        <progress value={part} />
      </label>
      <button type="button" onClick={onStop}>
        Stop
      </button>
    </div>
  );
}
