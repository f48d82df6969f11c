#include <clipping_planes_pars_vertex>

uniform float curlFrequency; // radians a metre
uniform float curlAmplitude; // metres
uniform vec3 curlPhase;

varying vec3 vPosition;
varying vec3 vWarped;
varying vec3 vNormal;
varying vec3 vTint;

// The curl of the potential `axis * sin(wave . p)`.
vec3 curlOfWave(vec3 p, vec3 wave, vec3 axis) {
  return normalize(cross(wave, axis)) * cos(dot(wave, p) + 7.0 * axis.x) / length(wave);
}

// The waves' lengths share no period, so the sum does not repeat.
vec3 curlNoise(vec3 p) {
  return curlOfWave(p, vec3(0.83, 0.31, 0.22), vec3(0.1, 0.9, 0.3))
    + curlOfWave(p, vec3(-0.42, 1.07, -0.35), vec3(0.8, 0.2, 0.4))
    + curlOfWave(p, vec3(1.31, -1.19, 0.87), vec3(0.6, 0.7, -0.2))
    + curlOfWave(p, vec3(-2.23, -1.41, 1.13), vec3(-0.5, 0.8, 0.5))
    + curlOfWave(p, vec3(0.97, 3.71, 1.93), vec3(0.9, -0.1, 0.6))
    + curlOfWave(p, vec3(5.29, -1.73, -2.61), vec3(0.3, 0.9, -0.7));
}

void main() {
  vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);

  vPosition = (modelMatrix * vec4(position, 1.0)).xyz;
  vWarped = vPosition + curlAmplitude * curlNoise(vPosition * curlFrequency + curlPhase);
  vNormal = mat3(modelMatrix) * normal;
#if defined(USE_COLOR) || defined(USE_COLOR_ALPHA)
  vTint = color.rgb;
#else
  vTint = vec3(0.36, 0.31, 0.26);
#endif
  gl_Position = projectionMatrix * mvPosition;

#include <clipping_planes_vertex>
}
