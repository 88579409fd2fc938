pub mod atomic;
pub mod disk;
pub mod export;
mod mp4;
