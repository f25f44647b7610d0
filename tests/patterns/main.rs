//! Quotations as patterns. That these compile with no warning is a part of each test.
#![deny(warnings, clippy::pedantic)]

mod angle;
mod antiquotations;
mod complete;
mod control;
mod fields;
mod languages;
mod macros;
mod positions;
mod scrutinees;
mod size;
mod warnings;
