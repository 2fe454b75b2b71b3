//! How generated code names fields, variants and the `ogo` crate.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The `u64` literal by which a field or variant is known. It equals `name_hash` in `ogo-runtime`.
pub fn name_hash(name: &str) -> Literal {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    Literal::u64_suffixed(name.bytes().fold(0xcbf2_9ce4_8422_2325, step))
}

/// The path of the `ogo` crate from the crate being built.
pub fn facade() -> TokenStream {
    quote!(::ogo)
}
