// The little of Node that the check uses. Its full types would change the browser's `setTimeout` for every file.
declare module "node:fs" {
  export function existsSync(path: string): boolean;
  export function readFileSync(path: string | URL, encoding: "utf8"): string;
}
declare module "node:module" {
  export function createRequire(from: string): (name: string) => unknown;
}
declare module "node:process" {
  export const argv: string[];
  export function exit(code: number): never;
}
