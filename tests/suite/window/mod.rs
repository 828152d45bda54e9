//! Tests of the real window, used as a person would use it.

mod desktop;
mod files;
mod globe;
mod graphics;
mod lessons;
mod pointer;
mod screens;
