/** Plant lists as real sources head them. Each is read rightly, or left open with the cause. */
import { expect, test } from "vitest";
import { draftModel } from "../../src/input/draft/draft-model.js";
import { loadModel } from "../../src/input/load-model.js";

const MWH_PER_MMBTU = 0.29307107;

/** Lines are set apart by " | ". */
async function drafted(lines, columns = {}, demand = { intercept: 200, slope: 0.1 }) {
  const texts = { "list.csv": `${lines.replaceAll(" | ", "\n")}\n` };
  const files = { resolve: (path) => path, read: async (path) => new TextEncoder().encode(texts[path]) };
  const { model } = await draftModel(files, "list.csv", demand);
  texts["model.json"] = JSON.stringify({
    version: 2,
    firms: "list.csv",
    ...model,
    columns: { ...model.columns, ...columns },
  });
  const load = () => loadModel(files, "model.json");
  return { model, rows: async () => (await load()).model.firms, notes: async () => (await load()).notes };
}

async function expectColumn(lines, name, values) {
  const read = (await (await drafted(lines)).rows()).map((row) => row[name]);
  const roughly = (value) => (typeof value === "number" ? Number(value.toPrecision(5)) : value);
  expect(read.map(roughly)).toEqual(values.map(roughly));
}

test.each([
  ["Efficiency,Fuel Price $/MMBTU,VOM", "0.4,3,3", 3 / MWH_PER_MMBTU / 0.4 + 3],
  ["Efficiency (%),Fuel price (EUR/GJ)", "40,5", 45],
  ["efficiency,fuel_price_eur_mwh_th", "40%,20", 50],
  ["Net efficiency,Gas price (p/therm),VOM (£/MWh)", "0.5,60,2", 6 / MWH_PER_MMBTU / 0.5 + 2],
  ["Wirkungsgrad,Fuel price (ct/kWh)", "0.5,3", 60],
  ["Heat rate (GJ/MWh),Fuel price ($/MWh),vom", "9,10,3", 28],
  ["Heat Rate (Btu/kWh),Fuel Cost ($/MMBtu),Variable O&M ($/MWh),Fixed O&M ($/kW-yr)", "7000,3,2,15", 23],
  ["Heat Rate (Btu/kWh),Fuel price (cents/MMBtu)", "7000,300", 21],
  ["Heat rate (kJ/kWh),Fuel price ($/GJ)", "9000,2", 18],
  ["Heat rate (MJ/kWh),Fuel price ($/MMBtu)", "7.2,3", 6 / MWH_PER_MMBTU],
  ["Heat rate (GJ/MWh HHV s.o.),Fuel cost ($/GJ),VOM ($/MWh sent out)", "10,2,4", 24],
  ["Heat_Rate_MMBTU_per_MWh,Fuel_Price_USDperMMBTU,Var_OandM_USDperMWH,FixedCst_OandM_perDay", "10,3,1.5,8000", 31.5],
  ["Heat rate,Fuel price ($/GJ)", "9.5,2", 19],
  ["Heat rate,Fuel price ($/MWh th)", "2.5,10", 25],
  ["Heat rate (kcal/kWh),Coal price (INR/kg),GCV (kcal/kg)", "2400,3,4000", 1800],
  ["Efficiency,Fuel price ($/t),Heat content (GJ/t)", "0.4,100,25", 36],
  [
    "Fuel Price $/MMBTU,HR_avg_0,HR_incr_1,VOM,Storage Roundtrip Efficiency,Non Fuel Start Cost $",
    "2,10000,8000,3,0,50",
    23,
  ],
  ["fuel_price,efficiency,additional_cost", "10,0.4,10", 35],
  ["fuel_price,efficiency,Variable cost (EUR/MWh)", "10,0.4,3", 28],
  ["fuel_price,efficiency,Variable cost (EUR/MWh)", "10,0.4,28", 28],
  ["fuel_price,efficiency,start_cost,fixed_om", "10,0.4,500,20", 25],
  ["Fuel cost (€/MWh),VOM (€/MWh),CO2 cost (€/MWh)", "20,3,15", 38],
  ["Fuel cost (€/MWh),VOM (€/MWh),CO2 cost (€/MWh),SRMC (€/MWh)", "20,3,15,38", 38],
  ["Fuel cost ($/MWh),Fuel price ($/MMBtu),Heat rate,VOM", "21,3,7000,2", 23],
  ["Fuel cost ($/MWh),Non-fuel variable cost ($/MWh)", "21,2", 23],
  ["SRMC excl. carbon (€/MWh),Carbon cost (€/MWh)", "20,15", 35],
  ["fuel_price,efficiency,CO2 price (€/t),Emission factor (tCO2/MWh_th)", "10,0.4,50,0.2", 50],
  ["fuel_price,efficiency,Carbon price ($/t),CO2 intensity (kg/MWh)", "10,0.4,50,800", 65],
  ["fuel_price,efficiency,Carbon price ($/t),CO2 (t/MWh)", "10,0.5,50,0.4", 40],
  ["Variable costs excl. fuel ($/MWh),Fuel cost ($/MWh)", "13,5", 18],
  ["Marginal cost (öre/kWh)", "20", 200],
  ["Marginal cost (cents/kWh)", "4.5", 45],
  ["Variable cost (Rs/kWh)", "3", 3000],
  ["Marginal cost (p/kWh),Levelised cost (£/MWh)", "4,90", 40],
  ["Cost ($/MWh),Startup cost ($)", "30,900", 30],
  ["c2,c1,c0", "0.01,20,100", 20],
  ["Heat Rate (Btu/kWh),Fuel Price ($/MMBtu),VOM (mills/kWh)", "7000,3,2", 23],
  ["Efficiency,Fuel price (mills/kWh)", "0.4,30", 30],
])("the marginal cost of a power plant with %s", (headers, cells, cost) =>
  expectColumn(`Owner,Capacity (MW),${headers} | A,100,${cells}`, "marginal_cost", [cost]),
);

test.each([
  ["Company,Mine,Capacity (Mtpa),Mining cost ($/t),Freight ($/t),Royalty ($/t) | A,M,5,30,10,4", [44]],
  ["Company,Kiln,Capacity (kt/yr),Production cost (€/t),Transport cost (€/t) | A,K,900,40,8", [48]],
  ["Company,Capacity (kt),C1 cash cost (c/lb),AISC (c/lb) | A,300,120,160", [120]],
  ["Company,Capacity (Mt/yr),Fuel cost (€/t),Power cost (€/t) | A,2,14,9", [23]],
  ["Company,Mine,Capacity (kt),C1 cash cost (US$/lb) | A,M,300,1.5", [1.5]],
  [
    "Parent,Capacity (Mt/yr),Fuel cost (€/t),Electricity cost (€/t),Raw materials (€/t),Labour (€/t) | A,2,10,8,7,5",
    [30],
  ],
  ["Betreiber,Nettoleistung (MW),Wirkungsgrad (%),Brennstoffpreis (€/MWh),Variable Kosten (€/MWh) | A,9,50,30,2", [62]],
  ["firm,Capacity (kt),Kiln fuel (€/t),Raw materials (€/t) | A,9,12,6", [18]],
  ["firm,MW,FuelCost,OMVariableCost | A,9,25,4", [29]],
  ["firm,MW,Marginal fuel cost,Marginal CO2 cost | A,9,20,5", [25]],
  ["Company,Refinery,Crude capacity (kb/d),Operating cost ($/bbl) | A,R,300,4", [4]],
  ["firm,fuel_price,capacity,efficiency_data,efficiency_estimate | A,30,200,,0.6 | B,30,900,0.3,0.3", [50, 100]],
  ["firm,MW,Fuel,Efficiency,Fuel price,VOM | A,9,gas,0.5,20,2 | B,9,wind,,,1", [42, 1]],
  ["firm,MW,Efficiency,Fuel price | A,9,0.5,20 | B,9,0,0", [40, 0]],
  ["firm,MW,Efficiency,Fuel cost | A,9,0.5,20 | B,9,0.4,20", [40, 50]],
  ["firm,MW,Efficiency,Fuel cost | A,9,0.5,40 | B,9,0.4,50", [40, 50]],
  ["firm,Capacity (kW),Marginal cost ($/kWh) | A,900,0.05", [0.05]],
])("the marginal costs in %s", (lines, costs) => expectColumn(lines, "marginal_cost", costs));

test.each([
  ["Capacity (kW)", "5000", 5],
  ["Capacity (GW)", "1.2", 1200],
  ["Capacity (MWh),Power (MW)", "400,100", 100],
  ["Storage capacity,Nameplate Capacity (MW),Net Summer Capacity (MW),Winter Capacity (MW)", "7,110,100,105", 100],
  ["Thermal capacity (MWth),Capacity (MWe)", "3000,1000", 1000],
  ["capacity_gross_uba,capacity_net_bnetza,chp_capacity_uba", "110,100,60", 100],
  ["Bruttoleistung in MW,Netto-Nennleistung (elektrische Wirkleistung) in MW", "110,100", 100],
  ["Capacity 2015 (MW),Capacity 2020 (MW)", "80,100", 100],
  ["Existing_Cap_MW,Existing_Cap_MWh,Cap_Size,Max_Cap_MW,Min_Cap_MW", "100,0,50,-1,0", 100],
  ["MW Inj,PMax MW,PMin MW,QMax MVAR,Ramp Rate MW/Min,Pump Load MW", "8,20,8,10,3,0", 20],
  ["Plant capacity factor,Plant nameplate capacity (MW),Number of units", "0.5,100,4", 100],
  ["PowerCapacity,Nunits,STOCapacity", "100,3,", 300],
  ["Unit size (MW),Number of units", "100,3", 300],
  ["Capacity (MW),Unit", "100,3", 100],
  ["p_nom,p_nom_max,p_max_pu,p_min_pu", "900,inf,0.3,0", 270],
  ["Capacity (MW),Availability (%)", "200,90", 180],
  ["Capacity (MW),Available capacity (MW),Availability", "200,180,0.9", 180],
  ["Capacity per train (MW),Trains", "5,6", 30],
  ["Capacity per line (MW),Number of lines", "5,2", 10],
])("the capacity of a plant with %s", (headers, cells, capacity) =>
  expectColumn(`Owner,SRMC ($/MWh),${headers} | A,10,${cells}`, "capacity", [capacity]),
);

test.each([
  ["firm,Production Capacity (thousand barrels/day),Marginal Cost | A,400,10", [400]],
  [
    "owner,station,unit,capacity_p,capacity_g,mc | A,W,W1,400,100,1 | A,W,W2,400,300,1 | B,M,M1,50,50,1",
    [100, 300, 50],
  ],
  ["Owner,Plant name,Capacity (MW),Percent Owned,mc | A,W,400,75,1 | B,W,400,25,1", [300, 100]],
  ["firm,Units,Max Capacity (MW),mc | A,2,350,1 | B,0,300,1", [700, 0]],
  ["firm,p_nom,p_max_pu,mc | A,100,0.5,1 | B,100,,1", [50, 100]],
  ["firm,MW,mc,Operational Status | A,1,1, | A,2,1,Shutdown | B,3,1,", [1, 3]],
  ["firm,MW,mc,Status | A,1,1,OP | B,2,1,RE | C,3,1, | D,4,1,OS | E,5,1,Pre-FID", [1, 3]],
  ["firm,MW,mc,Dispatch Type | A,1,1,Generator | B,2,1,Load", [1]],
  ["firm,Station,Capacity (MW),Pump MW,mc | A,W,100,50,1 | A,W,100,50,1", [100, 100]],
  ["firm,MW,mc,Status | A,1,1,Closing 2030 | B,2,1,Closed", [1]],
  ["firm,MW,mc,Notes | A,1,1,Closed loop | B,2,1,Closed in 2019", [1]],
  ["firm,Capacity (MW),Available (MW),mc | A,100,80,1", [80]],
  ["firm,MW,mc,Phase | A,1,1,Producing | B,2,1,Pre-FID", [1]],
  ["firm,MW,mc,Cooling,CHP | A,1,1,Open loop,Y | B,2,1,Closed loop,N", [1, 2]],
  ["firm,MW,mc,Start-up | A,1,1,2016 | B,2,1,2099", [1]],
  ["firm,MW,mc,Retired | A,1,1,N | B,2,1,Y", [1]],
  ["firm,MW,mc,State,CHP status | A,1,1,OR,yes | B,2,1,ON,no", [1, 2]],
  ["firm,MW,mc,DateIn,DateOut | A,1,1,1990, | B,2,1,1960,2001 | C,3,1,2099,", [1]],
])("the capacities in %s", (lines, capacities) => expectColumn(lines, "capacity", capacities));

test.each([
  ["marginal_cost,marginal_cost_quadratic", 0.05],
  ["c1,c2", 0.05],
  ["MC intercept,MC slope", 0.025],
])("the quadratic cost of a plant with %s", (headers, quadratic) =>
  expectColumn(`Owner,MW,${headers} | A,100,20,0.05`, "quadratic_cost", [quadratic]),
);

test.each([
  ["GEN UID,Unit Group,Unit Type,MW,mc | G1,U20,CT,1,1", "G1"],
  ["Name,Ownership type,Network operator,Betreiber,MW,mc | G1,private,Grid,A,1,1", "A"],
  ["GENERATION_PROJECT,gen_tech,MW,mc | N-1,CC,1,1", "N-1"],
  ["gen,bus,Pmax,c1 | 1,4,9,1", "1"],
  ["firm_id,plant,MW,mc | 7,G1,1,1", "7"],
])("the firm in %s", (lines, firm) => expectColumn(lines, "firm", [firm]));

test("owners that have one parent are one firm, and an owner with none stands alone", () =>
  expectColumn("Plant,Owner,Parent,MW,mc | U,A1,A,1,1 | V,A2,A,1,1 | W,B,,1,1", "firm", ["A", "A", "B"]));

test.each([
  ["Capacity (Mt/yr),mc (€/t),Fixed cost (€m/yr)", 12],
  ["Capacity (kt/yr),mc (€/t),Fixed cost (€m/yr)", 12000],
  ["Capacity (kt),mc (€/t),Fixed cost (€)", 0.012],
  ["Capacity (MT),mc (€/t),Fixed cost (€)", 12],
  ["Capacity (kW),mc (c/kWh),Fixed cost ($/h)", 1200],
  ["Capacity (kW),mc ($/MWh),Fixed cost ($/h)", 12],
  ["Capacity (MW),mc ($/MWh),Fixed cost ($m)", undefined],
  ["Capacity (t/day),mc (€/t),Fixed cost (€/yr)", undefined],
  ["Capacity (MW),mc ($/MWh),No-load cost ($/h)", undefined],
])("the fixed cost of a plant with %s", (headers, fixed) =>
  expectColumn(`firm,${headers} | A,9,1,12`, "fixed_cost", [fixed]),
);

test("a store that has a cost is kept, with a word", async () => {
  const { model, rows } = await drafted("firm,Technology,MW,mc | A,Gas,9,30 | B,Pumped storage,9,45");
  expect(model.gaps.join()).toMatch(/"Pumped storage" store energy/);
  expect(await rows()).toHaveLength(2);
});

test.each([
  ["No-load cost ($/h)", "fixed_cost"],
  ["Fixed O&M ($/yr)", "fixed_cost"],
  ["Must run (MW)", "min_output"],
  ["Pmin", "min_output"],
  ["Min Stable Level (MW)", "min_if_running"],
  ["Minimum Load (MW)", "min_if_running"],
  ["Hedged volume (MW)", "forward"],
  ["Hedge ratio", "forward"],
  ["Fixed O&M ($/kW-yr)", undefined],
  ["Min up time (h)", undefined],
  ["Forward price", undefined],
])("an unused %s is said to look like %s", async (header, name) => {
  const { notes } = await drafted(`firm,MW,mc,${header} | A,9,1,4`);
  expect(/looks like (\w+)\. To use it, if/.exec(JSON.stringify(await notes()))?.[1]).toBe(name);
});

test.each([
  ["Capacity (MW),Forced outage rate (%)", "200,5", 190],
  ["Capacity (MW),Planned outage rate", "200,5%", 190],
  ["gen_capacity_limit_mw,gen_forced_outage_rate", "200,0.05", 190],
  ["Capacity (GW),EFORd", "0.2,0.05", 190],
  ["Installed Capacity (MW),Aux. Consumption (%)", "200,7", 186],
])("the loss in %s is applied only by the line in its gap", async (headers, cells, capacity) => {
  const lines = `Owner,SRMC ($/MWh),${headers} | A,10,${cells}`;
  await expectColumn(lines, "capacity", [200]);
  const [gap] = (await drafted(lines)).model.gaps;
  const [row] = await (await drafted(lines, JSON.parse(gap.slice(gap.indexOf("{"))))).rows();
  expect(row.capacity).toBeCloseTo(capacity);
});

test.each([
  ["firm,MW,mc,TLF,Committed to heat (MW) | A,9,1,0.97,2", /made of "TLF", "Committed to heat \(MW\)"/],
  ["Plant,Fuel,Genco,MW,mc | U,gas,A,9,1 | V,gas,A,9,1", /owner may be in "Genco"\./],
  ["Site,Process,MW,mc | Mid,Hydro,9,1 | Mid,Gas,9,1", /^columns.firm: .*"Site" repeats.*"Process"/],
  ["firm,Bus ID,Latitude,Year built,Ramp rate,MW,mc | A,4,52.1,1990,3,9,1", /^$/],
])("the gaps account for the columns left over in %s", async (lines, gaps) =>
  expect((await drafted(lines)).model.gaps.join()).toMatch(gaps),
);

test("a yearly fixed cost is not a cost of running", () =>
  expectColumn("firm,MW,mc,Fixed cost ($/kW-yr) | A,9,1,40", "fixed_cost", [undefined]));

test.each([
  ["MW,Efficiency,Fuel price ($/t) | A,9,0.4,100", /per t\w*, and no column gives the heat/],
  ["MW,Efficiency,Fuel price ($/sack) | A,9,0.4,100", /unit of "Fuel price \(\$\/sack\)" is not known/],
  ["MW,Efficiency,Fuel price ($/GJ),VOM (€/MWh) | A,9,0.4,3,2", /not in one currency/],
  ["MW,Efficiency,Fuel price (US$/GJ),VOM (A$/MWh) | A,9,0.4,3,2", /not in one currency/],
  ["MW,Efficiency,Fuel price,Variable O&M ($/kW-yr) | A,9,0.4,3,2", /by time or by capacity/],
  ["MW,Efficiency,Fuel price,O&M | A,9,0.4,3,2", /fixed or variable/],
  ["MW,Efficiency,Fuel price,Water charge ($/MWh) | A,9,0.4,3,2", /Water charge/],
  ["MW,Efficiency,Fuel price | A,9,55,30 | B,9,0.5,30", /1 row has Efficiency of at most 1.5/],
  ["MW,Efficiency,Fuel cost ($/MWh) | A,9,0.4,30", /may be the cost of fuel for each unit of output/],
  ["MW,Fuel,Efficiency,Fuel price | A,9,gas,0.4,30 | B,9,coal,,10", /row 3, Efficiency: The cell is blank/],
  ["MW,Efficiency,Fuel price,Price unit | A,9,0.4,3,$/MMBtu | B,9,0.4,90,$/t", /gives units row by row/],
  ["MW,Heat rate (Btu/kWh),Fuel price | A,9,9.5,3", /no plant has in Btu per kWh/],
  ["MW,Heat rate,Fuel price ($/MWh) | A,9,9,10", /MMBtu per MWh or GJ per MWh/],
  ["MW,Fuel price ($/MMBtu),VOM | A,9,3,2", /no efficiency or heat rate/],
  ["MW,Variable cost ($/GJ) | A,9,3", /per GJ, which cannot be reconciled/],
  ["MW,Variable cost,Carbon cost | A,9,30,10", /may hold "Carbon cost"/],
  ["MW,cost_a,cost_b | A,9,0.01,20", /whether it holds "cost_a", "cost_b"/],
  ["Capability (MW),Outage (MW),mc | A,400,150,1", /"Outage \(MW\)" may be a part of "Capability/],
  ["MW,FuelCost,LinearTerm,VOM | A,9,25,1.8,4", /a price to be worked out with "LinearTerm"/],
  ["Capacity (kt),Fuel cost (€/t),Labour (€/t),Variable cost (€/t),Freight (€/t) | A,9,12,5,17,9", /may hold "Fuel/],
  ["MW,Running cost A1,Running cost B1 | A,9,3,4", /could each be the same part of it/],
  [
    "MW,mc,Status | A,9,1,OP | B,9,1,(SB) Standby/Backup: available for service but not normally used",
    /normally used"/,
  ],
  ["MW,Total cost | A,9,900", /or for all of it/],
  ["MW,marginal_cost,additional_cost | A,9,30,4", /paid beside/],
  ["MW,mc,market | A,9,1,North | B,9,1,South", /sets apart "North", "South"/],
  ["Plant,Year,MW,mc | A,W,2020,9,1 | A,W,2021,9,1", /recurs for "2020", "2021"/],
  ["MW,Efficiency,Fuel price (toe) | A,9,0.4,300", /says "toe"/],
  ["MW,Efficiency,Fuel price (groats/kWh) | A,9,0.4,30", /is not known/],
  ["Capacity (MW),Units,mc | A,350,2,30", /may be the whole row's, or that of each of its "Units"/],
  ["Technology,MW,mc | A,Gas,9,30 | B,Battery,9,0", /"Battery" store energy/],
  ["MW,Efficiency,Heat rate,Fuel price | A,9,0.4,8530,3", /with the efficiency or with the heat rate/],
  ["MW,Variable operating cost,Fuel cost | A,9,13,5", /may hold "Fuel cost"/],
  ["MW,Average cost | A,9,50", /may hold fixed costs/],
  ["MW,Marginal cost low,Marginal cost high | A,9,20,30", /since it says "low"/],
  ["MW,mc,slope | A,9,30,0.1", /slope of marginal cost/],
  ["Capacity (MWh),mc | A,9,30", /amount of energy/],
  ["Clinker capacity,Cement capacity,mc | A,9,12,30", /could each be capacity/],
  ["Station,Station capacity (MW),mc | A,W,400,1 | A,W,400,1", /seems to be its total/],
  ["MW,mc,Status | A,9,1,operating | B,9,1,special case", /rows marked "special case"/],
  ["MW,mc,Status | A,9,1,OP | B,9,1,SB", /whether rows marked "SB" are running/],
  ["MW,mc,Status | A,9,1,Operating | B,9,1,Standby (not normally used)", /whether rows marked "Standby/],
  ["MW,Efficiency,Fuel price,CO2 price (€/t),CO2 (t/MWh) | A,9,0.4,9,30,0.34", /of output, or of fuel/],
  ["MW,efficiency,fuel_price,co2_price,emission_factor | A,9,0.4,9,30,0.34", /of output, or of fuel/],
  ["MW,mc,PlannedAvailability | A,9,1,0.8", /may be the part of "MW" that can run/],
  ["MW,mc,Winter availability (%) | A,9,1,80", /may be the part of "MW" that can run/],
  ["Gross capacity,Net capacity at busbar,mc | A,10,9,1", /could each be capacity/],
  ["Plant,MW,mc | A,U,9,1 | ,V,9,1 | B,W,9,1 | ,X,9,1", /may belong to the one named above/],
  ["Capacity (kt),Raw materials ($/t),Energy ($/t) | A,9,300,60", /"Energy \(\$\/t\)", beside "Raw materials/],
  ["MW,Fuel price,Efficiency A1,Efficiency B1 | A,9,20,0.4,0.5", /differ. Give a "formula"/],
  ["MW,Heat rate,Fuel price ($/GJ) | A,9,9,3 | B,9,inf,3 | C,9,8,3", /1 row has an infinite Heat rate/],
  ["MW,Efficiency,Fuel price | A,9,0.4,3 | B,9,inf,3", /1 row has an infinite Efficiency/],
])("a list with %s is left open", async (lines, cause) => {
  const { rows } = await drafted(`Owner,${lines}`);
  await expect(rows()).rejects.toThrow(cause);
});

test.each([
  ["id,MW,mc | 1,100,22 | 2,200,18 | 3,300,30", false],
  ["id,MW,mc | 0,10,22 | 1,20,18 | 2,40,30 | 3,50,9", false],
  ["firm,MW,mc,p_max_pu | A,80,5,1 | B,90,3,0.9 | C,70,1,0.3 | D,20,7,1", false],
  ["id,MW,mc | 1,100,22 | 2,200,18 | 3,400,30 | 4,700,25", true],
])("whether the last row of %s is said to add up the others", async (lines, isSaid) => {
  const { notes } = await drafted(lines);
  expect(JSON.stringify(await notes()).includes("adds up the others")).toBe(isSaid);
});

test("the guesses show each decision, and name the rivals", async () => {
  const { model } = await drafted("Owner,Net MW,Gross MW,Efficiency,Fuel price ($/MMBtu) | A,9,10,40,3");
  expect(model.guesses["columns.capacity"]).toMatch(/"Net MW" looks like it. It could also be "Gross MW"/);
  expect(model.guesses["columns.marginal_cost"]).toMatch(/per MMBtu burnt, and "Efficiency" as percent/);
});

test("costs per kWh are not converted under a demand that is per kWh too", async () => {
  const list = "firm,Capacity (MW),Fixed Charge (Rs/kWh),Variable Charge (Rs/kWh) | A,900,1.3,1.4 | B,600,1,3.9";
  const costsAt = async (price, columns) => {
    const { rows } = await drafted(list, columns, { price, quantity: 1000, elasticity: 0.5 });
    return (await rows()).map((row) => row.marginal_cost);
  };
  await expect(costsAt(4.5)).rejects.toThrow('seems to be in the unit of "Variable Charge (Rs/kWh)"');
  expect(await costsAt(4.5, { marginal_cost: "Variable Charge (Rs/kWh)" })).toEqual([1.4, 3.9]);
  expect(await costsAt(4500)).toEqual([1400, 3900]);
});
