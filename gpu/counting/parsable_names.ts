/**
 * WGSL lets a shader use the names of address spaces and access modes, such as `read`, for its own
 * functions and values. wgsl_reflect takes them for keywords, and cannot parse such a shader.
 *
 * @module
 */

const ADDRESS_SPACE = String.raw`\b(?:var|ptr)\s*<\s*\w+`;
const ACCESS_MODE = String.raw`,\s*(?:read|write|read_write)\s*,?\s*>`;
const NAME = String.raw`\b(read|write|read_write|uniform|storage|private|function|workgroup)\b`;
const COMMENT = String.raw`//.*`;
const USES = new RegExp([COMMENT, ADDRESS_SPACE, ACCESS_MODE, NAME].join("|"), "g");

/** The same shader, line for line, with `_own` after each such name that is its own. */
export function withParsableNames(code: string): string {
  return code.replace(USES, (use, name?: string) => name ? `${name}_own` : use);
}
