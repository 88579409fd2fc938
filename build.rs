//! Gives the Windows program its icon and its version, which Explorer shows.

fn main() {
    println!("cargo::rerun-if-changed=packaging/curvescope.png");
    #[cfg(feature = "app")]
    if std::env::var_os("CARGO_CFG_WINDOWS").is_some()
        && let Err(reason) = embed_resources()
    {
        // The window sets its own icon, so a missing resource compiler is no reason to stop the build.
        println!("cargo::warning=curvescope.exe will have no icon in Explorer: {reason}");
    }
}

#[cfg(feature = "app")]
fn embed_resources() -> std::io::Result<()> {
    let png = std::fs::read("packaging/curvescope.png")?;
    let path = format!(
        "{}/curvescope.ico",
        std::env::var("OUT_DIR").map_err(std::io::Error::other)?
    );
    std::fs::write(&path, ico_holding(&png))?;
    winresource::WindowsResource::new()
        .set_icon(&path)
        .compile()
}

/// An ICO file with one picture, which is a PNG file of 256 pixels a side.
#[cfg(feature = "app")]
fn ico_holding(png: &[u8]) -> Vec<u8> {
    /// Three 16-bit numbers: zero, the type for icons, and the number of pictures.
    const HEADER: [u8; 6] = [0, 0, 1, 0, 1, 0];
    /// Sides of 0, which mean 256, no palette, one plane and 32 bits a pixel.
    const FORMAT: [u8; 8] = [0, 0, 0, 0, 1, 0, 32, 0];
    /// The picture follows these two, its own length and this offset.
    const OFFSET: u32 = 22;
    let length = png.len() as u32;
    [
        &HEADER[..],
        &FORMAT,
        &length.to_le_bytes(),
        &OFFSET.to_le_bytes(),
        png,
    ]
    .concat()
}
