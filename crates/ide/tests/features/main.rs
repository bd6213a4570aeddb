//! Tests of the editor features: snapshots in each language, and properties of the samples.

mod any_offset;
mod curv;
mod keli;
mod mangle;
mod pinafore;
mod probe;
mod random_renames;
mod shared;
mod styx;
