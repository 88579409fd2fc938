pub struct Launch { pub recipe: crate::grammar::recipe::Recipe, pub scene: crate::view::scene::Scene, pub size:[u32;2], pub is_framed: bool, pub ghost: bool, pub browse: bool, pub adapter: crate::render::gpu::AdapterChoice }
pub fn run(_: Launch) -> crate::Result<()> { Ok(()) }
