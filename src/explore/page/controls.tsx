/** The sliders, and the boxes to tick for a merger. */
import type { JSX } from "preact";
import { useId, useMemo, useState } from "preact/hooks";
import type { Slider, SliderSet, Sliders } from "../protocol.js";

interface Handlers {
  readonly values: ReadonlyMap<string, number>;
  /** With null, it goes back to its start. */
  readonly onMove: (prefix: string, value: number | null) => void;
  readonly onSweep: (slider: Slider) => void;
}

interface Props extends Handlers {
  readonly sliders: Sliders;
  readonly ticked: readonly string[];
  readonly onTick: (firms: readonly string[]) => void;
}

/** Of a longer list, the rest are found by typing. */
const MOST_LISTED = 300;

/** Of the number beside a slider. What the analyst has set is shown in full. */
const DIGITS = { atStart: 5, moved: 15 };

export function Controls({ sliders, ticked, onTick, ...handlers }: Props): JSX.Element {
  const { demand, policy, firmsAndRows, links, firms } = sliders;
  const { values, onMove } = handlers;
  const inputsFor = (own: readonly Slider[]): JSX.Element[] =>
    own.map((slider) => <SliderInput key={slider.prefix} slider={slider} {...handlers} />);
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
          {inputsFor(demand)}
        </fieldset>
      )}
      <fieldset>
        <legend>Policy</legend>
        {inputsFor(policy)}
      </fieldset>
      {links.length > 0 && <SliderMenu legend="Link" sets={links} values={values} inputsFor={inputsFor} />}
      <SliderMenu legend="Firm" sets={firmsAndRows} values={values} inputsFor={inputsFor} />
      {firms.length > 1 && <Merger firms={firms} ticked={ticked} onTick={onTick} />}
    </>
  );
}

function SliderInput({ slider, values, onMove, onSweep }: Handlers & { readonly slider: Slider }): JSX.Element {
  const { prefix, label, unit, start, min, max, step } = slider;
  const id = useId();
  const value = values.get(prefix) ?? start;
  // What is being typed is taken when the box is left, and until then must not be overwritten by an answer that arrives.
  const [typing, setTyping] = useState<string | null>(null);
  const digits = values.has(prefix) ? DIGITS.moved : DIGITS.atStart;
  const figure = value < Infinity ? Number(value.toPrecision(digits)) : "";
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
        <button type="button" aria-label={`Sweep ${label}`} onClick={() => onSweep(slider)}>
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
function useSearch<Item>(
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

interface SliderMenuProps extends Pick<Handlers, "values"> {
  readonly legend: string;
  readonly sets: readonly SliderSet[];
  readonly inputsFor: (sliders: readonly Slider[]) => JSX.Element[];
}

/** The sliders of one set, picked from a menu. Others that have been moved stay in sight as buttons. */
function SliderMenu({ legend, sets, values, inputsFor }: SliderMenuProps): JSX.Element {
  const [found, search] = useSearch(sets, ({ name }) => name, `Find a ${legend.toLowerCase()}`);
  const [name, setName] = useState<string>();
  const set = sets.find((each) => each.name === name) ?? sets[0];
  const listed = found.includes(set) ? found : [set, ...found];
  const moved = sets.filter((each) => each !== set && each.sliders.some(({ prefix }) => values.has(prefix)));
  return (
    <fieldset>
      <legend>{legend}</legend>
      {search}
      <select aria-label={legend} value={set.name} onChange={(event) => setName(event.currentTarget.value)}>
        {[...new Set(listed.map(({ group }) => group))].map((group) => (
          <optgroup key={group} label={group}>
            {listed
              .filter((each) => each.group === group)
              .map((each) => (
                <option key={each.name} value={each.name}>
                  {each.name}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
      {inputsFor(set.sliders)}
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

function Merger({ firms, ticked, onTick }: Pick<Props, "ticked" | "onTick"> & Pick<Sliders, "firms">): JSX.Element {
  const [found, search] = useSearch(firms, String, "Find a firm to merge");
  const toggle = (firm: string): void => {
    const next = ticked.includes(firm) ? ticked.filter((each) => each !== firm) : [...ticked, firm];
    onTick(firms.filter((each) => next.includes(each)));
  };
  const wanted = ticked.length === 0 ? "two or more firms" : "another firm";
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
      <p class="note">{ticked.length > 1 ? `${ticked.length} firms are run as one.` : `Tick ${wanted}.`}</p>
    </fieldset>
  );
}
