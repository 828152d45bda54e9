//! Images on the device.

use glam::UVec2;

use super::device::Gpu;
use crate::imagery::Mipmaps;

/// sRGB values that the device leaves alone, so that blending matches SVG.
pub const COLOUR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub const SAMPLED: wgpu::TextureUsages =
    wgpu::TextureUsages::TEXTURE_BINDING.union(wgpu::TextureUsages::COPY_DST);

pub fn extent(size_px: UVec2) -> wgpu::Extent3d {
    wgpu::Extent3d { width: size_px.x, height: size_px.y, depth_or_array_layers: 1 }
}

pub fn create(
    gpu: &Gpu,
    size_px: UVec2,
    levels: u32,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
) -> wgpu::Texture {
    gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: extent(size_px),
        mip_level_count: levels,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    })
}

/// Fills one level of a texture with tightly packed rows.
pub fn write(gpu: &Gpu, texture: &wgpu::Texture, mip_level: u32, bytes: &[u8]) {
    let size = texture.size().mip_level_size(mip_level, wgpu::TextureDimension::D2);
    let layout = wgpu::TexelCopyBufferLayout {
        offset: 0,
        bytes_per_row: Some(bytes.len() as u32 / size.height),
        rows_per_image: None,
    };
    gpu.queue.write_texture(
        wgpu::TexelCopyTextureInfo { mip_level, ..texture.as_image_copy() },
        bytes,
        layout,
        size,
    );
}

/// Uploads every level that the device can hold.
pub fn upload_mipmaps(gpu: &Gpu, mipmaps: &Mipmaps) -> wgpu::Texture {
    let most_px = gpu.device.limits().max_texture_dimension_2d;
    let levels: Vec<_> = mipmaps
        .levels()
        .iter()
        .filter(|level| level.width().max(level.height()) <= most_px)
        .collect();
    let size_px = levels.first().map_or(UVec2::ONE, |level| level.dimensions().into());
    let texture = create(gpu, size_px, levels.len().max(1) as u32, COLOUR_FORMAT, SAMPLED);
    for (mip_level, level) in (0..).zip(levels) {
        write(gpu, &texture, mip_level, level);
    }
    texture
}

/// A trilinear sampler. The built-in Earth wraps from east to west; a tile does not.
pub fn sampler(gpu: &Gpu, address_mode_u: wgpu::AddressMode) -> wgpu::Sampler {
    gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u,
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        ..Default::default()
    })
}
