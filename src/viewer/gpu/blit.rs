//! Draws the globe's picture into the window, on a device that cannot copy it there.

use glam::UVec2;

use super::device::Gpu;

pub struct Blit {
    device: wgpu::Device,
    pipeline: wgpu::RenderPipeline,
}

impl Blit {
    /// For a target of this sRGB format.
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let device = gpu.device.clone();
        let module = &device.create_shader_module(wgpu::include_wgsl!("../../../assets/blit.wgsl"));
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("blit"),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(format.into())],
            }),
            multiview_mask: None,
            cache: None,
        });
        Self { device, pipeline }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, picture: &wgpu::Texture, corner_px: UVec2) {
        let view = picture.create_view(&Default::default());
        let resource = wgpu::BindingResource::TextureView(&view);
        let group = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource }],
        });
        let [x, y, width, height] =
            [corner_px.x, corner_px.y, picture.width(), picture.height()].map(|px| px as f32);
        pass.set_viewport(x, y, width, height, 0.0, 1.0);
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.draw(0..3, 0..1);
    }
}
