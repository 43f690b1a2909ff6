/** The JSON Schemas of model and scenario files. A market's part follows from what its kinds declare. */
import { demandTypesOf, GAMES, kindOf, kindsOfGame, type Market } from "../../games/kinds.js";
import type { Kind } from "../../games/roles/kind.js";
import { ASSUMPTIONS } from "../../games/shared/analyses/observed-model.js";
import { RESTS } from "../../games/shared/analyses/observed-rest.js";
import { tableColumns } from "../../model/declarations/columns.js";
import type { TableKey } from "../../model/declarations/format.js";
import { LATEST_VERSION } from "../../model/market.js";

type Schema = Readonly<Record<string, unknown>>;

export type DocumentKind = "model" | "scenario";

const text = (description: string): Schema => ({ description, type: "string" });
const number = (description: string): Schema => ({ description, type: "number" });
const list = (description: string, items: Schema): Schema => ({ description, type: "array", items });

function object(
  description: string,
  properties: Readonly<Record<string, Schema>>,
  required?: readonly string[],
): Schema {
  return { description, type: "object", required, properties, additionalProperties: false };
}

const TABLE_KEYS = {
  file: { ...text("The table's path, relative to this file."), minLength: 1 },
  sheet: text('A workbook\'s sheet, by name or by position from "1".'),
  encoding: text("The encoding of text with no byte-order mark, such as windows-1250 or shift_jis."),
  decimal: {
    description: "Whether one and a half is 1.5 or 1,5. Needed only if the numbers do not show it.",
    enum: ["point", "comma"],
  },
};

/** A path, or an object that also says how to read the file. */
function table(description: string, ...otherTypes: string[]): Schema {
  return { ...object(description, TABLE_KEYS, ["file"]), type: [...otherTypes, "string", "object"], minLength: 1 };
}

const oneOrSeveral = (description: string, ...types: string[]): Schema => ({
  description,
  type: [...types, "array"],
  items: { type: types },
  minItems: 1,
});

const SOURCES = {
  header: { ...text("The table's header for it."), minLength: 1 },
  formula: text("Computes it from other columns, as in fuel_price / efficiency + vom."),
  value: { description: "The same for every row.", type: ["number", "string"] },
};

/** A header, or a rule. `blank` gives a value, or a second rule with a value of its own for what is still blank. */
function source(description: string | undefined, ...otherTypes: string[]): Schema {
  const meaning = "For a cell that is blank or says N/A, or a formula that has no value.";
  const fallback = { ...object(meaning, { ...SOURCES, blank: SOURCES.value }), type: ["number", "string", "object"] };
  return {
    ...object("", { ...SOURCES, blank: fallback }),
    description,
    type: ["string", ...otherTypes, "object"],
    minLength: 1,
  };
}

const VALUES = ["string", "number", "boolean"];

const WHERE = {
  description:
    'Keeps the rows that match, by column: a value, a list of values, or "not", "min" and "max". "" is a blank.',
  type: "object",
  additionalProperties: {
    ...object("", {
      not: oneOrSeveral("The values that are left out.", ...VALUES),
      min: number("The least number that is kept."),
      max: number("The greatest number that is kept."),
    }),
    ...oneOrSeveral("What the column must hold.", ...VALUES),
    type: [...VALUES, "array", "object"],
  },
};

/** A table that may be filtered and mapped as the firms table is. */
function recordsTable(description: string): Schema {
  const columns = {
    description: "Oligo's column names to this table's headers, or to rules that compute them.",
    type: "object",
    additionalProperties: { $ref: "#/definitions/source" },
  };
  return { ...table(description), properties: { ...TABLE_KEYS, where: WHERE, columns } };
}

function furtherTable({ shape, meaning }: TableKey): Schema {
  if (shape === "records") return recordsTable(meaning);
  return shape === "pairs" ? table(meaning, "number") : table(meaning);
}

const DESCRIBED = {
  $schema: text("Where an editor finds this schema."),
  version: { description: "The version of this file format.", enum: [1, LATEST_VERSION] },
  title: text("Heads the reports."),
  description: text("Free text, such as the source of the figures."),
};

const CONSTRAINT = {
  name: text("Used in reports, and in changes such as constraints.NAME.max=50."),
  formula: text("What is bounded, in x1 … xn by row order."),
  min: number("The least value allowed."),
  max: number("The greatest value allowed."),
};

const MARKET = {
  units: object("Labels for reports. Nothing is converted.", {
    price: text("Such as $/MWh."),
    quantity: text("Such as MW."),
  }),
  firms: table(
    "The firms table, CSV or XLSX: a path relative to this file, or an object with the path and how to read it.",
  ),
  observed: table("In place of firms: a table of prices, sales and margins, to which the model is calibrated."),
  smallFirms: text("With firms: the one that stands for many small firms, and so adds nothing to the HHI."),
  stakes: list(
    "Partial ownership.",
    object(
      "A firm maximises its own profit plus a weight times another's.",
      { firm: text("The holder."), in: text("The firm that it has a stake in."), weight: number("From 0 to 1.") },
      ["firm", "in", "weight"],
    ),
  ),
  where: WHERE,
  lookups: list(
    "Tables whose other columns are added to the rows that share their key.",
    object(
      "A look-up. Where the firms table has one of its columns too, it only fills the blanks.",
      {
        ...TABLE_KEYS,
        on: oneOrSeveral("The key: a column of the firms table, or several.", "string"),
        key: oneOrSeveral("Its header in the look-up, if that differs.", "string"),
      },
      ["file", "on"],
    ),
  ),
  guesses: {
    description: "What init had to guess, by key. Every result says so until they are taken out.",
    type: "object",
    additionalProperties: { type: "string" },
  },
  gaps: list("What init found missing in the data.", { type: "string" }),
  constraints: list(
    "Constraints that the firms share.",
    object("Bounds the sum of the outputs or prices, a weighted sum, or a formula.", {
      ...CONSTRAINT,
      weights: text("The column that weights each row. A blank cell is 0."),
    }),
  ),
  tax: object("Added to each row's marginal cost.", {
    rate: number("Per unit of output, times the weights. Negative for a subsidy."),
    share: number("The fraction of the price that buyers pay, times the weights, that goes in tax."),
    weights: text("The column that weights each row, such as emissions per unit."),
  }),
};

const BARE_MVI = object(
  "Find x in C with ⟨F(x), y − x⟩ + g(y) − g(x) ≥ 0 for all y in C.",
  {
    ...DESCRIBED,
    game: { const: "mvi" },
    lower: list("Each variable's lower bound.", { type: "number" }),
    upper: list("Each variable's upper bound.", { type: "number" }),
    F: list("One formula in x1 … xn for each variable.", { type: "string" }),
    g: text("A formula in x1 … xn. Default 0."),
    constraints: list(
      "With the bounds, these define C.",
      object("Bounds a formula, or else the sum of the variables.", CONSTRAINT),
    ),
  },
  ["game", "lower", "upper", "F"],
);

function marketSchema(game: string): Schema {
  const kinds = kindsOfGame(game);
  const fromAll = (entries: (kind: Kind<Market>) => [string, Schema][]): Record<string, Schema> =>
    Object.fromEntries(kinds.flatMap(entries));

  const types = demandTypesOf(game);
  const properties = {
    ...DESCRIBED,
    game: { const: game },
    ...MARKET,
    ...fromAll(({ keys = {} }) => Object.entries(keys).map(([key, meaning]) => [key, number(meaning)])),
    ...fromAll(({ choices = {} }) =>
      Object.entries(choices).map(([key, { meaning, values }]) => [key, { description: meaning, enum: values }]),
    ),
    columns: {
      ...object(
        "Oligo's column names to the firms table's headers, or to rules that compute them. null says that the table has no such column. A name for weights or formulas may be mapped too.",
        fromAll(({ columns }) =>
          tableColumns(columns).map(({ name, meaning }) => [
            name,
            { description: meaning, $ref: "#/definitions/source" },
          ]),
        ),
      ),
      additionalProperties: { $ref: "#/definitions/source" },
    },
    demand: object("The form of demand, and its figures.", {
      type: { description: `Default ${types[0]}.`, enum: types },
      ...fromAll(({ calibrator }) =>
        Object.entries(ASSUMPTIONS).flatMap(([key, meaning]) =>
          calibrator?.assumptions[key] ? [[key, number(meaning)]] : [],
        ),
      ),
      rest: { description: "With observed: what shares that fall short leave out.", enum: RESTS },
      ...fromAll(({ demand }) => Object.entries(demand.keys).map(([key, meaning]) => [key, number(meaning)])),
      ...fromAll(({ demand }) =>
        Object.entries(demand.switches ?? {}).map(([key, description]) => [key, { description, type: "boolean" }]),
      ),
      ...fromAll(({ tables }) =>
        tables.flatMap(({ key, meaning, shape }) => (shape === "wide" ? [[key, table(meaning)]] : [])),
      ),
    }),
    ...fromAll(({ tables }) =>
      tables.filter(({ shape }) => shape !== "wide").map((further) => [further.key, furtherTable(further)]),
    ),
  };
  const needsFirms = {
    if: { required: ["observed"] },
    else: { required: ["firms"], properties: { firms: MARKET.firms } },
  };
  return { ...object(kinds[0].presentation.rules, properties, ["game"]), ...needsFirms };
}

/** By the value of `game`. */
export const MODEL_SCHEMAS: Readonly<Record<string, Schema>> = {
  ...Object.fromEntries(GAMES.map((game) => [game, marketSchema(game)])),
  mvi: BARE_MVI,
};

/** What those refer to. */
export const SHARED_DEFINITIONS = { source: source(undefined, "null") };

const DRAFT = "http://json-schema.org/draft-07/schema#";
const CHOICES = GAMES.map((game) => `"${game}" (firms choose ${kindOf({ game }).decision.noun}s)`).join(", ");

export const SCHEMAS: Readonly<Record<DocumentKind, Schema>> = {
  model: {
    $schema: DRAFT,
    title: "Oligo model",
    description: "A market, or a bare mixed variational inequality.",
    type: "object",
    required: ["game"],
    properties: { game: { description: `It is ${CHOICES} or "mvi".`, enum: Object.keys(MODEL_SCHEMAS) } },
    allOf: Object.keys(MODEL_SCHEMAS).map((game) => ({
      if: { required: ["game"], properties: { game: { const: game } } },
      // oxlint-disable-next-line unicorn/no-thenable -- The keyword is JSON Schema's.
      then: { $ref: `#/definitions/${game}` },
    })),
    definitions: { ...MODEL_SCHEMAS, ...SHARED_DEFINITIONS },
  },
  scenario: {
    $schema: DRAFT,
    title: "Oligo scenario",
    ...object(
      "A model and the changes to sweep it over.",
      {
        ...DESCRIBED,
        model: { ...text("The model file's path, relative to this file."), minLength: 1 },
        set: list("Changes made at every point, such as B.marginal_cost=10.", { type: "string" }),
        vary: list(
          "Axes such as A.capacity=0:50:10 or tax.rate=0,20,50. Several make a grid, the last varying fastest.",
          { type: "string" },
        ),
        merge: list("Firms that merge at every point, which is then a comparison.", { type: "string" }),
        draw: list(
          "Inputs that are uncertain, such as A.marginal_cost*=normal(1,0.1) or demand.intercept=uniform(90,110).",
          { type: "string" },
        ),
        draws: number("How many draws are made. Default 1,000."),
        seed: number("A whole number that fixes the draws. Default 1."),
        cases: table("A table with one scenario a row. Its headers are targets, plus an optional label."),
        where: WHERE,
        columns: {
          description:
            "Targets to the headers of the table of cases, or to rules that compute them; and names for headers, which formulas may use. Other headers are then ignored.",
          type: "object",
          properties: { label: oneOrSeveral("The header that names a case, or several.", "string") },
          additionalProperties: source(undefined),
        },
      },
      ["model"],
    ),
  },
};
