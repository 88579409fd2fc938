//! Reads the PNG files that are built into the program.

/// Returns the RGBA rows, and the size. Tests decode every such file, so none can fail here.
pub fn decode(file: &[u8]) -> (Vec<u8>, [u32; 2]) {
    let decode = || {
        let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
        decoder.set_transformations(png::Transformations::ALPHA);
        let mut reader = decoder.read_info().ok()?;
        let mut rgba = vec![0; reader.output_buffer_size()?];
        let frame = reader.next_frame(&mut rgba).ok()?;
        Some((rgba, [frame.width, frame.height]))
    };
    decode().expect("an embedded PNG file is valid")
}
