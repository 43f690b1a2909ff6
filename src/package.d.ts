/** The build fills this in from `package.json`. */
declare const PACKAGE: { readonly name: string; readonly version: string };
