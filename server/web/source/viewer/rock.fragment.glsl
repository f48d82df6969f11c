#include <clipping_planes_pars_fragment>

uniform sampler2D beds; // red: parallel lines; green, blue: the slope of the relief; alpha: grain
uniform float tileSize; // metres
uniform float bump; // negative turns ridges into grooves
uniform vec3 darkColour;
uniform vec3 lightColour;
uniform float tinting; // how much of the mesh's own colour shows
uniform float gloss;
uniform vec3 haze;
uniform bool headlamp;

varying vec3 vPosition;
varying vec3 vWarped;
varying vec3 vNormal;
varying vec3 vTint;

const vec3 SUN = vec3(0.37, -0.46, 0.81);
const float LAMP_REACH = 6.5; // metres at which its light has halved
const float HAZE_DEPTH = 45.0; // metres

vec2 slopeOf(vec4 texel) {
  return 2.0 * texel.gb - 1.0;
}

// A second, finer copy of the relief keeps a wall crisp from close by.
vec4 sampleTile(vec2 place) {
  vec4 fine = texture2D(beds, 4.3 * place.yx) - 0.5;
  return texture2D(beds, place) + vec4(0.0, 0.6 * fine.bg, 0.4 * fine.a);
}

void main() {
#include <clipping_planes_fragment>

  // Triplanar projection. On both upright planes the lines lie level; on the third, only the grain shows.
  vec3 normal = normalize(vNormal);
  vec3 weights = pow(abs(normal), vec3(4.0));
  weights /= weights.x + weights.y + weights.z;
  vec3 p = vWarped / tileSize;
  vec4 alongX = sampleTile(p.yz), alongY = sampleTile(p.xz), alongZ = sampleTile(p.xy);

  float bed = dot(weights, vec3(alongX.r, alongY.r, 0.5 * (alongX.r + alongZ.a)));
  float grain = dot(weights, vec3(alongX.a, alongY.a, alongZ.a));
  vec3 albedo = mix(darkColour, lightColour, bed) * (0.75 + 0.5 * grain) * mix(vec3(1.0), 2.6 * vTint, tinting);

  vec2 x = slopeOf(alongX), y = slopeOf(alongY), z = slopeOf(alongZ);
  vec3 slope = weights.x * vec3(0.0, x) + weights.y * vec3(y.x, 0.0, y.y) + weights.z * vec3(z, 0.0);
  normal = normalize(normal - bump * (slope - normal * dot(slope, normal)));

  vec3 toEye = cameraPosition - vPosition;
  float range = length(toEye);
  vec3 view = toEye / range;

  // A lamp right at the eye would flatten all relief, so it is held a little above.
  vec3 toLight = headlamp ? normalize(toEye + vec3(0.0, 0.0, 0.6)) : SUN;
  float light = headlamp ? 2.0 / (1.0 + range * range / (LAMP_REACH * LAMP_REACH)) : 1.0;
  float ambient = headlamp ? 0.03 + 0.1 * light : 0.16 + 0.3 * max(dot(normal, view), 0.0);
  float highlight = gloss * pow(max(dot(normal, normalize(toLight + view)), 0.0), 60.0);
  vec3 colour = albedo * (ambient + light * max(dot(normal, toLight), 0.0)) + light * highlight;

  gl_FragColor = vec4(headlamp ? mix(haze, colour, exp(-range / HAZE_DEPTH)) : colour, 1.0);

#include <tonemapping_fragment>
#include <colorspace_fragment>
}
