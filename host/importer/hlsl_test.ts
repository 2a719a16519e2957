import assert from "node:assert/strict";
import { delimiter, join } from "node:path";
import { exportShader } from "../../codegen/shaders/export.ts";
import { INPUT, OUTPUT } from "../../gpu/plan.ts";
import { tempFolder } from "../../support/testing.ts";
import { compileHlsl } from "./hlsl/compilers.ts";
import { linesOf } from "./source/lines.ts";
import { Op } from "./spirv/codes.ts";
import { assertShifts, loadPass } from "./spirv/testing.ts";

const HEAD = "Texture2D image : register(t0); SamplerState bilinear : register(s0);\n";
const pixelShader = (texels, name = "main") =>
  `float4 ${name}(float4 at : SV_Position, float2 uv : TEXCOORD) : SV_Target {
    return image.Sample(bilinear, uv + (${texels}) / float2(16, 8));
  }`;

Deno.test("HLSL has entry, defines, include paths, cbuffers and loose globals", async () => {
  const files = {
    "a.hlsl": `#include <common.hlsli>
      cbuffer Pass : register(b0) { float unused; float steps[2]; }; float down;
      ${pixelShader("0", "still")} ${pixelShader("float2(steps[1] * SCALE, down)", "moved")}`,
    "lib/common.hlsli": HEAD,
  };
  const pass = {
    defines: { SCALE: 4 },
    includePaths: ["lib"],
    uniforms: { steps: [9, 0.5], down: 1 },
  };
  await assertShifts(await loadPass(files, { ...pass, entry: "moved" }));
  await assert.rejects(loadPass(files, pass), /set "entry" to one of still, moved/);
});

Deno.test("an HLSL matrix is given in the order that it is packed", async () => {
  const code = `${HEAD} float2x2 byColumns; row_major float2x2 byRows;
    #pragma pack_matrix(row_major)
    cbuffer Later { float2x3 later; };
    ${pixelShader("float2(mul(byColumns, float2(0, 1)).x * byRows[0][1], later[0][2])")}`;
  const uniforms = { byColumns: [0, 0, 4, 0], byRows: [0, 0.5, 0, 0], later: [0, 0, 1, 0, 0, 0] };
  await assertShifts(await loadPass({ "a.hlsl": code }, { uniforms }));
});

Deno.test("an HLSL vertex shader draws the right way up, and is linked by semantic", async () => {
  const heads = {
    "uint id : SV_VertexID":
      "float2 uv = float2((id << 1) & 2, id & 2); float2 at = uv * float2(2, -2) + float2(-1, 1);",
    "float2 at : POSITION, float2 uv : TEXCOORD0": "",
  };
  for (const [inputs, start] of Object.entries(heads)) {
    const code = `${HEAD}
      struct Corner { float4 at : SV_Position; float2 by : TEXCOORD1; float2 uv : TEXCOORD0; };
      Corner corner(${inputs}) {
        ${start}
        Corner made = { float4(at, 0, 1), float2(2, 1) / float2(16, 8), uv };
        return made;
      }
      float4 pixel(float2 uv : texcoord, float2 by : TEXCOORD1) : SV_Target { return image.Sample(bilinear, uv + by); }`;
    await assertShifts(await loadPass({ "a.hlsl": code }));
  }
});

Deno.test("an HLSL compute shader stores in the pass's format", async () => {
  const code = `${HEAD} RWTexture2D<float4> result; groupshared float4 tile[128];
    [numthreads(16, 8, 1)] void blur(uint2 at : SV_DispatchThreadID, uint index : SV_GroupIndex) {
      tile[index] = image[at];
      AllMemoryBarrierWithGroupSync();
      uint2 from = min(at + uint2(2, 1), uint2(15, 7));
      result[at] = tile[16 * from.y + from.x];
    }`;
  await assertShifts(await loadPass({ "a.hlsl": code }));
});

Deno.test("our own HLSL export loads, and does what its plan does", async () => {
  const taps = [{ source: INPUT, dx: 2, dy: 1, weight: 1 }];
  const passes = [{ kind: "taps", label: "shift", target: OUTPUT, taps }];
  const plan = { width: 16, height: 8, format: "rgba32float", border: "clamp", passes };
  const { source } = exportShader(plan, { id: "shift", summary: "A shift", sigma: 1 }, "hlsl");
  await assertShifts(await loadPass({ "a.hlsl": source }));
});

Deno.test("an error in HLSL is given at its file and line", async () => {
  const files = {
    "a.hlsl": `${HEAD}#include "b.hlsli"`,
    "b.hlsli": `\n\n${pixelShader("missing")}`,
  };
  await assert.rejects(loadPass(files), /b\.hlsli:4: .*missing/);
});

Deno.test("dxc is preferred, and with no compiler the error says how to get one", () => {
  using folder = tempFolder();
  const lines = linesOf(HEAD + pixelShader("0"), "a.hlsl");
  const compile = (searchPath = folder.path + delimiter + Deno.env.get("PATH")) =>
    compileHlsl(lines, { name: "main", stage: "fragment" }, { file: "a.hlsl", searchPath });
  const standIn = (script) =>
    Deno.writeTextFileSync(join(folder.path, "dxc"), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  assert.throws(() => compile(folder.path), /needs dxc.*apt install glslang-tools/);

  standIn('echo "$@" > "$0.log"; glslangValidator -D -V -S frag -e "$5" -o shader.spv shader.hlsl');
  assert.equal(compile().instructions.at(-1).opcode, Op.FunctionEnd);
  assert.equal(
    Deno.readTextFileSync(join(folder.path, "dxc.log")),
    "-spirv -T ps_6_0 -E main -fspv-reflect -fspv-debug=line -Fo shader.spv shader.hlsl\n",
  );

  standIn("echo 'shader.hlsl:3:12: error: no such thing' >&2; exit 5");
  assert.throws(compile, /a\.hlsl:3: no such thing \(dxc\)/);
  standIn("echo 'dxc failed : SPIR-V CodeGen not available.' >&2; exit 1");
  assert.equal(compile().instructions.at(-1).opcode, Op.FunctionEnd);
});
