//! Values, and the cells that hold them.

use crate::syntax::{Scalar, Type, scalar, ty};
use conctype::concrete;
use std::fmt;

const MAX_CELLS: usize = 4_000_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Integer(i64),
    Boolean(bool),
}

impl Value {
    pub fn ty(self) -> Type {
        let scalar: Scalar = match self {
            Self::Integer(_) => scalar!(integer),
            Self::Boolean(_) => scalar!(boolean),
        };
        ty!(#scalar)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(n) => n.fmt(f),
            Self::Boolean(b) => b.fmt(f),
        }
    }
}

/// Where a variable is kept: from `address` on, in as many cells as its type needs.
#[derive(Clone)]
pub struct Place {
    address: usize,
    pub ty: Type,
}

/// Types are trees, so they compare with `==` and print as they are declared.
pub fn require(wanted: &Type, found: &Type) -> Result<(), String> {
    if wanted == found { Ok(()) } else { Err(format!("expected `{wanted}`, found `{found}`")) }
}

impl Place {
    #[concrete]
    pub fn element(&self, index: i64) -> Result<Self, String> {
        match &self.ty {
            ty!(array[#low..#high] of #scalar) if (*low..=*high).contains(&index) => {
                Ok(Self { address: self.address + (index - low) as usize, ty: ty!(#scalar) })
            }
            ty!(array[#low..#high] of #_) => Err(format!("the index {index} is outside {low}..{high}")),
            ty!(#scalar) => Err(format!("expected an array, found `{scalar}`")),
        }
    }
}

/// A stack of cells. Each is empty until it is first assigned.
#[derive(Default)]
pub struct Memory(Vec<Option<Value>>);

#[concrete]
impl Memory {
    pub fn allocate(&mut self, ty: &Type) -> Result<Place, String> {
        let cells = match ty {
            ty!(array[#low..#high] of #_) if low > high => return Err(format!("the range {low}..{high} is empty")),
            ty!(array[#low..#high] of #_) => high.abs_diff(*low).saturating_add(1),
            ty!(#(_: Scalar)) => 1,
        };
        let address = self.0.len();
        if cells > (MAX_CELLS - address) as u64 {
            return Err(format!("out of memory: the limit is {MAX_CELLS} values in all variables"));
        }
        self.0.resize(address + cells as usize, None);
        Ok(Place { address, ty: ty.clone() })
    }

    pub fn load(&self, place: &Place) -> Result<Value, String> {
        match &place.ty {
            ty!(#(_: Scalar)) => self.0[place.address].ok_or_else(|| "this has not been given a value".to_owned()),
            ty!(array[#_..#_] of #_) => Err("an array needs an index here".to_owned()),
        }
    }

    pub fn store(&mut self, place: &Place, value: Value) -> Result<(), String> {
        require(&place.ty, &value.ty())?;
        self.0[place.address] = Some(value);
        Ok(())
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// Frees all that was allocated since the memory had this size.
    pub fn shrink(&mut self, size: usize) {
        self.0.truncate(size);
    }
}
