//! Declarations and expression quotations, through the public macros.
#![deny(warnings)]

mod declarations;
mod forms;
mod fragments;
mod languages;
mod limits;
mod long;
mod names;
mod parts;
mod polymorphic;
mod splices;
