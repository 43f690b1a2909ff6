/** One model: its sliders beside its result. */
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Slider, Sliders, Tab, Workspace } from "../protocol.js";
import { Controls } from "./controls.js";
import { DataTab } from "./data-tab.js";
import { Downloads, Problems, Summary, Tabs, Working } from "./parts.js";
import { useAnswers } from "./use-answers.js";
import type { WorkerClient } from "./worker-client.js";

interface Props {
  readonly client: WorkerClient;
  readonly workspace: Workspace;
  readonly onEdit: (workspace: Workspace) => void;
  /** Says whether the model is waiting for a file. */
  readonly onLacking: (isLacking: boolean) => void;
}

/** A sweep takes about so many steps over a slider's range. */
const SWEEP_STEPS = 20;

/** Charts are drawn again only when the room for them changes by so many pixels. */
const WIDTH_STEP = 20;

const HINTS: Partial<Record<Tab, string>> = {
  changes:
    "Move a slider, or tick two firms to merge, and this compares the market before and after. A change to an assumption holds on both sides.",
  sweep:
    "Choose Sweep beside any slider, and this solves the market over that slider's range and finds its thresholds.",
};

/** A slider's range, as `--vary` takes it. */
function axisOf({ prefix, min, max, step }: Slider): string {
  const stride = Number((step * Math.ceil((max - min) / step / SWEEP_STEPS)).toPrecision(6));
  const steps = (max - min) / stride;
  const range = `${prefix}${min}:${max}:${stride}`;
  const reachesEnd = Math.abs(steps - Math.round(steps)) * stride < step / 2;
  return reachesEnd ? range : `${range},${max}`;
}

/** By prefix, in the order in which they apply: a plant's before its firm's, which may add to it. */
function slidersByPrefix({ demand, policy, firmsAndRows, links }: Sliders): Map<string, Slider> {
  const held = [...firmsAndRows.toReversed(), ...links].flatMap(({ sliders }) => sliders);
  return new Map([...demand, ...policy, ...held].map((slider) => [slider.prefix, slider]));
}

export function Explorer({ client, workspace, onEdit, onLacking }: Props): JSX.Element {
  const [values, setValues] = useState<ReadonlyMap<string, number>>(new Map());
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const [tab, setTab] = useState<Tab>("result");
  const [swept, setSwept] = useState<Slider | null>(null);
  const [width, setWidth] = useState(0);
  const known = useRef(new Map<string, Slider>());
  const panel = useRef<HTMLDivElement>(null);

  const settings = useMemo(
    () => ({
      set: [...known.current.keys()].flatMap((prefix) => (values.has(prefix) ? `${prefix}${values.get(prefix)}` : [])),
      merge: ticked.length > 1 ? ticked : [],
      tab,
      axis: swept ? axisOf(swept) : undefined,
      width,
    }),
    [values, ticked, tab, swept, width],
  );
  const { opened, view, isCurrent, progress, halt, stop, resume, download } = useAnswers(client, workspace, settings);

  useLayoutEffect(() => {
    const measure = (): void => setWidth(WIDTH_STEP * Math.floor(panel.current!.clientWidth / WIDTH_STEP));
    const observer = new ResizeObserver(measure);
    observer.observe(panel.current!);
    measure();
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (!opened) return;
    const { problems, sliders, title } = opened;
    document.title = `${title} · Oligo`;
    onLacking(opened.lacksFile === true);
    if (problems.length > 0) setTab("data");
    if (!sliders) return;
    // An edit to the table may have taken away what a slider or a tick was for.
    const before = known.current;
    known.current = slidersByPrefix(sliders);
    const kept = new Map([...values].filter(([prefix]) => known.current.has(prefix)));
    // It may also have moved a placeholder for demand. Once the analyst has set part of that, the rest stays too.
    const hasSetDemand = sliders.demand.some(({ prefix }) => kept.has(prefix));
    for (const { prefix, start } of hasSetDemand ? sliders.demand : []) {
      const earlier = before.get(prefix)?.start ?? start;
      if (earlier !== start && !kept.has(prefix)) kept.set(prefix, earlier);
    }
    if (values.size > 0) setValues(kept);
    if (ticked.some((firm) => !sliders.firms.includes(firm))) setTicked([]);
    if (swept) setSwept(known.current.get(swept.prefix) ?? null);
  }, [opened]);

  const move = (prefix: string, value: number | null): void =>
    setValues((before) => {
      const next = new Map(before);
      if (value === null) next.delete(prefix);
      else next.set(prefix, value);
      return next;
    });
  const sweep = (slider: Slider): void => {
    setSwept(slider);
    setTab("sweep");
    document.getElementById("tab-sweep")?.focus();
  };

  const isSound = opened?.problems.length === 0;
  const problems = isSound ? (view?.problems ?? []) : (opened?.problems ?? []);
  const isOutdated = Boolean(halt) && !isCurrent;
  const shown = isSound && problems.length === 0 && !isOutdated ? view : null;
  const busyState = progress ? "slow" : "waiting";
  const state = isCurrent || halt ? "ready" : busyState;
  return (
    <main class="explorer" data-state={state}>
      <div class="head">
        <h1>{opened?.title ?? workspace.entry}</h1>
        <Problems problems={problems} />
        {halt && (
          <p class="halt" role="alert">
            {halt}
            <button type="button" onClick={resume}>
              Try again
            </button>
          </p>
        )}
        {shown && <Summary view={shown} />}
      </div>
      <section class="controls" aria-label="Changes to the market">
        {opened?.sliders ? (
          <Controls
            sliders={opened.sliders}
            values={values}
            ticked={ticked}
            onMove={move}
            onTick={setTicked}
            onSweep={sweep}
          />
        ) : (
          <p class="note">
            {isSound ? "A bare MVI has nothing to slide." : "The sliders appear once the model has been read."}
          </p>
        )}
      </section>
      <div class="body">
        <Tabs tab={tab} onChoose={setTab} />
        <div ref={panel} id="panel" role="tabpanel" aria-labelledby={`tab-${tab}`}>
          {tab === "data" ? (
            opened && <DataTab opened={opened} problems={problems} workspace={workspace} onEdit={onEdit} />
          ) : (
            <>
              {tab === "result" && opened?.assumed && <p>{opened.assumed}</p>}
              {tab === "result" && opened?.isGuessed && (
                <p class="caution">
                  This rests on guesses, which the Data tab lists. Set demand to what you know before you rely on it.
                </p>
              )}
              {shown?.settings.tab === tab &&
                // The markup is a report's, in which every name is escaped.
                (shown.html ? (
                  <div class="report" dangerouslySetInnerHTML={{ __html: shown.html }} />
                ) : (
                  <p class="hint">{HINTS[tab]}</p>
                ))}
            </>
          )}
        </div>
        {shown && <Downloads command={shown.command} isReady={isCurrent} onDownload={download} />}
      </div>
      {progress && <Working progress={progress} onStop={stop} />}
    </main>
  );
}
