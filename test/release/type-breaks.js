/**
 * Compares a release's declarations with later ones, by walking every export down to its last field. Assignability would
 * not do: it overlooks an optional field that is lost, and stops at the first difference that is already known.
 */
import { SyntaxKind } from "typescript/ast";
import { API, SignatureKind, SymbolFlags, TypeFlags } from "typescript/sync";

/** Hands `use` the compiler's strict view of some files. */
export function withProgram(files, use) {
  const compiler = new API({ cwd: import.meta.dirname });
  try {
    const settings = ["--strict", "--module", "nodenext", "--target", "es2023", "--lib", "es2023"];
    return use(compiler.createProgram(files, { ...compiler.parseCommandLine(settings).options, types: [] }));
  } finally {
    compiler.close();
  }
}

const fewest = (lists) => lists.reduce((best, list) => (list.length < best.length ? list : best));
const membersOf = (type) => (type.isUnionType() ? type.getTypes() : [type]);
const hasParts = (type) => type.isObjectType() || type.isIntersectionType();
const isOptional = (field) => (field.flags & SymbolFlags.Optional) !== 0;
const under = (step, breaks) => breaks.map((each) => step + each);

/** A comparison of two types gives its breaks, each as a path from those types and then what has changed there. */
class Comparer {
  #checker;
  #known = new Map();

  constructor(checker) {
    this.#checker = checker;
  }

  modules(then, now) {
    const today = this.#exportsOf(now);
    return [...this.#exportsOf(then)].flatMap(([name, symbol]) =>
      under(name, today.has(name) ? this.#symbols(symbol, today.get(name)) : [" is lost"]),
    );
  }

  #exportsOf(file) {
    const checker = this.#checker;
    const resolved = (symbol) => (symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
    const symbols = checker.getExportsOfModule(checker.getSymbolOfSourceFile(file));
    return new Map(symbols.map((symbol) => [symbol.name, resolved(symbol)]));
  }

  /** A class is both a type and a value. */
  #symbols(then, now) {
    const meanings = [
      { flag: SymbolFlags.Type, typeOf: (symbol) => this.#checker.getDeclaredTypeOfSymbol(symbol) },
      { flag: SymbolFlags.Value, typeOf: (symbol) => this.#checker.getTypeOfSymbol(symbol) },
    ];
    return meanings
      .filter(({ flag }) => then.flags & flag)
      .flatMap(({ flag, typeOf }) => (now.flags & flag ? this.#types(typeOf(then), typeOf(now)) : [" is lost"]));
  }

  /** `mayWiden` is for a function's arguments: to accept more breaks no caller. */
  #types(then, now, mayWiden = false) {
    const pair = `${then.id} ${now.id} ${mayWiden}`;
    if (then.id === now.id) return [];
    if (!this.#known.has(pair)) {
      // A type may hold itself. Its breaks are then given at the outer place only.
      this.#known.set(pair, []);
      this.#known.set(pair, this.#unions(membersOf(then), membersOf(now), mayWiden));
    }
    return this.#known.get(pair);
  }

  #unions(then, now, mayWiden) {
    const wordsOf = (members) =>
      members.filter((type) => !hasParts(type)).map((type) => this.#checker.typeToString(type));
    const [wordsThen, wordsNow] = [then, now].map(wordsOf);
    const [objectsThen, objectsNow] = [then, now].map((members) => members.filter(hasParts));
    const lost = wordsThen.filter((word) => !wordsNow.includes(word));
    const gained = wordsNow.filter((word) => !wordsThen.includes(word));
    if (objectsNow.length > objectsThen.length) gained.push("a kind of object");
    // Where there may be only as many kinds as before, each needs an heir of its own.
    const heirs = new Set(objectsNow);
    const within = objectsThen.flatMap((object) => {
      if (heirs.size === 0) return [" loses a kind of object"];
      const matches = [...heirs].map((heir) => ({ heir, breaks: this.#objects(object, heir, mayWiden) }));
      const [closest] = matches.sort((one, other) => one.breaks.length - other.breaks.length);
      if (!mayWiden) heirs.delete(closest.heir);
      return closest.breaks;
    });
    return [...under(" loses ", lost), ...under(" gains ", mayWiden ? [] : gained), ...within];
  }

  #objects(then, now, mayWiden) {
    const checker = this.#checker;
    const [formThen, formNow] = [then, now].map((type) => this.#formOf(type));
    if (formThen !== formNow) return [` is now ${formNow}, not ${formThen}`];
    if (checker.isArrayLikeType(then)) {
      const items = checker.getTypeArguments(now);
      return checker.getTypeArguments(then).flatMap((item, at) => under("[]", this.#types(item, items[at], mayWiden)));
    }
    return [
      ...this.#fields(then, now, mayWiden),
      ...this.#entries(then, now, mayWiden),
      ...this.#overloads(then, now, SignatureKind.Call),
      ...this.#overloads(then, now, SignatureKind.Construct),
    ];
  }

  #formOf(type) {
    const checker = this.#checker;
    if (!checker.isArrayLikeType(type)) return "an object";
    const list = checker.getPropertyOfType(type, "push") ? "a list" : "a readonly list";
    return checker.isTupleType(type) ? `${list} of ${checker.getTypeArguments(type).length}` : list;
  }

  #fields(then, now, mayWiden) {
    const checker = this.#checker;
    const [before, after] = [then, now].map(
      (type) => new Map(checker.getPropertiesOfType(type).map((field) => [field.name, field])),
    );
    const changed = [...before].flatMap(([name, field]) => {
      const heir = after.get(name);
      if (!heir) return [`.${name} is lost`];
      if (checker.isReadonlySymbol(heir) && !checker.isReadonlySymbol(field)) return [`.${name} is now readonly`];
      if (isOptional(field) && !isOptional(heir)) return [`.${name} is now required`];
      return under(`.${name}`, this.#types(checker.getTypeOfSymbol(field), checker.getTypeOfSymbol(heir), mayWiden));
    });
    const added = [...after.values()].filter((field) => !before.has(field.name) && !isOptional(field));
    return [...changed, ...added.map(({ name }) => `.${name} is new and required`)];
  }

  #entries(then, now, mayWiden) {
    const heirs = this.#checker.getIndexInfosOfType(now);
    return this.#checker.getIndexInfosOfType(then).flatMap(({ keyType, valueType }) => {
      const heir = heirs.find((each) => each.keyType.id === keyType.id);
      return under("[key]", heir ? this.#types(valueType, heir.valueType, mayWiden) : [" is lost"]);
    });
  }

  /** `ReturnType` reads the last overload, so that must stay last. */
  #overloads(then, now, kind) {
    const [calls, heirs] = [then, now].map((type) => this.#checker.getSignaturesOfType(type, kind));
    if (calls.length > 0 && heirs.length === 0) return ["() is lost"];
    return calls.flatMap((call) => {
      const candidates = call === calls.at(-1) ? heirs.slice(-1) : heirs;
      return fewest(candidates.map((heir) => this.#calls(call, heir)));
    });
  }

  /** A callback is written by the user, so what it is handed may not widen. */
  #calls(then, now) {
    const checker = this.#checker;
    const [before, after] = [then, now].map((call) =>
      call.getParameters().map((each) => checker.getTypeOfSymbol(each)),
    );
    const isCallback = then.declaration.kind === SyntaxKind.FunctionType;
    const changed = before.flatMap((type, at) =>
      under(`(argument ${at + 1})`, after[at] ? this.#types(type, after[at], !isCallback) : [" is lost"]),
    );
    const added = after
      .slice(before.length)
      .filter((type) => !membersOf(type).some(({ flags }) => flags & TypeFlags.Undefined));
    const returned = this.#types(checker.getReturnTypeOfSignature(then), checker.getReturnTypeOfSignature(now));
    return [...changed, ...added.map(() => "() needs a further argument"), ...under("()", returned)];
  }
}

/** Each way in which the declarations in the file `now` could break a program written against those in `then`. */
export function typeBreaks(program, then, now) {
  return [...new Set(new Comparer(program.getProject().checker).modules(then, now))];
}
