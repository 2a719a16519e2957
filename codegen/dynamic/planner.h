/* Plans a Gaussian blur for any sigma and size, with one shader. C99 or C++; it allocates nothing.
 * Exported by blurbench; blur.md beside it says how to run a plan. */
#ifndef BLUR_PLANNER_H
#define BLUR_PLANNER_H

#include <math.h>
#include <string.h>

/* 1 if the border is clamped, and 0 if it is mirrored. Give the sampler the same address mode. */
#define BLUR_CLAMPS 0
/* The uniform vectors after the first. Each holds a tap across and a tap down, except the last. */
#define BLUR_MAX_TAPS 24
#define BLUR_MAX_PASSES 10

/* Flags of blur_make_region_plan. The first two turn off the rounding to float16. The third promises
 * that the result is not drawn over the image, which allows a single pass. */
#define BLUR_FLOAT32_LEVELS 1u
#define BLUR_FLOAT32_TARGET 2u
#define BLUR_SEPARATE_TARGET 4u

/* One draw: a texture of this size, from the one before it. */
typedef struct { int width, height; float uniforms[4 + 4 * BLUR_MAX_TAPS]; } blur_pass;
typedef struct { int count; blur_pass passes[BLUR_MAX_PASSES]; } blur_plan;

/* Texels, counted from a texture's first column and first row. */
typedef struct { int x, y, width, height; } blur_rect;
/* A plan, the part of each pass's texture to draw, and the part of the image that is read. */
typedef struct { blur_plan plan; blur_rect scissors[BLUR_MAX_PASSES], padded; } blur_region_plan;

/* How a pass reads its source: by bilinear taps, by one cubic B-spline, or texel for texel. */
enum { BLUR_READS_BILINEAR, BLUR_READS_CUBIC, BLUR_READS_COPY };
/* Source texels per texel of a result, each tap's offset and weight, and how it reads. */
typedef struct { double step; int count; double taps[2 * BLUR_MAX_TAPS]; int reads; } blur_step;
/* Serves sigma in [from, below). Its steps end at -1. Its kernel has a cubic in sigma for each weight,
 * from the outermost to the middle. */
typedef struct {
  double from, below;
  int down[6], up[6], factor, length, is_separable;
  double cubics[4 * BLUR_MAX_TAPS];
} blur_chain;
/* A texture along one axis: where its texel 0 lies on its level's grid, its length, and the first and
 * last texel that the region depends on. */
typedef struct { int origin, length, first_needed, last_needed; } blur_extent;

static const blur_step blur_steps[] = {0};
static const blur_chain blur_chains[] = {0};

/* The kernel as a step. Two neighbours share a bilinear tap. */
static inline void blur_kernel(const blur_chain *chain, double sigma, blur_step *kernel) {
  double t = (fmin(fmax(sigma, chain->from), chain->below) - chain->from) / (chain->below - chain->from);
  /* Under the first chain, the blur fades out. */
  double fade = pow(fmin(1, sigma / chain->from), 2);
  double radius = (chain->length - 1) / 2.0, total = 0, weights[BLUR_MAX_TAPS + 1] = {0};
  int side = (chain->length + 1) / 2;
  for (int n = 0; n < side; n++) {
    const double *c = chain->cubics + 4 * n;
    /* Each side has half of a middle weight. */
    weights[n] = fmax(0, c[0] + t * (c[1] + t * (c[2] + t * c[3]))) * (n == radius ? 0.5 : fade);
    total += 2 * weights[n];
  }
  kernel->step = chain->factor;
  kernel->reads = BLUR_READS_BILINEAR;
  kernel->count = 2 * ((side + 1) / 2) - (chain->length % 4 == 1 ? 1 : 0);
  for (int n = 0; n < side; n += 2) {
    double *left = kernel->taps + n, *right = kernel->taps + 2 * (kernel->count - 1) - n;
    double inner = weights[n + 1], weight = weights[n] + inner;
    right[0] = radius - n - (inner > 0 ? inner / weight : 0);
    right[1] = (left == right ? 2 : 1) * weight / total;
    left[0] = -right[0];
    left[1] = right[1];
  }
}

/* Lists the steps for a sigma along each axis, and returns their count. They may point to `kernel`. */
static inline int blur_list_steps(double sigma, unsigned flags, blur_step *kernel,
                                  const blur_step **across, const blur_step **down) {
  static const blur_step centre = {1, 1, {0, 1}, BLUR_READS_BILINEAR}, copy = {1, 1, {0, 1}, BLUR_READS_COPY};
  const blur_chain *chain = blur_chains, *end = blur_chains + sizeof blur_chains / sizeof *blur_chains - 1;
  int n = 0;
  if (sigma > 0) {
    while (chain < end && sigma >= chain->below) chain++;
    blur_kernel(chain, sigma, kernel);
    for (const int *index = chain->down; *index >= 0; index++, n++) across[n] = down[n] = &blur_steps[*index];
    across[n] = down[n] = kernel;
    if (chain->is_separable) {
      down[n] = across[n + 1] = &centre;
      down[++n] = kernel;
    }
    n++;
    for (const int *index = chain->up; *index >= 0; index++, n++) across[n] = down[n] = &blur_steps[*index];
  }
  for (; n < (flags & BLUR_SEPARATE_TARGET ? 1 : 2); n++) across[n] = down[n] = &copy;
  return n;
}

/* How many source texels a step's reads lie from their centre, to either side. */
static inline double blur_reach(const blur_step *s) {
  return s->reads == BLUR_READS_CUBIC ? 1 : -s->taps[0];
}

/* Sizes the image and then each pass's texture along one axis, so that the border is exact. */
static inline void blur_size_axis(blur_extent *textures, const blur_step **steps, int count, int pixels) {
  const double epsilon = 1e-6;
  double first[BLUR_MAX_PASSES + 1], last[BLUR_MAX_PASSES + 1], low = 0, high = pixels - 1;
  int scale = 1, ends_on_edge = 1;
  for (int n = 1; n < count; n++) {
    const blur_step *s = steps[n - 1];
    /* Beyond these, a clamped level is flat, and a mirrored one that ends on the edge repeats. */
    low = fmin(0, floor((low + 0.5 - blur_reach(s)) / s->step - 0.5 + epsilon));
    high = ceil((high + 0.5 + blur_reach(s)) / s->step - 0.5 - epsilon);
    scale = (int)(scale * s->step + 0.5);
    ends_on_edge = ends_on_edge && pixels % scale == 0;
    first[n] = BLUR_CLAMPS ? low : 0;
    last[n] = BLUR_CLAMPS ? high : ends_on_edge ? pixels / scale - 1 : -1;
  }
  first[0] = first[count] = 0;
  last[0] = last[count] = pixels - 1;
  for (int n = count - 1; n > 0; n--) {
    const blur_step *s = steps[n];
    low = floor((first[n + 1] + 0.5) * s->step - 0.5 - blur_reach(s) + epsilon);
    high = ceil((last[n + 1] + 0.5) * s->step - 0.5 + blur_reach(s) - epsilon);
    first[n] = fmax(first[n], fmin(0, low));
    /* -1 marks a mirrored level that does not end on the edge, and so holds all that is read. */
    if (last[n] < 0 || (BLUR_CLAMPS && high < last[n])) last[n] = high;
  }
  for (int n = 0; n <= count; n++) {
    textures[n].origin = (int)first[n];
    textures[n].length = (int)(last[n] - first[n] + 1);
  }
}

/* From the texels that are needed of a step's target, finds those that it reads of its source. */
static inline void blur_trace_back(const blur_step *s, blur_extent *source, const blur_extent *target) {
  /* A GPU may misplace a read by the slack. One on a texel's centre touches a neighbour too, and a NaN
   * there survives a weight of 0. */
  const double slack = 1.0 / 64;
  double reach = s->reads == BLUR_READS_COPY ? 0 : blur_reach(s) + slack;
  double low = floor((target->first_needed + target->origin + 0.5) * s->step - 0.5 - source->origin - reach);
  double high = ceil((target->last_needed + target->origin + 0.5) * s->step - 0.5 - source->origin + reach);
  double first = BLUR_CLAMPS ? low : fmin(low, 2.0 * source->length - 1 - high);
  double last = BLUR_CLAMPS ? high : fmax(high, -1 - low);
  source->first_needed = (int)fmin(fmax(first, 0), source->length - 1);
  source->last_needed = (int)fmin(fmax(last, 0), source->length - 1);
}

/* Fills in a pass's uniforms for one axis, which is 0 across and 1 down. */
static inline void blur_set_axis(float *uniforms, int axis, const blur_step *s, const blur_extent *source,
                                 const blur_extent *target) {
  double shift = target->origin * s->step - source->origin;
  uniforms[axis] = (float)(s->step / source->length);
  uniforms[2 + axis] = (float)s->count;
  for (int k = 0; k < s->count; k++) {
    uniforms[4 + 4 * k + 2 * axis] = (float)((s->taps[2 * k] + shift) / source->length);
    uniforms[5 + 4 * k + 2 * axis] = (float)s->taps[2 * k + 1];
  }
  uniforms[4 * BLUR_MAX_TAPS + axis] = (float)(1.0 / source->length);
}

static inline blur_rect blur_needed_rect(const blur_extent *across, const blur_extent *down) {
  blur_rect rect;
  rect.x = across->first_needed;
  rect.y = down->first_needed;
  rect.width = across->last_needed - rect.x + 1;
  rect.height = down->last_needed - rect.y + 1;
  return rect;
}

/* Plans a blur of `sigma` pixels, from 0 to 256, of `region`, or of the whole image if that is NULL.
 * Returns the count of passes, or 0 for bad arguments, such as a region that is empty or not wholly
 * inside the image. */
static inline int blur_make_region_plan(blur_region_plan *result, int width, int height, double sigma,
                                        const blur_rect *region, unsigned flags) {
  const blur_rect whole = {0, 0, width, height}, wanted = region ? *region : whole;
  const blur_step *steps_across[BLUR_MAX_PASSES], *steps_down[BLUR_MAX_PASSES];
  blur_extent across[BLUR_MAX_PASSES + 1], down[BLUR_MAX_PASSES + 1];
  blur_step kernel;
  int count;
  memset(result, 0, sizeof *result);
  if (width < 1 || height < 1 || !(sigma >= 0)) return 0;
  if (wanted.x < 0 || wanted.width < 1 || wanted.width > width - wanted.x) return 0;
  if (wanted.y < 0 || wanted.height < 1 || wanted.height > height - wanted.y) return 0;

  count = blur_list_steps(sigma, flags, &kernel, steps_across, steps_down);
  blur_size_axis(across, steps_across, count, width);
  blur_size_axis(down, steps_down, count, height);
  across[count].first_needed = wanted.x;
  across[count].last_needed = wanted.x + wanted.width - 1;
  down[count].first_needed = wanted.y;
  down[count].last_needed = wanted.y + wanted.height - 1;
  for (int n = count - 1; n >= 0; n--) {
    blur_pass *pass = &result->plan.passes[n];
    unsigned is_float32 = flags & (n == count - 1 ? BLUR_FLOAT32_TARGET : BLUR_FLOAT32_LEVELS);
    pass->width = across[n + 1].length;
    pass->height = down[n + 1].length;
    blur_set_axis(pass->uniforms, 0, steps_across[n], &across[n], &across[n + 1]);
    blur_set_axis(pass->uniforms, 1, steps_down[n], &down[n], &down[n + 1]);
    pass->uniforms[4 * BLUR_MAX_TAPS + 2] = (float)steps_across[n]->reads;
    pass->uniforms[4 * BLUR_MAX_TAPS + 3] = is_float32 || sigma == 0 ? 0.0f : 1.0f;
    result->scissors[n] = blur_needed_rect(&across[n + 1], &down[n + 1]);
    blur_trace_back(steps_across[n], &across[n], &across[n + 1]);
    blur_trace_back(steps_down[n], &down[n], &down[n + 1]);
  }
  result->padded = blur_needed_rect(&across[0], &down[0]);
  result->plan.count = count;
  return count;
}

/* Plans a blur of `sigma` pixels, from 0 to 256. Returns the count of passes, or 0 for bad arguments. */
static inline int blur_make_plan(blur_plan *plan, int width, int height, double sigma) {
  blur_region_plan whole;
  blur_make_region_plan(&whole, width, height, sigma, NULL, 0);
  *plan = whole.plan;
  return plan->count;
}

#endif
