// Every shader of the globe. Colours are sRGB and are blended as such, premultiplied, as in SVG.
//
// Positions arrive already projected: x and y are pixels from the middle of the picture times the
// depth, and z is the depth. So no shader ever handles a number as large as the Earth.

struct Pass {
    // Scale and offset from the picture to the block of it that is being drawn.
    clip_from_picture: vec4<f32>,
    // The ray through the block's corner, and its change a pixel, in a frame whose z is the axis
    // of the limb's cone. The first two w are the sine and cosine of the cone's half angle.
    ray_corner: vec4<f32>,
    ray_right: vec4<f32>,
    ray_down: vec4<f32>,
    // xy: the block's corner in the picture. z: a dash and its gap. w: the dash alone. Pixels.
    dashes: vec4<f32>,
    ground: vec4<f32>,
    // w: saturation.
    shadow: vec4<f32>,
    // w: the brightness of tile imagery.
    highlight: vec4<f32>,
    sea: vec4<f32>,
    haze: vec4<f32>,
    ink: vec4<f32>,
    casing: vec4<f32>,
    neutral: vec4<f32>,
    palette_low: vec4<u32>,
    palette_high: vec4<u32>,
    half_width_px: f32,
    casing_px: f32,
    line_opacity: f32,
    tint_opacity: f32,
    fade_px: vec2<f32>,
    haze_px: f32,
    // How far the satellite image has given way to the map.
    map_share: f32,
}

@group(0) @binding(0) var<uniform> pass_: Pass;
@group(1) @binding(0) var main_image: texture_2d<f32>;
@group(1) @binding(1) var main_sampler: sampler;
@group(2) @binding(0) var tile_image: texture_2d<f32>;
@group(2) @binding(1) var tile_sampler: sampler;

fn to_clip(position: vec3<f32>) -> vec4<f32> {
    let xy = position.xy * pass_.clip_from_picture.xy + position.z * pass_.clip_from_picture.zw;
    return vec4(xy, 0.5 * position.z, position.z);
}

// How far inside the outline of the globe a pixel is.
fn inside_limb_px(pixel: vec2<f32>) -> f32 {
    let ray = pass_.ray_corner.xyz + pixel.x * pass_.ray_right.xyz + pixel.y * pass_.ray_down.xyz;
    return pass_.ray_corner.w * ray.z - pass_.ray_right.w * length(ray.xy);
}

fn paint(colour: vec3<f32>, opacity: f32) -> vec4<f32> {
    return vec4(colour * opacity, opacity);
}

fn over(top: vec4<f32>, bottom: vec4<f32>) -> vec4<f32> {
    return top + bottom * (1.0 - top.a);
}

// The ground.

struct Ground {
    @builtin(position) pixel: vec4<f32>,
    @location(0) uvs: vec4<f32>,
    @location(1) light_and_cos_lat: vec2<f32>,
    @location(2) map_uv: vec2<f32>,
}

@vertex
fn ground_vertex(
    @location(0) position: vec3<f32>,
    @location(1) uvs: vec4<f32>,
    @location(2) light_and_map_uv: vec4<f32>,
) -> Ground {
    return Ground(to_clip(position), uvs, light_and_map_uv.xy, light_and_map_uv.zw);
}

fn lit(ground: Ground, colour: vec3<f32>) -> vec4<f32> {
    let inside_px = inside_limb_px(ground.pixel.xy);
    let nearness = saturate(1.0 - inside_px / pass_.haze_px);
    let haze = pass_.haze.a * nearness * nearness * nearness;
    // The mesh stops just short of the true outline, so the smoothing lies inside it.
    return paint(mix(colour * ground.light_and_cos_lat.x, pass_.haze.rgb, haze), saturate(inside_px + 0.1));
}

fn builtin_earth(ground: Ground) -> vec3<f32> {
    // Near a pole the image has far more columns than detail. Counting them would blur it.
    let texels = vec2<f32>(textureDimensions(main_image)) * vec2(ground.light_and_cos_lat.y, 1.0);
    let across = dpdx(ground.uvs.xy) * texels;
    let down = dpdy(ground.uvs.xy) * texels;
    let level = 0.5 * log2(max(max(dot(across, across), dot(down, down)), 1.0));
    let colour = textureSampleLevel(main_image, main_sampler, ground.uvs.xy, level).rgb;
    let muted = mix(vec3(dot(colour, vec3(0.3, 0.59, 0.11))), colour, pass_.shadow.w);
    // Only water is this blue: ice has nearly as much red.
    let wetness = saturate(30.0 * (colour.b - max(colour.g, 1.3 * colour.r)));
    return mix(mix(pass_.shadow.rgb, pass_.highlight.rgb, muted), pass_.sea.rgb, pass_.sea.a * wetness);
}

@fragment
fn plain_ground(ground: Ground) -> @location(0) vec4<f32> {
    return lit(ground, pass_.ground.rgb);
}

@fragment
fn earth_ground(ground: Ground) -> @location(0) vec4<f32> {
    return lit(ground, builtin_earth(ground));
}

@fragment
fn map_ground(ground: Ground) -> @location(0) vec4<f32> {
    return lit(ground, textureSample(main_image, main_sampler, ground.map_uv).rgb);
}

@fragment
fn blended_ground(ground: Ground) -> @location(0) vec4<f32> {
    let map = textureSample(tile_image, tile_sampler, ground.map_uv).rgb;
    return lit(ground, mix(builtin_earth(ground), map, pass_.map_share));
}

fn under_tile(ground: Ground, colour: vec3<f32>) -> vec4<f32> {
    let tile = textureSample(tile_image, tile_sampler, ground.uvs.zw);
    return lit(ground, tile.rgb * pass_.highlight.w + colour * (1.0 - tile.a));
}

@fragment
fn tiled_ground(ground: Ground) -> @location(0) vec4<f32> {
    return under_tile(ground, builtin_earth(ground));
}

@fragment
fn tiled_map_ground(ground: Ground) -> @location(0) vec4<f32> {
    return under_tile(ground, textureSample(main_image, main_sampler, ground.map_uv).rgb);
}

// The grid.

struct Grid {
    @builtin(position) pixel: vec4<f32>,
    @location(0) tile_xy: vec2<f32>,
    @location(1) @interpolate(flat) first_colour: u32,
}

@vertex
fn grid_vertex(
    @location(0) position: vec3<f32>,
    @location(1) tile_xy: vec2<f32>,
    @location(2) first_colour: u32,
) -> Grid {
    return Grid(to_clip(position), tile_xy, first_colour);
}

// x is about the nearest meridian, y about the nearest parallel.
struct Boundaries {
    // Positive just after the boundary, negative just before.
    offset_px: vec2<f32>,
    // 0 where the boundaries are too close together to draw.
    strength: vec2<f32>,
    // Whether it runs more up the picture than across.
    is_upright: vec2<bool>,
}

fn boundaries(tile_xy: vec2<f32>) -> Boundaries {
    let across = dpdx(tile_xy);
    let down = dpdy(tile_xy);
    let tile_px = inverseSqrt(across * across + down * down + 1e-36);
    return Boundaries(
        (tile_xy - round(tile_xy)) * tile_px,
        saturate((tile_px - pass_.fade_px.x) / (pass_.fade_px.y - pass_.fade_px.x)),
        abs(across) > abs(down),
    );
}

fn coverage(near: Boundaries, half_width_px: f32) -> vec2<f32> {
    return saturate(half_width_px + 0.5 - abs(near.offset_px)) * near.strength;
}

fn palette(index: u32) -> vec3<f32> {
    let four = select(pass_.palette_low, pass_.palette_high, (index & 4u) != 0u);
    let two = select(four.xy, four.zw, (index & 2u) != 0u);
    return unpack4x8unorm(select(two.x, two.y, (index & 1u) != 0u)).rgb;
}

fn palette_index(grid: Grid) -> u32 {
    let tile = vec2<i32>(floor(grid.tile_xy));
    return grid.first_colour + bitcast<u32>(tile.x + tile.y);
}

@fragment
fn tint(grid: Grid) -> @location(0) vec4<f32> {
    return paint(palette(palette_index(grid)), pass_.tint_opacity * saturate(inside_limb_px(grid.pixel.xy)));
}

// A tile draws the half of a boundary that lies inside it.
@fragment
fn palette_grid(grid: Grid) -> @location(0) vec4<f32> {
    let near = boundaries(grid.tile_xy);
    let lines = coverage(near, pass_.half_width_px);
    let casings = coverage(near, pass_.half_width_px + pass_.casing_px);

    let own = palette_index(grid);
    let offset_px = select(near.offset_px.y, near.offset_px.x, abs(near.offset_px.x) < abs(near.offset_px.y));
    let beyond = own + select(1u, 7u, offset_px >= 0.0);
    let smoothed = mix(palette(beyond), palette(own), saturate(0.5 + abs(offset_px)));
    let colour = mix(pass_.neutral.rgb, smoothed, min(near.strength.x, near.strength.y));

    let casing = paint(pass_.casing.rgb, pass_.casing.a * max(casings.x, casings.y) * pass_.line_opacity);
    let line = paint(colour, max(lines.x, lines.y) * pass_.line_opacity);
    return over(line, over(casing, paint(colour, pass_.tint_opacity))) * saturate(inside_limb_px(grid.pixel.xy));
}

@fragment
fn dashed_grid(grid: Grid) -> @location(0) vec4<f32> {
    let near = boundaries(grid.tile_xy);
    let pixel = grid.pixel.xy + pass_.dashes.xy;
    let along_px = select(pixel.xx, pixel.yy, near.is_upright);
    let from_dash_px = abs(fract(along_px / pass_.dashes.z) - 0.5) * pass_.dashes.z;
    let dash = saturate(0.5 * pass_.dashes.w + 0.5 - from_dash_px);
    let lines = coverage(near, pass_.half_width_px) * dash;
    let casings = coverage(near, pass_.half_width_px + pass_.casing_px) * dash;

    let casing = paint(pass_.casing.rgb, pass_.casing.a * max(casings.x, casings.y));
    let line = paint(pass_.ink.rgb, max(lines.x, lines.y));
    return over(line, casing) * pass_.line_opacity * saturate(inside_limb_px(grid.pixel.xy));
}

// Flat shapes and text.

struct Flat {
    @builtin(position) pixel: vec4<f32>,
    @location(0) detail: vec3<f32>,
    @location(1) colour: vec4<f32>,
}

@vertex
fn flat_vertex(
    @location(0) position: vec3<f32>,
    @location(1) detail: vec3<f32>,
    @location(2) colour: vec4<f32>,
) -> Flat {
    return Flat(to_clip(position), detail, paint(colour.rgb, colour.a));
}

@fragment
fn shape(shape_: Flat) -> @location(0) vec4<f32> {
    return shape_.colour * saturate(shape_.detail.y + 0.5 - abs(shape_.detail.x));
}

@fragment
fn text(glyph: Flat) -> @location(0) vec4<f32> {
    let covered = textureLoad(main_image, vec2<i32>(glyph.detail.xy), 0);
    return glyph.colour * mix(covered.r, covered.g, glyph.detail.z);
}
