/* Plans a Gaussian blur whose sigma varies by pixel, for any size. C99 or C++; it allocates nothing.
 * Exported by blurbench; blur.md beside it says how to run a plan. */
#ifndef PROGRESSIVE_PLANNER_H
#define PROGRESSIVE_PLANNER_H

#include <math.h>
#include <string.h>

/* 1 if the border is clamped, and 0 if it is mirrored. Give the sampler the same address mode. */
#define PROGRESSIVE_CLAMPS 0
/* The most levels that a plan has besides the image. `combine` has a texture for each. */
#define PROGRESSIVE_MAX_LEVELS 0
#define PROGRESSIVE_UNIFORM_FLOATS (4 * (PROGRESSIVE_MAX_LEVELS + 2))
/* Stands for the image in a pass's sources. */
#define PROGRESSIVE_IMAGE (-1)

/* A pass's entry point. */
enum { PROGRESSIVE_HALVE, PROGRESSIVE_COMBINE };

typedef struct { int x, y, width, height; } progressive_rect;

/* What to plan. Set it all to 0 first, which gives every field after `sigma` its default. */
typedef struct {
  int width, height;
  /* The largest sigma of any pixel, from 0 to 256. */
  double sigma;
  /* A pixel's sigma is its mask's red times this. The default is `sigma`. */
  double mask_scale;
  /* The pixels to blur. The default is the whole image. */
  progressive_rect region;
  /* Each turns off the rounding to float16: of the levels, and of the result. */
  int float32_levels, float32_target;
} progressive_request;

/* One draw, of the `scissor` of a texture of this size. Its sources are the passes whose textures it
 * reads: the first as `source`, and for PROGRESSIVE_COMBINE the others as `level1` and on. */
typedef struct {
  int entry_point, width, height;
  progressive_rect scissor;
  int sources[PROGRESSIVE_MAX_LEVELS + 1];
  float uniforms[PROGRESSIVE_UNIFORM_FLOATS];
} progressive_pass;

/* The passes in order, and the part of the image that they read. */
typedef struct {
  int count;
  progressive_rect padded;
  progressive_pass passes[PROGRESSIVE_MAX_LEVELS + 1];
} progressive_plan;

/* For each count of levels from 0, the largest sigma that it serves. */
static const double progressive_reaches[] = {0};

/* A run of texels along one axis. */
typedef struct { int first, last; } progressive_run;
/* A level along one axis: the texels that it holds, and those that the region depends on. */
typedef struct { progressive_run held, needed; } progressive_axis;

static inline int progressive_min(int a, int b) { return a < b ? a : b; }
static inline int progressive_max(int a, int b) { return a > b ? a : b; }
static inline int progressive_length(progressive_run run) { return run.last - run.first + 1; }

/* The texels of a level that `combine` reads for some pixels, and `halve` for any `next` texels. */
static inline progressive_run progressive_read(progressive_run pixels, int level, const progressive_run *next) {
  progressive_run read;
  read.first = (int)floor((pixels.first + 0.5) / (1 << level) - 0.5) - 2;
  read.last = (int)floor((pixels.last + 0.5) / (1 << level) - 0.5) + (level == 0 ? 2 : 3);
  if (next) {
    read.first = progressive_min(read.first, 2 * next->first - 3);
    read.last = progressive_max(read.last, 2 * next->last + 4);
  }
  return read;
}

/* The texels that the sampler gives for a run, which may reach outside those that are held. */
static inline progressive_run progressive_addressed(progressive_run run, progressive_run held) {
  progressive_run reached = run;
  if (!PROGRESSIVE_CLAMPS) {
    reached.first = progressive_min(run.first, 2 * held.last + 1 - run.last);
    reached.last = progressive_max(run.last, -1 - run.first);
  }
  reached.first = progressive_min(progressive_max(reached.first, held.first), held.last);
  reached.last = progressive_min(progressive_max(reached.last, held.first), held.last);
  return reached;
}

/* Sizes the image and each level along one axis, so that the border is exact. */
static inline void progressive_size_levels(progressive_axis *levels, int level_count, int pixels, int start, int count) {
  const progressive_run whole = {0, pixels - 1}, wanted = {start, start + count - 1};
  /* Beyond these, a clamped level is flat. */
  levels[0].held = whole;
  for (int level = 1; level <= level_count; level++) {
    levels[level].held.first = (int)floor((levels[level - 1].held.first - 4) / 2.0);
    levels[level].held.last = (int)ceil((levels[level - 1].held.last + 3) / 2.0);
  }
  for (int level = level_count; level >= 0; level--) {
    const progressive_axis *next = level < level_count ? &levels[level + 1] : NULL;
    const progressive_run read = progressive_read(whole, level, next ? &next->held : NULL);
    progressive_run *held = &levels[level].held;
    if (PROGRESSIVE_CLAMPS) {
      *held = progressive_addressed(read, *held);
    } else {
      /* The sampler continues a mirrored level that ends on the image's edge. */
      held->first = 0;
      held->last = pixels % (1 << level) == 0 ? (pixels >> level) - 1 : read.last;
    }
    levels[level].needed = progressive_addressed(progressive_read(wanted, level, next ? &next->needed : NULL), *held);
  }
}

static inline progressive_rect progressive_needed(progressive_axis across, progressive_axis down) {
  progressive_rect rect;
  rect.x = across.needed.first - across.held.first;
  rect.y = down.needed.first - down.held.first;
  rect.width = progressive_length(across.needed);
  rect.height = progressive_length(down.needed);
  return rect;
}

/* A texture's texel size, and where a corner at texel `x` and `y` of its grid lies in it. */
static inline void progressive_set_grid(float *grid, progressive_run across, progressive_run down, int x, int y) {
  const double width = progressive_length(across), height = progressive_length(down);
  grid[0] = (float)(1 / width);
  grid[1] = (float)(1 / height);
  grid[2] = (float)((x - across.first) / width);
  grid[3] = (float)((y - down.first) / height);
}

/* Returns the count of passes, or 0 for a bad size, sigma or scale, or a region outside the image. */
static inline int progressive_make_plan(progressive_plan *plan, const progressive_request *request) {
  const int width = request->width, height = request->height;
  const double sigma = fmin(request->sigma, 256);
  progressive_rect region = request->region;
  progressive_axis across[PROGRESSIVE_MAX_LEVELS + 1], down[PROGRESSIVE_MAX_LEVELS + 1];
  progressive_pass *pass = plan->passes;
  float *options;
  int level_count = 0;
  memset(plan, 0, sizeof *plan);
  if (width < 1 || height < 1 || !(request->sigma >= 0)) return 0;
  if (!(request->mask_scale >= 0 && request->mask_scale < HUGE_VAL)) return 0;
  if (region.x == 0 && region.y == 0 && region.width == 0 && region.height == 0) {
    region.width = width;
    region.height = height;
  }
  if (region.x < 0 || region.y < 0 || region.width < 1 || region.height < 1) return 0;
  if (region.width > width - region.x || region.height > height - region.y) return 0;

  while (sigma > progressive_reaches[level_count]) level_count++;
  progressive_size_levels(across, level_count, width, region.x, region.width);
  progressive_size_levels(down, level_count, height, region.y, region.height);
  for (int level = 1; level <= level_count; level++, pass++) {
    const progressive_run x = across[level].held, y = down[level].held;
    pass->entry_point = PROGRESSIVE_HALVE;
    pass->width = progressive_length(x);
    pass->height = progressive_length(y);
    pass->scissor = progressive_needed(across[level], down[level]);
    pass->sources[0] = level - 2;
    progressive_set_grid(pass->uniforms, across[level - 1].held, down[level - 1].held, 2 * x.first, 2 * y.first);
    pass->uniforms[PROGRESSIVE_UNIFORM_FLOATS - 1] = request->float32_levels ? 0.0f : 1.0f;
  }

  pass->entry_point = PROGRESSIVE_COMBINE;
  pass->width = width;
  pass->height = height;
  pass->scissor = region;
  for (int level = 0; level <= PROGRESSIVE_MAX_LEVELS; level++) {
    /* A level that is not made is never read, but its binding still needs a texture. */
    pass->sources[level] = level <= level_count ? level - 1 : PROGRESSIVE_IMAGE;
    if (level <= level_count) progressive_set_grid(pass->uniforms + 4 * level, across[level].held, down[level].held, 0, 0);
  }
  options = pass->uniforms + PROGRESSIVE_UNIFORM_FLOATS - 4;
  options[0] = (float)(request->mask_scale > 0 ? request->mask_scale : sigma);
  options[1] = (float)sigma;
  options[2] = (float)level_count;
  options[3] = request->float32_target ? 0.0f : 1.0f;
  plan->padded = progressive_needed(across[0], down[0]);
  plan->count = level_count + 1;
  return plan->count;
}

#endif
