//! One file a scheme. To add one, write its definition and list it in `Scheme::ALL`.

pub mod crs84;
pub mod epsg3395;
pub mod here;
pub mod nds;
pub mod tms;
pub mod xyz;
