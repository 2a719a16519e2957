/* Plans a Gaussian blur for any sigma and size, with one shader. C99 or C++; it allocates nothing.
 * Exported by blurbench; blur.md beside it says how to run a plan. */
#ifndef BLUR_PLANNER_H
#define BLUR_PLANNER_H

#include <math.h>
#include <string.h>

/* 1 if the border is clamped, and 0 if it is mirrored. Give the sampler the same address mode. */
#define BLUR_CLAMPS 0
#define BLUR_MAX_TAPS 24
#define BLUR_MAX_PASSES 10

/* One draw: a texture of this size, from the one before it. */
typedef struct { int width, height; float uniforms[4 + 4 * BLUR_MAX_TAPS]; } blur_pass;
typedef struct { int count; blur_pass passes[BLUR_MAX_PASSES]; } blur_plan;

/* Image pixels per texel of a result over its source's, and each tap's offset and weight. */
typedef struct { double step; int count; double taps[2 * BLUR_MAX_TAPS]; } blur_step;
/* Serves sigma in [from, below). Its steps end at -1, and each weight of its kernel is a cubic. */
typedef struct { double from, below; int down[5], up[4], radius; double cubics[4 * 20]; } blur_chain;

static const blur_step blur_steps[] = {0};
static const blur_chain blur_chains[] = {0};

/* The kernel as a step. Two neighbours of one sign share a bilinear tap. */
static inline void blur_kernel(const blur_chain *chain, double sigma, blur_step *kernel) {
  double t = (fmax(sigma, chain->from) - chain->from) / (chain->below - chain->from);
  double fade = pow(fmin(1, sigma / chain->from), 2), weights[2 * 20 + 2] = {0};
  int radius = chain->radius;
  weights[radius] = 1;
  for (int n = 1; n <= radius; n++) {
    const double *c = chain->cubics + 4 * (n - 1);
    weights[radius - n] = weights[radius + n] = fade * (c[0] + t * (c[1] + t * (c[2] + t * c[3])));
    weights[radius] -= 2 * weights[radius + n];
  }
  kernel->step = 1;
  kernel->count = 0;
  for (int n = 0; n <= 2 * radius; n++, kernel->count++) {
    double second = weights[n] * weights[n + 1] > 0 ? weights[n + 1] : 0, weight = weights[n] + second;
    kernel->taps[2 * kernel->count] = n - radius + (second != 0 ? second / weight : 0);
    kernel->taps[2 * kernel->count + 1] = weight;
    n += second != 0;
  }
}

/* Sizes each pass along one axis so that the border is exact, and fills in that axis's uniforms. */
static inline void blur_axis(blur_plan *plan, const blur_step **steps, int axis, int pixels) {
  const double epsilon = 1e-6;
  double first[BLUR_MAX_PASSES], last[BLUR_MAX_PASSES], low = 0, high = pixels - 1;
  int scale = 1, ends_on_edge = 1, end = plan->count - 1;
  for (int n = 0; n <= end; n++) {
    const blur_step *s = steps[n];
    scale = (int)(scale * s->step + 0.5);
    low = fmin(0, floor((low + 0.5 - s->taps[2 * s->count - 2]) / s->step - 0.5 + epsilon));
    high = ceil((high + 0.5 - s->taps[0]) / s->step - 0.5 - epsilon);
    ends_on_edge = ends_on_edge && pixels % scale == 0;
    first[n] = BLUR_CLAMPS ? low : 0;
    last[n] = BLUR_CLAMPS ? high : ends_on_edge ? pixels / scale - 1 : HUGE_VAL;
  }
  first[end] = 0;
  last[end] = pixels - 1;
  for (int n = end; n >= 0; n--) {
    const blur_step *s = steps[n];
    blur_pass *pass = &plan->passes[n];
    double start = 0, length = pixels;
    if (n > 0) {
      low = floor((first[n] + 0.5) * s->step - 0.5 + s->taps[0] + epsilon);
      high = ceil((last[n] + 0.5) * s->step - 0.5 + s->taps[2 * s->count - 2] - epsilon);
      start = first[n - 1] = fmax(first[n - 1], fmin(0, low));
      if (BLUR_CLAMPS || last[n - 1] == HUGE_VAL) last[n - 1] = fmin(last[n - 1], high);
      length = last[n - 1] - start + 1;
    }
    *(axis ? &pass->height : &pass->width) = (int)(last[n] - first[n] + 1);
    pass->uniforms[axis] = (float)(s->step / length);
    pass->uniforms[2 + axis] = (float)s->count;
    for (int k = 0; k < s->count; k++) {
      pass->uniforms[4 + 4 * k + 2 * axis] = (float)((s->taps[2 * k] + first[n] * s->step - start) / length);
      pass->uniforms[5 + 4 * k + 2 * axis] = (float)s->taps[2 * k + 1];
    }
  }
}

/* Plans a blur of `sigma` pixels, from 0 to 256. Returns the count of passes, or 0 for bad arguments. */
static inline int blur_make_plan(blur_plan *plan, int width, int height, double sigma) {
  static const blur_step none = {1, 1, {0, 1}};
  const blur_chain *chain = blur_chains, *end = blur_chains + sizeof blur_chains / sizeof *blur_chains - 1;
  const blur_step *across[BLUR_MAX_PASSES], *down[BLUR_MAX_PASSES];
  blur_step kernel;
  int n = 0;
  memset(plan, 0, sizeof *plan);
  if (width < 1 || height < 1 || !(sigma >= 0)) return 0;
  while (chain < end && sigma >= chain->below) chain++;
  blur_kernel(chain, fmin(sigma, chain->below), &kernel);
  for (const int *index = chain->down; *index >= 0; index++, n++) across[n] = down[n] = &blur_steps[*index];
  across[n] = down[n + 1] = &kernel;
  down[n] = across[n + 1] = &none;
  n += 2;
  for (const int *index = chain->up; *index >= 0; index++, n++) across[n] = down[n] = &blur_steps[*index];
  plan->count = n;
  blur_axis(plan, across, 0, width);
  blur_axis(plan, down, 1, height);
  return n;
}

#endif
