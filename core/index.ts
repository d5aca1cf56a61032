/** What `import { … } from 'waggle-chat'` gives. */
export { type ErrorCode, WaggleError } from './api/errors.ts'
export { type Api, type MethodName, methods, type Params, type Result } from './api/methods/index.ts'
export type * from './api/types.ts'
export type { EngineOptions } from './engine.ts'
export { open, type Waggle } from './rpc/open.ts'
export { verify } from './verify.ts'
