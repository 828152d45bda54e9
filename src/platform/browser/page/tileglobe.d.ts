// What start.js uses of the module that wasm-bindgen writes.
export default function init(options: { module_or_path: Response }): Promise<unknown>;
export function run(): void;
