// A whole host for WebGL 2. Rows count from the bottom, in the image and in every rectangle.

/** Draws blurs of one image into a canvas of its size. */
export class Host {
  #gl;
  #uniformBlur;
  #progressiveBlur;
  #programs;
  #framebuffer;
  #image;
  #mask;
  /** The texture of each pass but the last, with its size. */
  #levels = [];

  /** Each blur has its planner's `BORDER` and `plan`, and the text of `blur.es.glsl` as `shader`. */
  constructor(canvas, uniformBlur, progressiveBlur) {
    const gl = canvas.getContext("webgl2", { antialias: false, preserveDrawingBuffer: true });
    if (!gl) {
      throw new Error("This demo needs WebGL 2, which this browser lacks or has turned off.");
    }
    const extensions = ["EXT_color_buffer_float", "EXT_color_buffer_half_float"];
    if (!extensions.some((name) => gl.getExtension(name))) {
      throw new Error(
        "This demo draws into float16 textures, which this browser's WebGL 2 cannot.",
      );
    }
    this.#gl = gl;
    this.#uniformBlur = uniformBlur;
    this.#progressiveBlur = progressiveBlur;
    this.#programs = {
      blur: this.#link(uniformBlur.shader, "BLUR"),
      halve: this.#link(progressiveBlur.shader, "HALVE"),
      combine: this.#link(progressiveBlur.shader, "COMBINE"),
    };
    this.#framebuffer = gl.createFramebuffer();
    this.#image = this.#createTexture(gl.LINEAR);
    this.#mask = this.#createTexture(gl.NEAREST);
    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
    gl.enable(gl.SCISSOR_TEST);
  }

  /** The most pixels on a side of a texture. */
  get maxTextureSide() {
    return this.#gl.getParameter(this.#gl.MAX_TEXTURE_SIZE);
  }

  /** Sets the image, from a canvas of the same size as the one that is drawn. */
  setImage(source) {
    const gl = this.#gl;
    gl.bindTexture(gl.TEXTURE_2D, this.#image);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, source);
  }

  /** Sets each row's share of the progressive blur's σ, from a `Float32Array` that starts at the top. */
  setRamp(shares) {
    const gl = this.#gl;
    gl.bindTexture(gl.TEXTURE_2D, this.#mask);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, 1, shares.length, 0, gl.RED, gl.FLOAT, shares);
  }

  /** Blurs the whole image or a region of it, and gives the plan. */
  blur(sigma, region) {
    const { width, height } = this.#gl.canvas;
    const plan = this.#uniformBlur.plan({ width, height, sigma, region, separateTarget: true });
    let source = this.#image;
    plan.passes.forEach((pass, index) => {
      const target = index < plan.passes.length - 1 ? this.#levelFor(pass, index) : null;
      this.#draw(this.#programs.blur, pass, { source }, target);
      source = target;
    });
    return plan;
  }

  /** Blurs each row by its share of `sigma`, and gives the plan. */
  blurProgressively(sigma) {
    const { width, height } = this.#gl.canvas;
    const plan = this.#progressiveBlur.plan({ width, height, sigma });
    const targets = [];
    plan.passes.forEach((pass, index) => {
      const textures = { mask: this.#mask };
      pass.sources.forEach((from, level) => {
        textures[level === 0 ? "source" : `level${level}`] = targets[from] ?? this.#image;
      });
      targets.push(index < plan.passes.length - 1 ? this.#levelFor(pass, index) : null);
      this.#draw(this.#programs[pass.entryPoint], pass, textures, targets[index]);
    });
    return plan;
  }

  /** Draws a pass into a texture, or into the canvas if `target` is null. */
  #draw(program, { width, height, uniforms, scissor }, textures, target) {
    const gl = this.#gl;
    gl.useProgram(program);
    gl.uniform4fv(gl.getUniformLocation(program, "uniforms"), uniforms);
    Object.entries(textures).forEach(([name, texture], unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.uniform1i(gl.getUniformLocation(program, name), unit);
    });
    gl.bindFramebuffer(gl.FRAMEBUFFER, target ? this.#framebuffer : null);
    if (target) {
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, target, 0);
    }
    gl.viewport(0, 0, width, height);
    gl.scissor(scissor.x, scissor.y, scissor.width, scissor.height);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }

  /** The float16 texture for a pass, which is made again only when its size changes. */
  #levelFor({ width, height }, index) {
    const gl = this.#gl;
    const level = this.#levels[index];
    if (level?.width === width && level.height === height) return level.texture;
    if (level) gl.deleteTexture(level.texture);
    const texture = this.#createTexture(gl.LINEAR);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA16F, width, height);
    this.#levels[index] = { texture, width, height };
    return texture;
  }

  #createTexture(filter) {
    const gl = this.#gl;
    const wrap = this.#uniformBlur.BORDER === "clamp" ? gl.CLAMP_TO_EDGE : gl.MIRRORED_REPEAT;
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, wrap);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, wrap);
    return texture;
  }

  /** The program whose fragment stage a macro picks. A macro goes after the version line. */
  #link(text, fragmentMacro) {
    const gl = this.#gl;
    const program = gl.createProgram();
    const stages = [[gl.VERTEX_SHADER, "FULLSCREEN"], [gl.FRAGMENT_SHADER, fragmentMacro]];
    for (const [type, macro] of stages) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, text.replace("\n", `\n#define ${macro}\n`));
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      const logs = gl.getAttachedShaders(program).map((shader) => gl.getShaderInfoLog(shader));
      const log = [...logs, gl.getProgramInfoLog(program)].join(" ");
      throw new Error(`This browser cannot compile the blur's shader: ${log}`);
    }
    return program;
  }
}
