/**
 * Rewrites a compute shader's barriers as WGSL's `workgroupBarrier`.
 *
 * @module
 */
import { Op } from "./codes.ts";
import { definitionOf, rewriteCode, uintConstant } from "./edit.ts";
import type { SpirvModule } from "./module.ts";

const WORKGROUP_SCOPE = 2;
/** The memory semantics `AcquireRelease` and `WorkgroupMemory`. */
const SHARED_MEMORY_SEMANTICS = 0x108;

/**
 * Shared memory is all that a pass can both write and read. A barrier that waits for the workgroup
 * orders it, so those that only order memory, such as `memoryBarrierShared`, are dropped.
 */
export function lowerBarriers(module: SpirvModule): void {
  rewriteCode(module, ({ opcode, operands: [scope = 0] }) => {
    if (opcode === Op.MemoryBarrier) return [];
    if (opcode !== Op.ControlBarrier) return undefined;
    if (definitionOf(module, scope)?.operands[2] !== WORKGROUP_SCOPE) return undefined;
    return [{ opcode, operands: [scope, scope, uintConstant(module, SHARED_MEMORY_SEMANTICS)] }];
  });
}
