/** The firms table: which header is which column, and every cell, open to editing. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Opened, Problem, Sheet, Workspace } from "../protocol.js";

interface Props {
  readonly opened: Opened;
  readonly problems: readonly Problem[];
  readonly workspace: Workspace;
  readonly onEdit: (workspace: Workspace) => void;
}

const ROWS_ON_PAGE = 25;

/** In letters. */
const CELL_WIDTH = { least: 6, most: 24 };

export function DataTab({ opened: { sheet, notes }, problems, workspace, onEdit }: Props): JSX.Element {
  const [first, setFirst] = useState(0);
  // A cell is read when it is left, and until then must not be overwritten by an answer that arrives.
  const [typing, setTyping] = useState<{ at: string; text: string } | null>(null);
  const firstBadRow = problems.find(({ row }) => row !== undefined)?.row;
  useEffect(() => {
    if (firstBadRow !== undefined) setFirst(firstBadRow - (firstBadRow % ROWS_ON_PAGE));
  }, [firstBadRow]);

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
    // The first two choices are the firm, and the plant or product.
    const nameColumn = readAs.findLastIndex((name) => name !== null && choices.slice(0, 2).includes(name));
    edit([
      ...rows,
      rows[rows.length - 1].map((cell, column) => (column === nameColumn ? `New ${rows.length + 1}` : cell)),
    ]);
    setFirst(rows.length - (rows.length % ROWS_ON_PAGE));
  };

  const start = Math.min(first, rows.length - 1 - ((rows.length - 1) % ROWS_ON_PAGE));
  const shown = rows.slice(start, start + ROWS_ON_PAGE);
  const widths = headers.map((_, column) =>
    Math.min(CELL_WIDTH.most, Math.max(CELL_WIDTH.least, ...shown.map((cells) => cells[column].length + 1))),
  );
  const problemsAt = (row: number | undefined, column?: number): Problem[] =>
    problems.filter((problem) => problem.row === row && (column === undefined || problem.column === column));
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
                    aria-invalid={problemsAt(undefined, column).length > 0}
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
              const own = problemsAt(row);
              return [
                <tr key={row}>
                  {cells.map((cell, column) => (
                    <td key={column}>
                      <input
                        aria-label={`${headers[column]} of row ${row + 1}`}
                        aria-invalid={problemsAt(row, column).length > 0}
                        aria-describedby={problemsAt(row, column).length > 0 ? `problem-${row}` : undefined}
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
                  <tr key={`problem-${row}`}>
                    <td class="problem" id={`problem-${row}`} colSpan={cells.length + 1}>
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
