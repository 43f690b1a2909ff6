/** The firms table: which header is which column, and every cell, open to editing. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Fault, Opened, Sheet, Workspace } from "../protocol.js";

interface Props {
  readonly opened: Opened;
  readonly faults: readonly Fault[];
  readonly workspace: Workspace;
  readonly onEdit: (workspace: Workspace) => void;
}

const ROWS_ON_PAGE = 25;

/** In letters. */
const CELL_WIDTH = { least: 6, most: 24 };

export function Data({ opened: { sheet, notes }, faults, workspace, onEdit }: Props): JSX.Element {
  const [first, setFirst] = useState(0);
  // A cell is read when it is left, and until then must not be overwritten by an answer that arrives.
  const [typing, setTyping] = useState<{ at: string; text: string } | null>(null);
  const faulty = faults.find(({ row }) => row !== undefined)?.row;
  useEffect(() => {
    if (faulty !== undefined) setFirst(faulty - (faulty % ROWS_ON_PAGE));
  }, [faulty]);

  const undo = (
    <button
      type="button"
      disabled={!workspace.edited && !workspace.mapping}
      onClick={() => onEdit({ ...workspace, edited: undefined, mapping: undefined })}
    >
      Undo all edits
    </button>
  );
  const options = <ReadingOptions workspace={workspace} onEdit={onEdit} />;
  if (!sheet)
    return (
      <section class="data">
        <p class="hint">There is no table to show. {undo}</p>
        {options}
      </section>
    );
  const { file, headers, readAs, choices, delimiter, decimal } = sheet;
  const { rows } = workspace.edited ?? sheet;
  const edit = (next: Sheet["rows"]): void =>
    onEdit({ ...workspace, edited: { headers, delimiter, decimal, rows: next } });
  const remap = (column: number, name: string): void => {
    const mapping = { ...workspace.mapping };
    for (const each of choices) if (each === readAs[column] || mapping[each] === headers[column]) mapping[each] = null;
    onEdit({ ...workspace, mapping: name === "" ? mapping : { ...mapping, [name]: headers[column] } });
  };
  const add = (): void => {
    const naming = readAs.findLastIndex(
      (name) => name !== null && choices.indexOf(name) >= 0 && choices.indexOf(name) <= 1,
    );
    edit([...rows, rows[rows.length - 1].map((cell, column) => (column === naming ? `New ${rows.length + 1}` : cell))]);
    setFirst(rows.length - (rows.length % ROWS_ON_PAGE));
  };

  const start = Math.min(first, rows.length - 1 - ((rows.length - 1) % ROWS_ON_PAGE));
  const shown = rows.slice(start, start + ROWS_ON_PAGE);
  const widths = headers.map((_, column) =>
    Math.min(CELL_WIDTH.most, Math.max(CELL_WIDTH.least, ...shown.map((cells) => cells[column].length + 1))),
  );
  const faultsAt = (row: number | undefined, column?: number): Fault[] =>
    faults.filter((fault) => fault.row === row && (column === undefined || fault.column === column));
  return (
    <section class="data">
      <h2>{file}</h2>
      <p class="note">
        Each menu says what its column is read as. An edit here moves the starting point, and leaves your file as it is.
      </p>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              {headers.map((header, column) => (
                <th key={column} scope="col">
                  {header}
                  <select
                    aria-label={`Read ${header} as`}
                    aria-invalid={faultsAt(undefined, column).length > 0}
                    disabled={header === ""}
                    value={readAs[column] ?? ""}
                    onChange={(event) => remap(column, event.currentTarget.value)}
                  >
                    <option value="">(not used)</option>
                    {[...new Set([...choices, readAs[column] ?? choices[0]])].map((name) => (
                      <option key={name}>{name}</option>
                    ))}
                  </select>
                </th>
              ))}
              <td />
            </tr>
          </thead>
          <tbody>
            {shown.flatMap((cells, k) => {
              const row = start + k;
              const own = faultsAt(row);
              return [
                <tr key={row}>
                  {cells.map((cell, column) => (
                    <td key={column}>
                      <input
                        aria-label={`${headers[column]} of row ${row + 1}`}
                        aria-invalid={faultsAt(row, column).length > 0}
                        aria-describedby={faultsAt(row, column).length > 0 ? `fault-${row}` : undefined}
                        style={`min-width:${widths[column] + 1}ch`}
                        value={typing?.at === `${row} ${column}` ? typing.text : cell}
                        onInput={(event) => setTyping({ at: `${row} ${column}`, text: event.currentTarget.value })}
                        onBlur={() => setTyping(null)}
                        onChange={(event) => edit(rows.with(row, cells.with(column, event.currentTarget.value)))}
                      />
                    </td>
                  ))}
                  <td class="small-buttons">
                    <button
                      type="button"
                      aria-label={`Remove row ${row + 1}`}
                      disabled={rows.length === 1}
                      onClick={() => edit(rows.toSpliced(row, 1))}
                    >
                      Remove
                    </button>
                  </td>
                </tr>,
                own.length > 0 && (
                  <tr key={`fault-${row}`}>
                    <td class="fault" id={`fault-${row}`} colSpan={cells.length + 1}>
                      <span>{own.map(({ text }) => text).join(" ")}</span>
                    </td>
                  </tr>
                ),
              ];
            })}
          </tbody>
        </table>
      </div>
      <div class="buttons">
        <button type="button" onClick={add}>
          Add a row
        </button>
        {undo}
        {rows.length > ROWS_ON_PAGE && (
          <span class="pages">
            <button type="button" disabled={start === 0} onClick={() => setFirst(start - ROWS_ON_PAGE)}>
              Previous
            </button>
            {`${start + 1} to ${start + shown.length} of ${rows.length}`}
            <button
              type="button"
              disabled={start + ROWS_ON_PAGE >= rows.length}
              onClick={() => setFirst(start + ROWS_ON_PAGE)}
            >
              Next
            </button>
          </span>
        )}
      </div>
      {options}
      {notes.length > 0 && (
        <>
          <h2>How it was read</h2>
          <ul>
            {notes.map((note) => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        </>
      )}
    </section>
  );
}

/** What the command takes as flags. */
function ReadingOptions({ workspace, onEdit }: Pick<Props, "workspace" | "onEdit">): JSX.Element {
  const { options = {}, files } = workspace;
  const choose =
    (key: keyof typeof options) =>
    ({ currentTarget }: { currentTarget: { value: string } }): void =>
      onEdit({ ...workspace, options: { ...options, [key]: currentTarget.value || undefined } });
  const isWorkbook = files.some(({ name }) => /\.xlsx$/i.test(name));
  const key = isWorkbook ? "sheet" : "encoding";
  return (
    <div class="buttons">
      <label>
        Decimal mark{" "}
        <select value={options.decimal ?? ""} onChange={choose("decimal")}>
          <option value="">as found</option>
          <option>point</option>
          <option>comma</option>
        </select>
      </label>
      <label>
        {isWorkbook ? "Sheet" : "Encoding"}{" "}
        <input placeholder="as found" defaultValue={options[key]} onChange={choose(key)} />
      </label>
    </div>
  );
}
