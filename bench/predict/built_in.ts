/**
 * The profiles that ship. `tools/fit_profiles.ts` writes their files.
 *
 * @module
 */
import { type Profile, profileSchema } from "./profile.ts";
import gtx1080 from "./profiles/gtx-1080.json" with { type: "json" };
import irisXe from "./profiles/iris-xe.json" with { type: "json" };
import m4Max from "./profiles/m4-max.json" with { type: "json" };
import maliT760 from "./profiles/mali-t760.json" with { type: "json" };
import rtx3080Ti from "./profiles/rtx-3080-ti.json" with { type: "json" };

/** Every profile that `--profile` knows by name. */
export const BUILT_IN_PROFILES: Profile[] = [gtx1080, rtx3080Ti, m4Max, irisXe, maliT760]
  .map((stored) => profileSchema.parse(stored));
