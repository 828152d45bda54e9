// Puts a picture of sRGB values into the viewport of an sRGB target, pixel for pixel.

@group(0) @binding(0) var picture: texture_2d<f32>;

struct Corner {
    @builtin(position) clip: vec4<f32>,
    @location(0) uv: vec2<f32>,
}

// One triangle covers the viewport.
@vertex
fn corner(@builtin(vertex_index) index: u32) -> Corner {
    let uv = vec2(f32(index & 1u), f32(index >> 1u)) * 2.0;
    return Corner(vec4(uv * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0), uv);
}

// The target encodes what it is given, so this decodes.
@fragment
fn decoded(at: Corner) -> @location(0) vec4<f32> {
    let colour = textureLoad(picture, vec2<i32>(at.uv * vec2<f32>(textureDimensions(picture))), 0);
    let curved = pow((colour.rgb + 0.055) / 1.055, vec3(2.4));
    return vec4(select(curved, colour.rgb / 12.92, colour.rgb <= vec3(0.04045)), colour.a);
}
