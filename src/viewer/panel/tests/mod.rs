//! The panel, driven in process. Widgets are found by their labels, as a screen reader finds them.

mod files;
mod harness;
mod inspector;
mod lessons;
mod sections;
mod values;
mod vector;
