/** The sliders, and the boxes to tick for a merger. */
import type { JSX } from "preact";
import { useId, useMemo, useState } from "preact/hooks";
import type { Holder, Lever, Levers } from "../protocol.js";

interface Handlers {
  readonly values: ReadonlyMap<string, number>;
  /** With null, it goes back to its start. */
  readonly onMove: (prefix: string, value: number | null) => void;
  readonly onSweep: (lever: Lever) => void;
}

interface Props extends Handlers {
  readonly levers: Levers;
  readonly ticked: readonly string[];
  readonly onTick: (firms: readonly string[]) => void;
}

/** Of a longer list, the rest are found by typing. */
const MOST_LISTED = 300;

export function Controls({ levers, ticked, onTick, ...handlers }: Props): JSX.Element {
  const { demand, policy, holders, links, firms } = levers;
  const { values, onMove } = handlers;
  const sliders = (own: readonly Lever[]): JSX.Element[] =>
    own.map((lever) => <Slider key={lever.prefix} lever={lever} {...handlers} />);
  const reset = (): void => {
    for (const prefix of values.keys()) onMove(prefix, null);
    onTick([]);
  };
  return (
    <>
      <div class="heading">
        <h2>Change the market</h2>
        <button type="button" aria-disabled={values.size + ticked.length === 0} onClick={reset}>
          Reset all
        </button>
      </div>
      {demand.length > 0 && (
        <fieldset>
          <legend>Demand</legend>
          {sliders(demand)}
        </fieldset>
      )}
      <fieldset>
        <legend>Policy</legend>
        {sliders(policy)}
      </fieldset>
      {links.length > 0 && <Picked legend="Link" holders={links} values={values} sliders={sliders} />}
      <Picked legend="Firm" holders={holders} values={values} sliders={sliders} />
      {firms.length > 1 && <Merger firms={firms} ticked={ticked} onTick={onTick} />}
    </>
  );
}

function Slider({ lever, values, onMove, onSweep }: Handlers & { readonly lever: Lever }): JSX.Element {
  const { prefix, label, unit, start, min, max, step } = lever;
  const id = useId();
  const value = values.get(prefix) ?? start;
  // What is being typed is taken when the box is left, and until then must not be overwritten by an answer that arrives.
  const [typing, setTyping] = useState<string | null>(null);
  const figure = value < Infinity ? Number(value.toPrecision(values.has(prefix) ? 15 : 5)) : "";
  const take = ({ currentTarget: { valueAsNumber: next } }: { currentTarget: HTMLInputElement }): void => {
    setTyping(null);
    onMove(prefix, Number.isNaN(next) || next === start ? null : next);
  };
  return (
    <div class={values.has(prefix) ? "slider moved" : "slider"}>
      <label for={id}>
        {label} <small>{unit}</small>
      </label>
      <input
        type="number"
        aria-label={`${label}, as a number`}
        step="any"
        placeholder="no limit"
        value={typing ?? figure}
        onInput={(event) => setTyping(event.currentTarget.value)}
        onChange={take}
      />
      <input type="range" id={id} min={min} max={max} step={step} value={Math.min(value, max)} onInput={take} />
      <span class="small-buttons">
        <button type="button" aria-label={`Sweep ${label}`} onClick={() => onSweep(lever)}>
          Sweep
        </button>
        <button
          type="button"
          aria-label={`Reset ${label}`}
          aria-disabled={!values.has(prefix)}
          onClick={() => onMove(prefix, null)}
        >
          Reset
        </button>
      </span>
    </div>
  );
}

/** The items whose names hold what was typed, and the box to type in if there are many. */
function useFound<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  label: string,
): [readonly Item[], JSX.Element | false] {
  const [typed, setTyped] = useState("");
  const found = useMemo(
    () => items.filter((item) => nameOf(item).toLowerCase().includes(typed.toLowerCase())).slice(0, MOST_LISTED),
    [items, typed],
  );
  const box = (
    <input
      type="search"
      aria-label={label}
      placeholder={`Find among ${items.length}`}
      value={typed}
      onInput={(event) => setTyped(event.currentTarget.value)}
    />
  );
  return [found, (items.length > MOST_LISTED || typed !== "") && box];
}

interface PickedProps extends Pick<Handlers, "values"> {
  readonly legend: string;
  readonly holders: readonly Holder[];
  readonly sliders: (levers: readonly Lever[]) => JSX.Element[];
}

/** The sliders of one holder, picked from a menu. Others that have been moved stay in sight as buttons. */
function Picked({ legend, holders, values, sliders }: PickedProps): JSX.Element {
  const [found, search] = useFound(holders, ({ name }) => name, `Find a ${legend.toLowerCase()}`);
  const [name, setName] = useState<string>();
  const holder = holders.find((each) => each.name === name) ?? holders[0];
  const listed = found.includes(holder) ? found : [holder, ...found];
  const moved = holders.filter((each) => each !== holder && each.levers.some(({ prefix }) => values.has(prefix)));
  return (
    <fieldset>
      <legend>{legend}</legend>
      {search}
      <select aria-label={legend} value={holder.name} onChange={(event) => setName(event.currentTarget.value)}>
        {[...new Set(listed.map(({ group }) => group))].map((group) => (
          <optgroup key={group} label={group}>
            {listed.flatMap((each) =>
              each.group === group ? (
                <option key={each.name} value={each.name}>
                  {each.name}
                </option>
              ) : (
                []
              ),
            )}
          </optgroup>
        ))}
      </select>
      {sliders(holder.levers)}
      {moved.length > 0 && (
        <p class="note small-buttons">
          Also changed:
          {moved.map((each) => (
            <button key={each.name} type="button" onClick={() => setName(each.name)}>
              {each.name}
            </button>
          ))}
        </p>
      )}
    </fieldset>
  );
}

function Merger({ firms, ticked, onTick }: Pick<Props, "ticked" | "onTick"> & Pick<Levers, "firms">): JSX.Element {
  const [found, search] = useFound(firms, String, "Find a firm to merge");
  const toggle = (firm: string): void => onTick(firms.filter((each) => ticked.includes(each) !== (each === firm)));
  return (
    <fieldset>
      <legend>Merger</legend>
      {search}
      <div class="ticks">
        {[...ticked.filter((firm) => !found.includes(firm)), ...found].map((firm) => (
          <label key={firm}>
            <input type="checkbox" checked={ticked.includes(firm)} onChange={() => toggle(firm)} />
            {firm}
          </label>
        ))}
      </div>
      <p class="note">
        {ticked.length > 1
          ? `${ticked.length} firms are run as one.`
          : `Tick ${ticked.length === 0 ? "two or more firms" : "another firm"}.`}
      </p>
    </fieldset>
  );
}
