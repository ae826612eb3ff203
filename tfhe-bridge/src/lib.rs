//! Moves keys and integers between tfhe-rs and the files of Toroid, so that Toroid's processor can
//! compute for an unchanged tfhe-rs client. It never needs a secret key.
//!
//! [`Keys::import`] takes the client's `CompressedServerKey`, which must have the default
//! parameters. [`Keys::pack`] writes its integers as the input of `toroid run`, and
//! [`Keys::unpack`] reads that command's output.
//!
//! Zama asks for a patent licence for commercial use of tfhe-rs.

mod blocks;
#[doc(hidden)] // It is shared with the tool that tests Toroid, and may change.
pub mod file;
mod keys;
mod set;

pub use blocks::Blocks;
pub use keys::Keys;

/// An error is a message that names its cause.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
