// Colours are in linear light, and lengths in kilometres.

const AIR_AND_WATER = `
  uniform vec3 sun;
  uniform float airWidth;
  uniform vec4 country; // the corner and the size of the widest sheet
  uniform bool endsInHaze; // or else in the open sea
  const vec3 ZENITH = vec3(0.13, 0.30, 0.68), HORIZON = vec3(0.54, 0.72, 0.88);
  const vec3 SUNLIGHT = vec3(1.95, 1.72, 1.36), SKYLIGHT = vec3(0.34, 0.45, 0.68);
  const vec3 SHALLOWS = vec3(0.05, 0.2, 0.21), DEEPS = vec3(0.008, 0.055, 0.125);
  const float HAZE_PER_WIDTH = 0.075, HAZE_HEIGHT_IN_WIDTHS = 0.3, RIM_IN_WIDTHS = 0.25, HEAD_ON_REFLECTION = 0.02;

  vec3 sky(vec3 ray) {
    float glow = pow(max(dot(ray, sun), 0.0), 24.0);
    return mix(ZENITH, HORIZON, exp(-5.0 * max(ray.y, 0.0))) + 0.2 * glow * SUNLIGHT;
  }

  vec3 water(vec3 ray, float depth, float sunlit) {
    vec3 body = mix(SHALLOWS, DEEPS, smoothstep(0.0, 0.7, depth)) * (SKYLIGHT + SUNLIGHT * sun.y * sunlit);
    float mirror = mix(HEAD_ON_REFLECTION, 0.6, pow(1.0 - abs(ray.y), 6.0));
    return mix(body, sky(vec3(ray.x, abs(ray.y), ray.z)), mirror);
  }

  // How far a place lies inside the country's rim, in widths of the country.
  float insideRim(vec3 place) {
    vec2 inset = min(place.xz - country.xy, country.xy + country.zw - place.xz);
    return min(inset.x, inset.y) / country.z;
  }

  vec3 throughAir(vec3 colour, vec3 ray, float distance) {
    float thinning = 1.0 / (1.0 + cameraPosition.y / (HAZE_HEIGHT_IN_WIDTHS * airWidth));
    float clear = endsInHaze ? smoothstep(0.0, RIM_IN_WIDTHS, insideRim(cameraPosition + distance * ray)) : 1.0;
    return mix(sky(ray), colour, clear * exp(-HAZE_PER_WIDTH * thinning * distance / airWidth));
  }

  vec4 onScreen(vec3 colour) {
    return vec4(pow(colour / pow(1.0 + pow(colour, vec3(4.0)), vec3(0.25)), vec3(1.0 / 2.2)), 1.0);
  }
`;

// The sky and the open sea have no shape: each pixel's ray says which of them it meets.
export const BACKDROP = {
  vertexShader: `
    varying vec3 towards;
    void main() {
      vec2 spread = position.xy / vec2(projectionMatrix[0][0], projectionMatrix[1][1]);
      towards = vec3(spread, -1.0) * mat3(viewMatrix);
      gl_Position = vec4(position.xy, 1.0, 1.0);
    }`,
  fragmentShader: `${AIR_AND_WATER}
    varying vec3 towards;
    void main() {
      vec3 ray = normalize(towards);
      gl_FragColor = onScreen(ray.y >= 0.0 ? sky(ray) : throughAir(water(ray, 1.0, 1.0), ray, abs(cameraPosition.y) / -ray.y));
    }`,
};

export const GROUND = {
  vertexShader: `
    varying vec3 place;
    void main() {
      place = position;
      gl_Position = projectionMatrix * viewMatrix * vec4(position, 1.0);
    }`,
  fragmentShader: `${AIR_AND_WATER}
    uniform sampler2D colours, relief;
    varying vec3 place;
    uniform vec4 sheet; // its corner and size
    const float SHELF_IN_WIDTHS = 0.04; // shallows fade into the open sea over this distance

    const float GRAINS_ACROSS = 800.0, GRAIN_LEAN = 0.4, GRAIN_TINT = 0.22;

    vec3 hash(uvec3 cell) {
      uvec3 bits = (cell.x * 73856093u ^ cell.y * 19349663u ^ cell.z * 83492791u) * uvec3(2654435761u, 2246822519u, 3266489917u);
      return vec3((bits ^ bits >> 15) * 668265263u >> 8) / 8388608.0 - 1.0;
    }

    vec3 level(uvec3 cell, vec3 blend) {
      uvec3 east = uvec3(1, 0, 0), south = uvec3(0, 0, 1);
      return mix(mix(hash(cell), hash(cell + east), blend.x), mix(hash(cell + south), hash(cell + south + east), blend.x), blend.z);
    }

    // Smooth noise from -1 to 1, for detail finer than the grid's. It fades before it would shimmer.
    vec3 grain(vec3 at) {
      float strength = 1.0 - smoothstep(0.5, 1.5, length(fwidth(at)));
      if (strength == 0.0) return vec3(0.0);
      vec3 blend = smoothstep(0.0, 1.0, fract(at));
      return strength * mix(level(uvec3(at), blend), level(uvec3(at) + uvec3(0, 1, 0), blend), blend.y);
    }

    void main() {
      vec2 share = (place.xz - sheet.xy) / sheet.zw, points = vec2(textureSize(relief, 0));
      vec4 here = texture2D(relief, (share * (points - 1.0) + 0.5) / points);
      vec3 ray = normalize(place - cameraPosition), tint = pow(texture2D(colours, share).rgb, vec3(2.2));
      vec3 spot = (1.0 + place / sheet.z) * GRAINS_ACROSS;
      vec3 detail = grain(spot) + 0.7 * grain(2.7 * spot);
      tint *= 1.0 + GRAIN_TINT * detail.y;
      vec2 lean = 2.0 * here.xy - 1.0;
      vec3 normal = vec3(lean.x, sqrt(max(1.0 - dot(lean, lean), 0.0)), lean.y);
      normal = normalize(normal + GRAIN_LEAN * length(lean) * detail);
      float depth = 2.0 * here.w - 1.0;
      float wet = clamp(0.5 + depth / (fwidth(depth) + 1e-4), 0.0, 1.0);

      vec3 light = SKYLIGHT * (0.45 + 0.55 * normal.y) + SUNLIGHT * max(dot(normal, sun), 0.0) * here.z;
      float offshore = 1.0 - smoothstep(0.0, SHELF_IN_WIDTHS, insideRim(place));
      vec3 colour = mix(tint * light, water(ray, mix(depth, 1.0, offshore), mix(here.z, 1.0, offshore)), wet);
      gl_FragColor = onScreen(throughAir(colour, ray, distance(place, cameraPosition)));
    }`,
};
